from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ampturn.goose.pdu cimport MAX_DEPTH


cdef enum:
    MAX_BLOCKS = 32
    MAX_SIGNALS = 64


cdef enum GooseCondition:  # as message.State
    GOOSE_GOOD, GOOSE_ABSENT, GOOSE_EXPIRED, GOOSE_WRONG_CONF_REV, GOOSE_NEEDS_COMMISSIONING, GOOSE_WRONG_LAYOUT


cdef struct GooseHealth:  # as message.Health
    int state
    bint simulated
    uint32_t st_num
    uint32_t sq_num
    uint32_t conf_rev
    uint64_t received
    uint64_t missed
    uint64_t duplicates
    uint64_t out_of_order
    uint64_t expiries


cdef struct Path:
    int depth
    int[MAX_DEPTH] steps


cdef struct Input:
    # The output: a boolean is 0 or 1; a double point is 1 when off and 2 when on.
    double value
    bint valid
    bint test
    bint is_double_point

    int block
    Path path
    Path quality_path
    uint32_t quality


cdef struct Block:
    const uint8_t* reference
    size_t reference_size
    int64_t destination
    int64_t conf_rev
    int appid
    int64_t changed_ns
    int64_t expires_ns
    GooseHealth health


cdef struct Subscriptions:
    # Written by the caller.
    bint accept_test  # Beh is test or test/blocked
    bint accept_simulated  # LPHD.Sim

    uint32_t revision  # rises when an input or a block's state changes
    uint64_t malformed
    int input_count
    int block_count
    Input[MAX_SIGNALS] inputs  # each subscription's signals, one subscription after another
    Block[MAX_BLOCKS] blocks


# Takes any frame and returns whether it was GOOSE.
cdef bint subscriber_push(Subscriptions* subscriber, const uint8_t* frame, size_t size, int64_t now_ns) noexcept nogil

# Applies timeAllowedToLive and changes of mode. Call it every few milliseconds, after pushing what is waiting.
cdef void subscriber_supervise(Subscriptions* subscriber, int64_t now_ns) noexcept nogil


cdef class Subscriber:
    cdef Subscriptions state
    cdef list references
    cdef readonly tuple subscriptions
