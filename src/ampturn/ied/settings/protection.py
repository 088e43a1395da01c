"""The settings of the protection elements: defaults, ranges and units."""

from ampturn.ied.settings.declaration import Group, Setting

_ENABLED = Setting("enabled", "FctEna", True, "Switches the element on")

DIFFERENTIAL = Group("differential", "Restrained differential (87T)", "PDIF", 1, (
    _ENABLED,
    Setting("pickup", "StrVal", 0.2, "Least operate current", 0.01, 2.0, "pu"),
    Setting("pickup_mode", "StrValMod", "floor", "Pickup as a floor under the slopes, or added to them",
            choices=("floor", "added")),
    Setting("restraint", "RstQty", "average", "Half the sum of magnitudes, their sum, the largest, or the through "
            "current", choices=("average", "sum", "maximum", "through")),
    Setting("slope1", "Slp1", 25.0, "First slope", 0.0, 150.0, "%"),
    Setting("knee1", "Knee1", 3.0, "Restraint at which the second slope begins", 0.1, 50.0, "pu"),
    Setting("slope2", "Slp2", 60.0, "Second slope", 0.0, 200.0, "%"),
))  # fmt: skip

REF = Group("ref", "Restricted earth fault (REF)", "PDIF", 11, (
    _ENABLED,
    Setting("pickup", "StrVal", 0.08, "Least neutral current", 0.01, 5.0, "pu"),
), each="earth_zone")  # fmt: skip

GROUPS = (DIFFERENTIAL, REF)
