# An input is a byte of modes and then frames, each behind a byte of time and a byte of length.

from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from ampturn.wire.ber cimport Span


cdef bint next_frame(Span* rest, Span* frame, int64_t* now_ns) noexcept:
    """Gives each frame an allocation of its own, so that reading one byte past it is a finding."""
    free(<void*>frame.data)
    frame.data = NULL
    if rest.size < 2:
        return False
    now_ns[0] += <int64_t>((rest.data[0] & 15) - 2) * 1000 << 2 * (rest.data[0] >> 4)  # microseconds to hours, or back
    frame.size = rest.data[1] if rest.data[1] < min(255, rest.size - 2) else rest.size - 2
    frame.data = <uint8_t*>memcpy(malloc(frame.size), rest.data + 2, frame.size)
    rest.data += 2 + frame.size
    rest.size -= 2 + frame.size
    return True
