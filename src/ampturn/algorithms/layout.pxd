# A Scheme (scheme.py) as plain C data. The limits are the same as there.

cdef enum:
    MAX_INPUTS = 96
    MAX_WINDINGS = 5
    MAX_CT_SETS = 8
    MAX_ROWS = 3
    MAX_EARTH_ZONES = 5
    MAX_SUM_ZONES = 4
    MAX_TAP_POINTS = 33

# The quality of an input's sample; 0 is good.
cdef enum:
    INVALID = 1
    BRIDGED = 2
    TEST = 4


cdef struct Branch:
    int phases
    int inputs[3]
    double weight


cdef struct CtSet:
    int winding
    int phases
    int inputs[3]
    int metering[3]  # -1 where there is none
    double rated_pu


cdef struct KirchhoffZone:
    Branch neutral  # of an earth zone
    int terminal_count
    Branch terminals[MAX_CT_SETS]


cdef struct VtSet:
    int winding
    int phases
    int inputs[3]


cdef struct TapChanger:
    int steps  # 0 without a tap changer
    int winding
    int input  # -1 unless the position is a sampled channel
    double step


cdef struct Layout:
    double rate_hz
    double nominal_hz
    bint reverse_rotation
    int inputs
    int rows
    int windings
    int ct_count
    int vt_count
    int earth_zone_count
    int sum_zone_count
    int tap_points
    double impedance_pu  # 0 when not known
    double complex negative_sequence[MAX_ROWS]
    TapChanger tap
    double scale[MAX_INPUTS]
    CtSet cts[MAX_CT_SETS]
    VtSet vts[MAX_WINDINGS]
    KirchhoffZone earth_zones[MAX_EARTH_ZONES]
    KirchhoffZone sum_zones[MAX_SUM_ZONES]
    double matrix[MAX_TAP_POINTS][MAX_CT_SETS][MAX_ROWS][3]
