"""BER, Ethernet and packet sockets."""
