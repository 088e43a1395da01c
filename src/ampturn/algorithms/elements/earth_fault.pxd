# REF, restricted earth fault protection. IN is the neutral current, IR the sum of the zone's phase currents.
#
#     directional:     |IN| > pickup,  and IR within `angle` of IN (an external fault puts them opposite)
#     bypass:          |IN| > pickup,  and |IR| < bypass * |IN| (the terminal is open, or feeds nothing)
#     high impedance:  the current in the stabilising branch > pickup
#
# One CT measures IN, so saturation cannot make it from nothing. It can turn IR, so the zone has its own
# external-fault detector.

from libc.math cimport M_PI, cos, fabs, sqrt

from ampturn.algorithms.elements.external_fault cimport (
    ExternalFault, ExternalFaultSettings, external_fault_step, keep_secure,
)
from ampturn.algorithms.elements.guards cimport Guards
from ampturn.algorithms.filters.arithmetic cimport in_phase, larger, magnitude, scaled, squared
from ampturn.algorithms.filters.cycle cimport MAX_HISTORY, Cycle, timed
from ampturn.algorithms.filters.fourier cimport fourier_step
from ampturn.algorithms.inputs cimport Inputs, settled
from ampturn.algorithms.layout cimport Branch, KirchhoffZone
from ampturn.algorithms.rows cimport Balance

cdef extern from *:
    # While CTs may be saturated, the zone must stay out of balance for this long,
    const double SECURE_UNBALANCED_CYCLES "1.5"
    # and the neutral must carry this share of the largest phase current.
    const double SECURE_PHASE_SHARE "0.15"
    # A CT that an offset has saturated leaves more second harmonic than this in the zone's sum.
    const double SATURATED_SECOND "0.15"
    # The residual error of healthy CTs, as a share of the largest phase current.
    const double RESIDUAL_ERROR "0.05"


cdef struct EarthFaultSettings:
    bint enabled
    double pickup
    double angle
    double bypass
    double delay


cdef struct EarthFault:
    ExternalFault external
    double differential, restraint
    double started_cycles
    double lap[2]
    double sums[MAX_HISTORY * 2]  # of the differential current's second harmonic
    bint available, started, operates


cdef inline bint _is_internal(
    const EarthFaultSettings* settings, double complex neutral, double complex residual, double error
) noexcept nogil:
    cdef double neutral_size = magnitude(neutral), residual_size = magnitude(residual)
    if residual_size < settings.bypass / 100 * neutral_size + error:
        return magnitude(neutral + residual) > error
    return in_phase(neutral, residual) > cos(settings.angle * M_PI / 180) * neutral_size * residual_size


cdef inline void earth_fault_step(
    EarthFault* self, const EarthFaultSettings* settings, const ExternalFaultSettings* detector,
    const KirchhoffZone* zone, const Inputs* inputs, const Guards* guards, const Cycle* cycle,
) noexcept nogil:
    cdef int i = zone.neutral.inputs[0], t, p
    cdef double weight = zone.neutral.weight, sample = 0, change = 0, phase_current = 0
    cdef double complex neutral = scaled(inputs.corrected[i], weight), residual = 0, share
    cdef const Branch* terminal
    cdef Balance now
    now.sample = weight * inputs.sample[i]
    now.change = weight * inputs.change[i]
    self.available = not inputs.settling[i]
    for t in range(zone.terminal_count):
        terminal = &zone.terminals[t]
        self.available &= settled(inputs, terminal.inputs, 3)
        for p in range(terminal.phases):
            i = terminal.inputs[p]
            share = scaled(inputs.corrected[i], terminal.weight)
            residual = residual + share
            phase_current = larger(phase_current, squared(share))
            sample += terminal.weight * inputs.sample[i]
            change += terminal.weight * inputs.change[i]
    phase_current = sqrt(phase_current)
    now.sample_sum = fabs(now.sample) + fabs(sample)
    now.change_sum = fabs(now.change) + fabs(change)
    now.sample += sample
    now.change += change
    cdef const Balance* equation = &now
    external_fault_step(&self.external, detector, &equation, 1, 0, self.available, 0, cycle)
    self.differential = magnitude(neutral + residual)
    self.restraint = magnitude(neutral)

    cdef double complex term = scaled(cycle.turn * cycle.turn, now.sample), second
    fourier_step(cycle, 2, <double*>&term, self.sums, self.lap, <double*>&second)

    cdef bint secure = zone.terminal_count > 0 and (self.external.secure or guards.external.secure or guards.magnetising)
    cdef double pickup = settings.pickup
    if zone.terminal_count:
        pickup = larger(pickup, guards.open_ct.lost_pu)
    if secure:
        pickup = larger(pickup, SECURE_PHASE_SHARE * phase_current)
    self.started = (
        settings.enabled and self.available and self.restraint > pickup
        and _is_internal(settings, neutral, residual, RESIDUAL_ERROR * phase_current)
    )
    if self.external.secure and self.differential > settings.pickup:
        if self.external.unbalanced[0] < SECURE_UNBALANCED_CYCLES:
            keep_secure(&self.external, cycle)
    cdef bint saturated = secure and magnitude(second) > SATURATED_SECOND * self.differential
    self.started_cycles = timed(self.started_cycles, self.started and not saturated, cycle)
    self.operates = self.started_cycles >= settings.delay and not (
        secure and self.external.unbalanced[0] < SECURE_UNBALANCED_CYCLES
    )
