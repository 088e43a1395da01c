"""The aligner's state.

A stream's samples are numbered by an `index` that does not wrap: index / rate is seconds on a timeline that all
streams share. `cursor` is the next output sample on that timeline, and `front_s` the newest sample received on it.
"""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t


cdef enum:
    # Quality of an output, as the kernel takes it.
    SAMPLE_INVALID = 1
    SAMPLE_BRIDGED = 2
    SAMPLE_TEST = 4

    MAX_BRIDGED = 3
    MAX_SV_ID = 129
    MAX_STRANGERS = 8
    SILENCE_NS = 100_000_000  # far beyond any delay on a process bus
    NEVER = -1_000_000_000


cdef enum Condition:  # as health.State
    GOOD, ABSENT, LOST, OUT_OF_STEP, JUMPED, UNSYNCHRONISED, CONFLICT
    WRONG_CONF_REV, WRONG_LAYOUT, WRONG_RATE, WRONG_ADDRESS, SIMULATED_ONLY


cdef enum Policy:  # as subscription.Synchronisation
    AUTO, STRICT, IGNORE


cdef struct StreamHealth:  # as health.Health
    int state
    int smp_synch
    uint32_t conf_rev
    int data_size
    int observed_wrap
    bint simulated
    double lead_s
    uint64_t received
    uint64_t lost
    uint64_t bridged
    uint64_t late
    uint64_t duplicates
    uint64_t reordered
    uint64_t conflicts
    uint64_t jumps
    uint64_t rejected
    uint64_t invalid


cdef struct Column:
    int output
    int offset
    int quality_offset  # -1 without
    bint is_float
    double scale
    double bias


cdef struct Slot:
    int64_t index
    int64_t arrival_ns
    bint bridged


cdef struct Timing:  # see timing.pxd
    double usual_s
    double spread_s  # nine leads in ten are this near the usual
    int observations
    int ahead  # samples by which smpCnt may have jumped, either way
    int behind
    int suspicion
    int64_t suspect_from
    int64_t arrival_ns
    int64_t head  # as of the last whole frame
    double frame_s


cdef struct Stream:
    # What was subscribed to.
    uint8_t[MAX_SV_ID] sv_id
    size_t sv_id_size
    int64_t destination
    int64_t conf_rev
    int appid
    int rate
    int wrap
    double period_s
    size_t min_size
    size_t max_size
    bint essential
    int width
    Column* columns

    # A ring of samples, each a row of `width`.
    int64_t mask
    Slot* slots
    double* values
    uint8_t* quality

    # Output m lies at sample m * stride / phases. At the output's own rate there is one tap.
    int taps
    int stride
    int phases
    const double* weights

    # The sequence.
    int64_t head  # the newest sample
    int64_t head_ns
    int count  # its smpCnt; -1 before the first
    int stray_count  # a run of smpCnt that does not follow the head
    int stray_run
    int64_t source
    uint32_t taken_conf_rev
    double unchallenged_s  # how much it has sent with that confRev, and none other heard
    double foreign_s  # how much another source has sent since this one last did
    bint joined  # in step with the timeline, so that the output waits for it
    bint interrupted  # it left because the timeline stopped
    uint64_t late_on_leaving  # health.late when it last joined or left
    int64_t trusted_from
    int64_t conflict_until
    bint wrong_rate
    int refusal  # why its latest frame was not taken, as a Condition
    int64_t refusal_ns
    Timing timing

    # Its clock.
    uint64_t grandmaster
    bint was_synchronised
    bint on_common_clock
    int astray  # elections in a row that it has lost for arriving apart

    StreamHealth health


cdef struct Stranger:
    uint8_t[MAX_SV_ID] sv_id
    size_t size


cdef struct Alignment:
    # The output of aligner_pull.
    double* samples
    uint8_t* quality
    int64_t index  # sample periods since the first output; it leaps over most of a long gap
    int smp_cnt  # at the output's rate; -1 in a gap

    # Written by the caller.
    bint accept_test  # Beh is test or test/blocked
    bint accept_simulated  # LPHD.Sim

    int width
    int rate
    int wrap
    double period_s
    int cycle  # in output samples
    double wait_s
    int64_t wait_ns
    Policy policy
    int stream_count
    Stream* streams

    int64_t now_ns  # the caller's time with its backward steps taken out
    int64_t caller_ns
    bint timed
    bint begun
    bint running
    bint gathering  # just started: streams not yet heard are waited for
    bint flushing
    bint election_due
    bint essential_joined
    int64_t cursor
    double front_s
    int64_t progress_ns  # when the front last moved
    bint sparse  # and whether that was long after the time before
    double stalled_s  # how much streams outside the timeline have sent since
    int64_t blanks  # invalid outputs that are owed
    int64_t blanked  # sample periods accounted for since the timeline stopped

    uint64_t malformed
    uint32_t revision  # rises when any stream's state changes
    int stranger_count
    Stranger[MAX_STRANGERS] strangers
