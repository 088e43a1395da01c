"""The settings of CT error learning, the sensitive stage and ratio tracking."""

from ampturn.ied.settings.declaration import Group, Setting

LEARNING = Group("learning", "Learning of CT errors", "YPTR", 1, (
    Setting("enabled", "LrnEna", True, "Learns from the metering cores, and corrects the protection CTs"),
    Setting("current_limit", "LrnMaxA", 120.0, "Current, on the CT's rating, above which nothing is learned",
            120.0, 150.0, "%"),
    Setting("second_harmonic", "LrnH2Blk", 17.0, "Second harmonic in a CT's current above which nothing is learned",
            5.0, 50.0, "%"),
    Setting("largest_error", "LrnMaxErr", 10.0, "Largest credible error of a protection CT at its rated current",
            1.0, 15.0, "%"),
    Setting("metering_error", "LrnMtrErr", 0.5, "Largest error of a healthy metering core", 0.1, 3.0, "%"),
    Setting("no_load_current", "LrnNoLodA", 0.005, "Largest magnetising current at normal voltage", 0.001, 0.05, "pu"),
))  # fmt: skip

SENSITIVE = Group("sensitive", "Sensitive differential (87S)", "PDIF", 5, (
    Setting("enabled", "FctEna", True, "Switches the element on; it needs metering cores"),
    Setting("alarm_only", "AlmOnly", False, "Alarms, and never trips"),
    Setting("pickup", "LoSet", 0.01, "Least operate current, reached where the tables are mature", 0.005, 0.5, "pu"),
    Setting("delay", "MinOpTmms", 100.0, "Operate delay", 60.0, 60000.0, "ms"),
    Setting("alarm", "AlmVal", 0.005, "Least alarm current", 0.002, 0.5, "pu"),
    Setting("alarm_delay", "AlmDlTmms", 500.0, "Alarm delay", 60.0, 60000.0, "ms"),
))  # fmt: skip

RATIO_TRACKING = Group("ratio_tracking", "Ratio tracking", "YLTC", 1, (
    Setting("source", "TapSrc", "automatic", "Where the ratio comes from; automatic prefers a reported position to "
            "the voltages", choices=("automatic", "position", "voltages", "off")),
))  # fmt: skip

GROUPS = (LEARNING, SENSITIVE, RATIO_TRACKING)
