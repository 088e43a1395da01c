include "ampturn/sv/align.pxd"
