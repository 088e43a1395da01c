# The supervising elements, stepped together ahead of those that trip.

from ampturn.algorithms.elements.external_fault cimport (
    ExternalFault, ExternalFaultSettings, external_fault_step, keep_secure, may_be_saturation,
)
from ampturn.algorithms.elements.harmonics cimport InrushSettings
from ampturn.algorithms.elements.open_ct cimport OpenCt, OpenCtSettings, open_ct_step
from ampturn.algorithms.elements.waveshape cimport Waveshape, waveshape_step
from ampturn.algorithms.filters.arithmetic cimport larger, smaller
from ampturn.algorithms.filters.cycle cimport Cycle
from ampturn.algorithms.inputs cimport Inputs
from ampturn.algorithms.layout cimport MAX_ROWS, Layout
from ampturn.algorithms.rows cimport Balance, Rows, distortion, largest_differential

cdef extern from *:
    # Less second harmonic than this passes as a sinusoid, and never as much as would block.
    const double SINUSOID_TOLERANCE "0.09"
    # Harmonics above both of these mean that the core or a CT is saturating.
    const double SATURATED_PU "0.02"
    const double SATURATED_SHARE "0.15"


cdef struct Guards:
    double mismatch  # the share of the through current that an unknown tap position may leave unbalanced
    bint magnetising  # the differential current is far from a sinusoid
    ExternalFault external
    OpenCt open_ct
    Waveshape shape


cdef inline void guards_step(
    Guards* self, const ExternalFaultSettings* external, const OpenCtSettings* open_ct, const InrushSettings* inrush,
    const Layout* layout, const Inputs* inputs, const Rows* rows, const Cycle* cycle,
) noexcept nogil:
    cdef const Balance* equations[MAX_ROWS]
    cdef int r
    for r in range(MAX_ROWS):
        equations[r] = &rows.row[r].now
    external_fault_step(&self.external, external, equations, rows.count, rows.available, self.mismatch, cycle)
    self.magnetising = distortion(rows) > larger(SATURATED_PU, SATURATED_SHARE * largest_differential(rows))
    for r in range(rows.count):
        if self.magnetising and may_be_saturation(&self.external, r):
            keep_secure(&self.external, cycle)
    open_ct_step(&self.open_ct, open_ct, layout, inputs, rows, cycle)
    waveshape_step(&self.shape, rows, smaller(SINUSOID_TOLERANCE, 0.6 * inrush.second / 100), cycle)
