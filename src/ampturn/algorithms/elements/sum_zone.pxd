# 87B, a bus-like zone: Kirchhoff's law for each phase, over any CTs. No core lies in it, so it needs no
# inrush measures and cannot see shorted turns.
#
#     |sum of I| > max(pickup, slope * half the sum of |I|)

from libc.math cimport fabs
from libc.string cimport memset

from ampturn.algorithms.elements.external_fault cimport (
    ExternalFault, ExternalFaultSettings, external_fault_step, keep_secure, may_be_saturation,
)
from ampturn.algorithms.filters.arithmetic cimport larger, magnitude, scaled
from ampturn.algorithms.filters.cycle cimport Cycle, timed
from ampturn.algorithms.inputs cimport Inputs, settled
from ampturn.algorithms.layout cimport Branch, KirchhoffZone
from ampturn.algorithms.rows cimport Balance


cdef struct SumZoneSettings:
    bint enabled
    double pickup
    double slope
    double secure_slope
    double delay


cdef struct SumZone:
    ExternalFault external
    double differential  # of the phase that has most
    double started_cycles[3]
    bint available, operates


cdef inline void sum_zone_step(
    SumZone* self, const SumZoneSettings* settings, const ExternalFaultSettings* detector, const KirchhoffZone* zone,
    const Inputs* inputs, double open_ct_pu, const Cycle* cycle,
) noexcept nogil:
    cdef Balance now[3]
    cdef const Balance* equations[3]
    cdef double complex total[3]
    cdef double restraint[3]
    cdef const Branch* terminal
    cdef double complex share
    cdef int t, p, i
    memset(now, 0, sizeof(now))
    for p in range(3):
        equations[p] = &now[p]
        total[p] = 0
        restraint[p] = 0
    self.available = True
    for t in range(zone.terminal_count):
        terminal = &zone.terminals[t]
        self.available &= settled(inputs, terminal.inputs, 3)
        for p in range(terminal.phases):
            i = terminal.inputs[p]
            share = scaled(inputs.corrected[i], terminal.weight)
            total[p] = total[p] + share
            restraint[p] += magnitude(share) / 2
            now[p].sample += terminal.weight * inputs.sample[i]
            now[p].sample_sum += fabs(terminal.weight * inputs.sample[i])
            now[p].change += terminal.weight * inputs.change[i]
            now[p].change_sum += fabs(terminal.weight * inputs.change[i])
    external_fault_step(&self.external, detector, equations, 3, 0, self.available, 0, cycle)

    cdef double slope = larger(settings.slope, settings.secure_slope if self.external.secure else 0.0) / 100
    cdef double pickup = larger(settings.pickup, 1.25 * open_ct_pu), size
    self.differential = 0
    self.operates = False
    for p in range(3):
        size = magnitude(total[p])
        self.differential = larger(self.differential, size)
        if size > pickup and may_be_saturation(&self.external, p):
            keep_secure(&self.external, cycle)
        self.started_cycles[p] = timed(
            self.started_cycles[p],
            settings.enabled and self.available and size > larger(pickup, slope * restraint[p]),
            cycle,
        )
        self.operates |= self.started_cycles[p] >= settings.delay and not may_be_saturation(&self.external, p)
