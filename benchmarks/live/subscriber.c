/* libiec61850's SV subscriber, with a callback that only counts: `subscriber INTERFACE STREAMS`.
 * It answers each line of its standard input with the count. The wheel has no headers. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

void *SVReceiver_create(void);
void SVReceiver_setInterfaceId(void *receiver, const char *interface);
void SVReceiver_addSubscriber(void *receiver, void *subscriber);
void SVReceiver_start(void *receiver);
void *SVSubscriber_create(const uint8_t *address, uint16_t appid);
void SVSubscriber_setListener(void *subscriber, void (*listener)(void *, void *, void *), void *parameter);

static volatile long samples;

static void count(void *subscriber, void *parameter, void *asdu) {
    samples++;
}

int main(int argc, char **argv) {
    void *receiver = SVReceiver_create();
    SVReceiver_setInterfaceId(receiver, argv[1]);
    for (int stream = 0; stream < atoi(argv[2]); stream++) {
        void *subscriber = SVSubscriber_create(NULL, 0x4000 + stream);
        SVSubscriber_setListener(subscriber, count, NULL);
        SVReceiver_addSubscriber(receiver, subscriber);
    }
    SVReceiver_start(receiver);
    while (getchar() != EOF) {
        printf("%ld\n", samples);
        fflush(stdout);
    }
    return 0;
}
