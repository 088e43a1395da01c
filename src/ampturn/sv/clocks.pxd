"""Which streams count by the same clock. Only the largest such group is valid, so no element ever spans two."""

from libc.math cimport fabs
from libc.stdint cimport int64_t

from ampturn.sv.asdu cimport Asdu
from ampturn.sv.state cimport IGNORE, STRICT, Alignment, Stream
from ampturn.sv.timing cimport forget_timing


cdef enum:
    SYNCH_NONE = 0
    SYNCH_LOCAL = 1
    SYNCH_GLOBAL = 2
    TOGETHER_US = 750  # streams from one program arrive closer than this; free-running counters hardly ever do
    ELECTION_INTERVAL = 32  # output samples
    FREE_RUNNING_S = 10  # apart for so long, two counters that later pass each other are still not one clock


cdef inline void note_clock(Alignment* aligner, Stream* stream, const Asdu* asdu, int64_t index) noexcept nogil:
    if asdu.synch == stream.health.smp_synch and asdu.grandmaster == stream.grandmaster:
        return
    if asdu.synch != stream.health.smp_synch and aligner.stream_count > 1 and aligner.policy != IGNORE:
        index = min(index, <int64_t>((aligner.front_s + aligner.wait_s) * stream.rate) + 1)  # its count may be wild
        stream.trusted_from = max(stream.trusted_from, index)
    if stream.health.smp_synch == SYNCH_NONE and asdu.synch != SYNCH_NONE:
        forget_timing(&stream.timing)  # finding its clock is the one good reason for a count to jump
        stream.was_synchronised = True
    stream.health.smp_synch = asdu.synch
    stream.grandmaster = asdu.grandmaster
    aligner.election_due = True


cdef inline bint arrive_together(const Stream* a, const Stream* b) noexcept nogil:
    return fabs(a.timing.usual_s - b.timing.usual_s) <= TOGETHER_US * 1e-6


cdef inline bint share_clock(const Alignment* aligner, const Stream* a, const Stream* b) noexcept nogil:
    if a == b or aligner.policy == IGNORE:
        return True
    if a.health.smp_synch != b.health.smp_synch:
        return False
    if a.health.smp_synch == SYNCH_LOCAL:
        return a.grandmaster == b.grandmaster or a.grandmaster == 0 or b.grandmaster == 0
    if a.health.smp_synch != SYNCH_NONE:
        return True
    if aligner.policy == STRICT or a.was_synchronised or b.was_synchronised:
        return False
    return arrive_together(a, b) and max(a.astray, b.astray) * ELECTION_INTERVAL < FREE_RUNNING_S * aligner.rate


cdef inline int support(const Alignment* aligner, const Stream* candidate) noexcept nogil:
    """Streams that trips depend on outweigh all others; a better clock breaks a tie."""
    cdef int i, weight = 2 if candidate.health.smp_synch == SYNCH_GLOBAL else candidate.health.smp_synch != SYNCH_NONE
    for i in range(aligner.stream_count):
        if aligner.streams[i].joined and share_clock(aligner, candidate, &aligner.streams[i]):
            weight += 4 * aligner.stream_count if aligner.streams[i].essential else 4
    return weight


cdef inline void elect_clock(Alignment* aligner) noexcept nogil:
    cdef Stream* stream
    cdef Stream* elected = NULL
    cdef int i, weight, best = 0
    cdef bint unanimous = True
    aligner.election_due = False
    for i in range(aligner.stream_count):
        if aligner.streams[i].joined:
            if not elected:
                elected = &aligner.streams[i]
            unanimous = unanimous and share_clock(aligner, elected, &aligner.streams[i])
    for i in range(0 if unanimous else aligner.stream_count):
        weight = support(aligner, &aligner.streams[i]) if aligner.streams[i].joined else 0
        if weight > best:
            best = weight
            elected = &aligner.streams[i]
    for i in range(aligner.stream_count):
        stream = &aligner.streams[i]
        stream.on_common_clock = stream.joined and share_clock(aligner, elected, stream)
        if stream.on_common_clock:
            stream.astray = 0
        elif stream.joined and not arrive_together(elected, stream):
            stream.astray = min(stream.astray + 1, FREE_RUNNING_S * aligner.rate // ELECTION_INTERVAL + 1)
