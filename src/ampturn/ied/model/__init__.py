"""Our device in SCL: the model that we write, and the configuration that we read back."""
