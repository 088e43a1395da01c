# 87U, the unrestrained stage: a differential current larger than any inrush.
#
# A saturated core has at least the leakage impedance Z in series, so the fundamental of an inrush stays
# under 1 / Z per unit. CT saturation between two breakers knows no such limit, so the stage waits
# while the external-fault detector still sees the currents balance.

from libc.math cimport fabs

from ampturn.algorithms.elements.external_fault cimport ExternalFault, may_be_saturation
from ampturn.algorithms.filters.arithmetic cimport larger, smaller
from ampturn.algorithms.filters.cycle cimport Cycle
from ampturn.algorithms.layout cimport MAX_ROWS
from ampturn.algorithms.rows cimport Rows

cdef extern from *:
    # The filter overshoots on an offset current.
    const double INRUSH_OVERSHOOT "1.15"
    # A corrupt sample lingers in the filter; a fault also shows in this many cycles of raw samples.
    const double RAW_CYCLES "0.12"


cdef struct UnrestrainedSettings:
    bint enabled
    double pickup
    bint above_inrush


cdef struct Unrestrained:
    double high_cycles[MAX_ROWS]
    unsigned int operates


cdef inline void unrestrained_step(
    Unrestrained* self, const UnrestrainedSettings* settings, double impedance_pu, const Rows* rows,
    const ExternalFault* external, const Cycle* cycle,
) noexcept nogil:
    cdef double pickup = settings.pickup
    if settings.above_inrush and impedance_pu > 0:
        pickup = larger(pickup, INRUSH_OVERSHOOT / impedance_pu)
    cdef int r
    self.operates = 0
    for r in range(rows.count):
        if rows.available and fabs(rows.row[r].now.sample) > pickup / 2:
            self.high_cycles[r] = smaller(self.high_cycles[r] + cycle.step, 0.5)
        else:
            self.high_cycles[r] = larger(self.high_cycles[r] - cycle.step / 4, 0)
        if (
            settings.enabled and rows.available and rows.row[r].magnitude > pickup
            and self.high_cycles[r] > RAW_CYCLES and not may_be_saturation(external, r)
        ):
            self.operates |= 1 << r
