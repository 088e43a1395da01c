# The harmonics of one CT's last cycle, by Goertzel's recurrence: the second harmonic marks inrush, and a third
# that the protection core lacks marks a saturating metering core.

from libc.math cimport M_SQRT2, sqrt

from ampturn.algorithms.filters.arithmetic cimport larger, magnitude
from ampturn.algorithms.filters.cycle cimport Cycle, slot_before
from ampturn.algorithms.inputs cimport Inputs
from ampturn.algorithms.layout cimport Layout

cdef extern from *:
    # The two cores' third harmonics may differ by these shares of their difference and of the current.
    const double IRON_THIRD_SHARE "0.3"
    const double NOISE_THIRD_SHARE "0.002"
    const double NOISE_PU "0.001"


cdef struct Resonator:
    double last, before


cdef struct Shape:
    bint inrush
    bint saturated


cdef inline void _ring(Resonator* self, double twice_cosine, double sample) noexcept nogil:
    self.last, self.before = sample - self.before + twice_cosine * self.last, self.last


cdef inline double _size(double last, double before, double twice_cosine, const Cycle* cycle) noexcept nogil:
    return M_SQRT2 * cycle.step * sqrt(larger(last * last + before * before - twice_cosine * last * before, 0))


cdef inline Shape shape_of(
    const Layout* layout, const Inputs* inputs, int protection, int metering, double second_share, const Cycle* cycle
) noexcept nogil:
    cdef double first = 2 * cycle.turn_step.real, second = first * first - 2, third = first * (second - 1)
    cdef Resonator even = Resonator(0, 0), odd = even, metered = even
    cdef const double* samples
    cdef int age
    for age in range(<int>(cycle.period + 0.5)):
        samples = inputs.history + slot_before(cycle, age) * layout.inputs
        _ring(&even, second, samples[protection])
        _ring(&odd, third, samples[protection])
        _ring(&metered, third, samples[metering])
    cdef double current = magnitude(inputs.measured[protection])
    cdef double allowed = (
        IRON_THIRD_SHARE * magnitude(inputs.measured[metering] - inputs.measured[protection])
        + NOISE_THIRD_SHARE * current + NOISE_PU
    )
    cdef Shape shape
    shape.inrush = _size(even.last, even.before, second, cycle) > second_share * current + NOISE_PU
    shape.saturated = (
        _size(metered.last - odd.last, metered.before - odd.before, third, cycle) > allowed
        and _size(metered.last, metered.before, third, cycle) > _size(odd.last, odd.before, third, cycle)
    )
    return shape
