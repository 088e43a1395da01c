include "ampturn/goose/subscribe.pxd"
