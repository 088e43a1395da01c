# What the kernel calls of learning, the sensitive stage and ratio tracking.

from libc.stdint cimport uint64_t

from ampturn.algorithms.controls cimport Controls
from ampturn.algorithms.elements.differential cimport Differential
from ampturn.algorithms.elements.guards cimport Guards
from ampturn.algorithms.filters.cycle cimport Cycle
from ampturn.algorithms.inputs cimport Inputs
from ampturn.algorithms.layout cimport INVALID, MAX_CT_SETS, Layout
from ampturn.algorithms.rows cimport Rows


cdef struct LearningSettings:
    bint enabled


cdef struct SensitiveSettings:
    bint enabled


cdef struct RatioTrackingSettings:
    int source


cdef struct AdaptationSettings:
    LearningSettings learning
    SensitiveSettings sensitive
    RatioTrackingSettings ratio_tracking


cdef struct Tables:
    uint64_t revision
    double points[MAX_CT_SETS * 3 * 16 * 6]


cdef struct AdaptationStatus:
    uint64_t revision


cdef struct Adaptation:
    Tables tables
    double tap_position
    double mismatch  # the share of the through current that the doubt about the tap position may leave unbalanced
    uint64_t flags


cdef inline void adaptation_correct(
    Adaptation* self, const AdaptationSettings* settings, const Layout* layout, const Controls* controls,
    Inputs* inputs, const Cycle* cycle,
) noexcept nogil:
    """Before compensation: corrects `inputs.corrected`, and sets the tap position and its mismatch."""
    self.mismatch = 0
    if layout.tap.input >= 0 and not inputs.quality[layout.tap.input] & INVALID:
        self.tap_position = inputs.sample[layout.tap.input]
    elif controls.tap_valid:
        self.tap_position = controls.tap_position
    elif layout.tap.steps:
        self.mismatch = layout.tap.steps * layout.tap.step if layout.tap.step else 0.5


cdef inline void adaptation_step(
    Adaptation* self, const AdaptationSettings* settings, const Layout* layout, const Controls* controls,
    const Inputs* inputs, const Rows* rows, const Guards* guards, const Differential* differential, uint64_t flags,
    const Cycle* cycle,
) noexcept nogil:
    """After the other elements, whose `flags` it is given: learns, and sets its own flags."""
    self.flags = 0


cdef inline void adaptation_reset_tables(Adaptation* self) noexcept nogil:
    self.tables.revision += 1


cdef inline void adaptation_load_tables(Adaptation* self, const Tables* tables) noexcept nogil:
    self.tables = tables[0]


cdef inline void adaptation_status(const Adaptation* self, AdaptationStatus* status) noexcept nogil:
    status.revision = self.tables.revision
