# Puts the decision into the published data sets, and sends them.

from libc.stdint cimport int64_t, uint64_t

from ampturn.goose.publish cimport MAX_ITEMS, Publication, publisher_poll, publisher_set
from ampturn.ied.runtime.chain cimport MODE_OFF, is_testing
from ampturn.wire.port cimport Sockets, port_send


cdef enum:  # as publications.Source
    FROM_FLAGS, QUALITY_OF_FLAGS, TIME_OF_FLAGS, SLOW, SLOW_QUALITY

cdef enum:  # as in goose.message
    QUALITY_INVALID = 0x0800
    QUALITY_TEST = 0x0002


cdef struct Leaf:  # as publications.Leaf
    int source
    uint64_t operand  # a mask of flags, or a place among the slow values


cdef struct Output:
    Publication* publisher
    Leaf[MAX_ITEMS] leaves


cdef inline void set_fast_values(
    Output* output, uint64_t flags, uint64_t changed, int mode, int64_t utc_ns
) noexcept nogil:
    cdef const Leaf* leaf
    cdef bint invalid
    cdef int i, test = QUALITY_TEST if is_testing(mode) else 0
    for i in range(output.publisher.leaf_count):
        leaf = &output.leaves[i]
        if leaf.source == FROM_FLAGS:
            publisher_set(output.publisher, i, flags & leaf.operand != 0)
        elif leaf.source == QUALITY_OF_FLAGS:
            invalid = flags & leaf.operand != 0 or mode == MODE_OFF
            publisher_set(output.publisher, i, test | QUALITY_INVALID if invalid else test)
        elif leaf.source == SLOW_QUALITY:
            publisher_set(output.publisher, i, output.publisher.values[i] & ~QUALITY_TEST | test)
        elif leaf.source == TIME_OF_FLAGS and changed & leaf.operand:
            publisher_set(output.publisher, i, utc_ns)


cdef inline void set_slow_values(Output* output, const int64_t* values, int mode) noexcept nogil:
    cdef const Leaf* leaf
    cdef int i, test = QUALITY_TEST if is_testing(mode) else 0
    for i in range(output.publisher.leaf_count):
        leaf = &output.leaves[i]
        if leaf.source == SLOW:
            publisher_set(output.publisher, i, values[leaf.operand])
        elif leaf.source == SLOW_QUALITY:
            publisher_set(output.publisher, i, values[leaf.operand] & ~QUALITY_TEST | test)


cdef inline void send_if_due(Output* output, Sockets* port, int64_t now_ns, int64_t utc_ns) noexcept nogil:
    if publisher_poll(output.publisher, now_ns, utc_ns):
        port_send(port, output.publisher.frame, output.publisher.size)
