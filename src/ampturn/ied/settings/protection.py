"""The settings of the protection elements: defaults, ranges and units."""

from ampturn.ied.settings.declaration import Group, Setting

_ENABLED = Setting("enabled", "FctEna", True, "Switches the element on")

DIFFERENTIAL = Group("differential", "Restrained differential (87T)", "PDIF", 1, (
    _ENABLED,
    Setting("pickup", "LoSet", 0.2, "Least operate current", 0.02, 2.0, "pu"),
    Setting("pickup_mode", "LoSetMod", "floor", "Pickup as a floor under the slopes, or added to them",
            choices=("floor", "added")),
    Setting("restraint", "RstQty", "average", "Half the sum of the magnitudes, their sum, the largest, or the "
            "largest current less all the others", choices=("average", "sum", "maximum", "through")),
    Setting("segments", "SlpNum", 2.0, "Number of slopes in use", 1.0, 3.0, whole=True),
    Setting("slope1", "Slp1", 25.0, "First slope", 0.0, 150.0, "%"),
    Setting("knee1", "Knee1", 3.0, "Restraint at which the second slope begins", 0.1, 50.0, "pu"),
    Setting("slope2", "Slp2", 60.0, "Second slope", 0.0, 200.0, "%"),
    Setting("knee2", "Knee2", 10.0, "Restraint at which the third slope begins; never before knee1", 0.1, 100.0, "pu"),
    Setting("slope3", "Slp3", 80.0, "Third slope", 0.0, 200.0, "%"),
    Setting("secure_slope", "SecSlp", 80.0, "Least slope while an external fault is detected", 0.0, 200.0, "%"),
))  # fmt: skip

UNRESTRAINED = Group("unrestrained", "Unrestrained differential (87U)", "PDIF", 2, (
    _ENABLED,
    Setting("pickup", "HiSet", 12.0, "Operate current", 1.0, 100.0, "pu"),
    Setting("above_inrush", "InrLimEna", True, "Keeps the pickup above 1.15 / impedance, which inrush cannot reach"),
))  # fmt: skip

SUBCYCLE = Group("subcycle", "Sub-cycle differential (87F)", "PDIF", 3, (
    _ENABLED,
    Setting("pickup", "LoSet", 0.5, "Operate current, above the load before the fault", 0.2, 20.0, "pu"),
    Setting("confirm_time", "MinOpTmms", 2.0, "Time above the pickup; never under three samples", 1.0, 10.0, "ms"),
))  # fmt: skip

NEGATIVE_SEQUENCE = Group("negative_sequence", "Negative-sequence differential (87Q)", "PDIF", 4, (
    _ENABLED,
    Setting("pickup", "LoSet", 0.025, "Least negative-sequence operate current", 0.01, 1.0, "pu"),
    Setting("slope", "Slp1", 25.0, "Slope against the largest negative-sequence current", 5.0, 100.0, "%"),
    Setting("load_slope", "LodSlp", 4.0, "Share of the load added to the pickup, for unequal CTs", 0.0, 20.0, "%"),
    Setting("incremental", "IncrEna", True, "Also operates on the change over the last four cycles"),
    Setting("delay", "OpDlCyc", 1.0, "Operate delay; the incremental test needs it under 2.5", 0.75, 50.0, "cycles"),
))  # fmt: skip

REF = Group("ref", "Restricted earth fault (REF)", "PDIF", 11, (
    _ENABLED,
    Setting("pickup", "LoSet", 0.05, "Least current in the neutral, or in a high-impedance scheme's branch",
            0.01, 5.0, "pu"),
    Setting("angle", "OpAng", 80.0, "Largest angle between the neutral and the terminals' residual current",
            30.0, 90.0, "deg"),
    Setting("bypass", "BypLev", 30.0, "Residual current, on the neutral's, below which no direction is needed",
            5.0, 60.0, "%"),
    Setting("delay", "OpDlCyc", 0.5, "Operate delay", 0.25, 50.0, "cycles"),
), each="earth_zone")  # fmt: skip

ZONE = Group("zone", "Current-summation zone (87B)", "PDIF", 21, (
    _ENABLED,
    Setting("pickup", "LoSet", 0.2, "Least operate current", 0.02, 10.0, "pu"),
    Setting("slope", "Slp1", 30.0, "Slope against half the sum of the magnitudes", 5.0, 150.0, "%"),
    Setting("secure_slope", "SecSlp", 80.0, "Least slope while an external fault is detected", 5.0, 200.0, "%"),
    Setting("delay", "OpDlCyc", 0.5, "Operate delay", 0.25, 50.0, "cycles"),
), each="sum_zone")  # fmt: skip

INRUSH = Group("inrush", "Second and fourth harmonic", "PHAR", 1, (
    _ENABLED,
    Setting("method", "HaMod", "blocking", "Block 87T, restrain it, trip when either of the two permits, or change "
            "to a straight line", choices=("blocking", "restraint", "combined", "line")),
    Setting("common", "CrossBlk", True, "A harmonic in one phase blocks all three"),
    Setting("second", "PhStr", 15.0, "Second harmonic, on the fundamental", 5.0, 100.0, "%"),
    Setting("fourth", "Ha4Str", 15.0, "Fourth harmonic, on the fundamental", 5.0, 100.0, "%"),
    Setting("line_pickup", "LinStrVal", 8.0, "Where the straight line begins", 0.1, 50.0, "pu"),
    Setting("line_slope", "LinSlp", 50.0, "Slope of the straight line", 0.0, 200.0, "%"),
))  # fmt: skip

OVEREXCITATION = Group("overexcitation", "Fifth harmonic", "PHAR", 2, (
    _ENABLED,
    Setting("fifth", "PhStr", 25.0, "Fifth harmonic, on the fundamental, that blocks 87T", 5.0, 100.0, "%"),
))  # fmt: skip

WAVESHAPE = Group("waveshape", "Waveshape recognition", "PHAR", 3, (
    _ENABLED,
    Setting("release", "RlsEna", True, "A phase shaped like a fault overrides the harmonic measures"),
))  # fmt: skip

EXTERNAL_FAULT = Group("external_fault", "External-fault detector", "PDIF", 1, (
    Setting("enabled", "ExFltEna", True, "Switches the detector on, for every zone"),
    Setting("pickup", "ExFltVal", 0.25, "Least change of the through current", 0.1, 10.0, "pu"),
    Setting("hold_time", "ExFltTmms", 500.0, "Secure time after a change of 1 pu or more", 50.0, 10000.0, "ms"),
))  # fmt: skip

OPEN_CT = Group("open_ct", "Open-CT detection", "PDIF", 1, (
    Setting("enabled", "OpnCtEna", True, "Alarms, and secures 87F, 87Q, 87S and REF"),
    Setting("secures_differential", "OpnCtSec", True, "Also lifts the pickups of 87T and 87B above the load"),
))  # fmt: skip

FREQUENCY_TRACKING = Group("frequency_tracking", "Frequency tracking", "PDIF", 1, (
    Setting("enabled", "HzTrkEna", True, "The filters follow the measured frequency"),
    Setting("range", "HzTrkRng", 12.0, "Reach on either side of the nominal frequency", 1.0, 12.0, "%"),
))  # fmt: skip

TRIP = Group("trip", "Trip logic", "PTRC", 1, (
    Setting("minimum_pulse", "TrPlsTmms", 150.0, "Shortest trip", 10.0, 10000.0, "ms"),
    Setting("latch", "TrLatEna", False, "The trip stands until it is reset"),
))  # fmt: skip

GROUPS = (
    DIFFERENTIAL, UNRESTRAINED, SUBCYCLE, NEGATIVE_SEQUENCE, REF, ZONE, INRUSH, OVEREXCITATION, WAVESHAPE,
    EXTERNAL_FAULT, OPEN_CT, FREQUENCY_TRACKING, TRIP,
)  # fmt: skip
