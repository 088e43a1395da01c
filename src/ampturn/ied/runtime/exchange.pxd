# Hands a block of bytes from one writer to any number of readers, across processes, with no lock.
#
# There are two slots. The writer fills the idle one and then advances the generation, so a writer that
# dies or stalls half-way leaves the last whole block in place. A reader whose slot may have been reused
# while it copied sees that the generation has moved.

from libc.stdint cimport uint64_t
from libc.string cimport memcpy


cdef extern from * nogil:
    """
    #define load_acquire(word) __atomic_load_n(word, __ATOMIC_ACQUIRE)
    #define store_release(word, value) __atomic_store_n(word, value, __ATOMIC_RELEASE)
    #define increment(word) __atomic_add_fetch(word, 1, __ATOMIC_ACQ_REL)
    #define order_reads() __atomic_thread_fence(__ATOMIC_ACQUIRE)
    #define order_writes() __atomic_thread_fence(__ATOMIC_RELEASE)
    """
    uint64_t load_acquire(const uint64_t* word)
    void store_release(uint64_t* word, uint64_t value)
    uint64_t increment(uint64_t* word)
    void order_reads()
    void order_writes()


cdef struct Exchange:
    uint64_t generation  # 0 until the first block
    uint64_t offset  # of the slots, from this struct
    uint64_t capacity
    uint64_t size[2]


cdef inline char* _slot(const Exchange* exchange, uint64_t generation) noexcept nogil:
    return <char*>exchange + exchange.offset + (generation & 1) * exchange.capacity


cdef inline void* exchange_draft(Exchange* exchange) noexcept nogil:
    order_writes()
    return _slot(exchange, exchange.generation + 1)


cdef inline void exchange_publish(Exchange* exchange, uint64_t size) noexcept nogil:
    exchange.size[(exchange.generation + 1) & 1] = size
    store_release(&exchange.generation, exchange.generation + 1)


cdef inline void exchange_write(Exchange* exchange, const void* data, uint64_t size) noexcept nogil:
    memcpy(exchange_draft(exchange), data, size)
    exchange_publish(exchange, size)


cdef inline bint exchange_read(const Exchange* exchange, uint64_t generation, void* data, uint64_t size) noexcept nogil:
    """False if that generation has been overtaken, and `data` may be torn."""
    memcpy(data, _slot(exchange, generation), size)
    order_reads()
    return load_acquire(&exchange.generation) == generation
