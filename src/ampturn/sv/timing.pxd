"""Tells lost samples from a jump in smpCnt.

Both leave a gap in the count. After a loss the stream arrives as it did before, relative to the other streams.
After a jump of k it arrives k periods earlier, and its samples no longer belong to the instants that they name.
So each stream's usual lead is learned as a running median, and after any break in its count each frame votes.
The lead is measured in the other stream's counts, so it needs no true time stamps.
"""

from libc.math cimport fabs, remainder
from libc.stdint cimport int64_t

from ampturn.sv.state cimport SILENCE_NS, Alignment, Stream, Timing


cdef enum:
    ACQUITTAL = 400  # net votes that end an examination
    CONVICTION = 1000  # and the most that are held against a stream
    SETTLED = 8  # net votes that say more than jitter does
    LEARNED = 512  # observations after which the median moves at its slowest
    ANY_JUMP = 1 << 20
    WIDEST_SPREAD_US = 1500
    TOLERATED_US = 400  # the change of delay that a long gap may bring, such as by another route


cdef inline bint has_jumped(const Stream* stream) noexcept nogil:
    return stream.timing.suspicion > 0


cdef inline bint is_undecided(const Stream* stream) noexcept nogil:
    """Jitter alone can cast the first few votes for a jump."""
    return 0 < stream.timing.suspicion < SETTLED


cdef inline void acquit(Timing* timing) noexcept nogil:
    timing.ahead = timing.behind = timing.suspicion = 0


cdef inline void forget_timing(Timing* timing) noexcept nogil:
    acquit(timing)
    timing.observations = 0


cdef inline void note_break(Stream* stream, int64_t index, int64_t skipped) noexcept nogil:
    """The count went on at `index`, having skipped some samples, or repeated them if that is negative."""
    cdef Timing* timing = &stream.timing
    if timing.observations < SETTLED:
        return
    if timing.suspicion <= -SETTLED:
        acquit(timing)
    if timing.ahead == 0 and timing.behind == 0:
        timing.suspect_from = index - max(skipped, 0)
    timing.suspicion = min(max(timing.suspicion, 0), SETTLED)  # this break may be the one that puts it right
    if skipped > 0:
        timing.ahead = <int>min(timing.ahead + skipped, ANY_JUMP)
    else:
        timing.behind = <int>min(max(timing.behind, -skipped), ANY_JUMP)


cdef inline void note_absence(Stream* stream) noexcept nogil:
    """A stream that was away may come back with any count."""
    note_break(stream, stream.head + 1, -ANY_JUMP)
    note_break(stream, stream.head + 1, ANY_JUMP)
    stream.timing.suspect_from = 0


cdef inline void note_filled(Stream* stream, int64_t index) noexcept nogil:
    """A skipped sample has come after all, so that much was jitter and no jump."""
    cdef Timing* timing = &stream.timing
    timing.spread_s = min(max(timing.spread_s, (stream.head - index + 1) * stream.period_s), WIDEST_SPREAD_US * 1e-6)
    if timing.ahead > 0:
        timing.ahead -= 1
        if timing.ahead == 0 and timing.behind == 0:
            acquit(timing)
        elif timing.suspicion <= SETTLED:
            timing.suspicion -= 2


cdef inline bint is_in_good_standing(const Alignment* aligner, const Stream* stream) noexcept nogil:
    return stream.joined and not has_jumped(stream) and aligner.cursor >= stream.conflict_until


cdef inline Stream* witness(Alignment* aligner, Stream* stream) noexcept nogil:
    """Another stream that is flowing: the first in good standing, if there is one."""
    cdef Stream* other
    cdef Stream* found = NULL
    cdef int i
    for i in range(aligner.stream_count):
        other = &aligner.streams[i]
        if other == stream or other.timing.frame_s == 0:
            continue
        if is_in_good_standing(aligner, other):
            return other
        if not found and aligner.now_ns - other.head_ns < SILENCE_NS:
            found = other
    return found


cdef inline void vote(Stream* stream, double change_s, double resolution_s) noexcept nogil:
    cdef Timing* timing = &stream.timing
    cdef double reach_s = (timing.ahead if change_s > 0 else timing.behind) * stream.period_s
    cdef double tolerance_s = max(min(reach_s / 2, TOLERATED_US * 1e-6), resolution_s, 1.5 * timing.spread_s)
    if fabs(change_s) <= tolerance_s:
        timing.suspicion -= 1
    elif reach_s > 0 and fabs(change_s) <= reach_s + resolution_s:
        timing.suspicion = min(timing.suspicion + 1, CONVICTION)
    elif timing.suspicion <= 0:  # a delay that no such jump explains
        timing.suspicion -= 1
    if timing.suspicion <= -ACQUITTAL:
        acquit(timing)


cdef inline void learn(Stream* stream, double change_s) noexcept nogil:
    cdef Timing* timing = &stream.timing
    cdef double step_s
    if timing.observations < LEARNED:
        timing.observations += 1
    step_s = 2 * stream.period_s / timing.observations
    if timing.observations <= SETTLED:
        timing.usual_s += change_s
        return
    timing.usual_s += min(max(change_s, -step_s), step_s)
    timing.spread_s += 9 * step_s if fabs(change_s) > timing.spread_s else -step_s
    timing.spread_s = min(max(timing.spread_s, 0), WIDEST_SPREAD_US * 1e-6)


cdef inline void observe_frame(Alignment* aligner, Stream* stream, int samples) noexcept nogil:
    """Call it after a frame that moved the stream's head."""
    cdef Timing* timing = &stream.timing
    cdef Stream* other = witness(aligner, stream)
    cdef double since_s = (aligner.now_ns - timing.arrival_ns) * 1e-9
    cdef double lead_s, change_s, resolution_s
    timing.frame_s = samples * stream.period_s
    timing.arrival_ns = aligner.now_ns
    timing.head = stream.head
    if not other:
        return
    lead_s = stream.head * stream.period_s - other.timing.head * other.period_s
    if fabs(lead_s) > 0.25:
        lead_s = remainder(lead_s, stream.wrap * stream.period_s)
    if 0.5 * timing.frame_s < since_s < 1.5 * timing.frame_s:  # frames come evenly: time resolves part of a frame
        lead_s -= min((aligner.now_ns - other.timing.arrival_ns) * 1e-9, other.timing.frame_s)
        resolution_s = 0.6 * max(other.timing.frame_s, timing.frame_s)
    else:
        lead_s -= other.timing.frame_s / 2
        resolution_s = 1.25 * max(other.timing.frame_s, timing.frame_s)
    stream.health.lead_s = lead_s
    change_s = lead_s - (timing.usual_s - other.timing.usual_s)
    if timing.ahead or timing.behind:
        vote(stream, change_s, resolution_s)
    if is_in_good_standing(aligner, stream) and is_in_good_standing(aligner, other):
        learn(stream, change_s)
