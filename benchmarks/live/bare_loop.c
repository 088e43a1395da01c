/* The machine's limit: receives on the packet socket that is its standard input, and computes nothing.
 * A frame whose last byte is set goes back as it came, but for GOOSE's EtherType. */
#include <sys/socket.h>

int main(void) {
    unsigned char frame[2048];
    for (long size; (size = recv(0, frame, sizeof frame, 0)) > 0;) {
        if (frame[size - 1]) {
            frame[13] = 0xB8;
            send(0, frame, size, 0);
        }
    }
    return 1;
}
