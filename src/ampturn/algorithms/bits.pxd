# Where each flag of flags.py sits in a decision. Further rows or zones follow the first.

from libc.stdint cimport uint64_t

cdef enum Bit:
    TRIP = 0
    TRIP_A = 1
    DIFFERENTIAL_A = 4
    UNRESTRAINED_A = 7
    SUBCYCLE_A = 10
    NEGATIVE_SEQUENCE = 13
    SENSITIVE = 14
    SUDDEN_PRESSURE = 15
    REF_1 = 16
    ZONE_1 = 21
    DIFFERENTIAL_START_A = 25
    NEGATIVE_SEQUENCE_START = 28
    SENSITIVE_START = 29
    REF_START_1 = 30
    INRUSH_A = 35
    OVEREXCITATION_A = 38
    WAVESHAPE = 41
    EXTERNAL_FAULT = 42
    OPEN_CT = 43
    SENSITIVE_ALARM = 44
    METERING_ALARM = 45
    VT_FAILURE = 46
    TAP_UNKNOWN = 47
    BLOCKED = 48
    DIFFERENTIAL_UNAVAILABLE = 49
    REF_UNAVAILABLE_1 = 50
    ZONE_UNAVAILABLE_1 = 55


cdef inline uint64_t at(Bit first, uint64_t bits) noexcept nogil:
    return bits << <int>first
