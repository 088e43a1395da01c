# A ring of equal items with one writer, which never waits. A reader checks afterwards what was overwritten.

from libc.stdint cimport uint64_t

from ampturn.ied.runtime.exchange cimport order_writes, store_release


cdef struct Ring:
    uint64_t written
    uint64_t position  # written modulo capacity
    uint64_t offset  # of the items, from this struct
    uint64_t capacity
    uint64_t item_size


cdef inline void* ring_draft(Ring* ring) noexcept nogil:
    order_writes()
    return <char*>ring + ring.offset + ring.position * ring.item_size


cdef inline void ring_publish(Ring* ring) noexcept nogil:
    ring.position = ring.position + 1 if ring.position + 1 < ring.capacity else 0
    store_release(&ring.written, ring.written + 1)
