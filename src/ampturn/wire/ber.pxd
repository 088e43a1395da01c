"""Reading BER in place. Every read from a frame goes through a Span, which is how none leaves the frame."""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy


cdef struct Span:
    const uint8_t* data
    size_t size


cdef inline int ber_next(Span* rest, Span* value) noexcept nogil:
    """Takes one element off `rest` and returns its tag, or -1. Lengths need not be minimal."""
    cdef size_t size, header = 2, i
    cdef int tag
    if rest.size < 2:
        return -1
    tag = rest.data[0]
    size = rest.data[1]
    if size & 0x80:
        header += size & 0x7F
        if header == 2 or header > 6 or header > rest.size:
            return -1
        size = 0
        for i in range(2, header):
            size = size << 8 | rest.data[i]
    if size > rest.size - header:
        return -1
    value.data = rest.data + header
    value.size = size
    rest.data += header + size
    rest.size -= header + size
    return tag


cdef inline uint32_t read_u16(const uint8_t* at) noexcept nogil:
    return <uint32_t>at[0] << 8 | at[1]


cdef inline uint32_t read_u32(const uint8_t* at) noexcept nogil:
    return <uint32_t>at[0] << 24 | <uint32_t>at[1] << 16 | <uint32_t>at[2] << 8 | at[3]


cdef inline float read_f32(const uint8_t* at) noexcept nogil:
    cdef uint32_t bits = read_u32(at)
    cdef float value = 0
    memcpy(&value, &bits, 4)
    return value


cdef inline uint64_t span_unsigned(Span value) noexcept nogil:
    cdef uint64_t number = 0
    cdef size_t i
    for i in range(value.size):
        number = number << 8 | value.data[i]
    return number


cdef inline int64_t span_signed(Span value) noexcept nogil:
    cdef uint64_t number = span_unsigned(value)
    if 0 < value.size < 8 and value.data[0] & 0x80:
        number |= ~<uint64_t>0 << (8 * value.size)
    return <int64_t>number


cdef inline bint span_equals(Span value, const uint8_t* text, size_t size) noexcept nogil:
    return value.size == size and memcmp(value.data, text, size) == 0
