from libc.stdint cimport uint8_t, uint64_t

from ampturn.algorithms.controls cimport Controls
from ampturn.algorithms.layout cimport MAX_EARTH_ZONES, MAX_INPUTS, MAX_ROWS, MAX_SUM_ZONES
from ampturn.algorithms.learning.adaptation cimport AdaptationStatus, Tables
from ampturn.algorithms.plan cimport Plan


cdef struct Decision:
    uint64_t flags
    double differential[MAX_ROWS]
    double restraint[MAX_ROWS]
    double threshold[MAX_ROWS]


cdef struct Status:
    # status.py says what each is.
    Decision decision
    int inputs, rows, earth_zones, sum_zones
    double frequency_hz
    bint frequency_measured
    double complex phasors[MAX_INPUTS]
    uint8_t valid[MAX_INPUTS]
    double second_harmonic[MAX_ROWS]
    double fifth_harmonic[MAX_ROWS]
    double negative_differential, negative_restraint
    double earth_differential[MAX_EARTH_ZONES]
    double earth_restraint[MAX_EARTH_ZONES]
    double sum_differential[MAX_SUM_ZONES]
    double tap_position
    AdaptationStatus learning


cdef struct Relay:
    Controls controls
    Decision decision
    Plan plan
    void* memory  # the filters and elements, which only kernel.pyx knows


cdef void relay_step(Relay* relay, const double* samples, const uint8_t* quality) noexcept nogil
cdef void relay_apply(Relay* relay, const Plan* plan) noexcept nogil
cdef void relay_reset_trip(Relay* relay) noexcept nogil
cdef void relay_reset_learning(Relay* relay) noexcept nogil
cdef void relay_status(const Relay* relay, Status* status) noexcept nogil
cdef Tables* relay_tables(Relay* relay) noexcept nogil
cdef void relay_load_tables(Relay* relay, const Tables* tables) noexcept nogil


cdef class Kernel:
    cdef Relay* state
