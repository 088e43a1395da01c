# With the metering cores wired, the relay learns each CT's error and arms its sensitive stage.
name: T1
frequency: 50
transformer: {mva: 31.5, connection: YNd5, impedance_percent: 11}
windings:
- name: HV
  kv: 115
  cts:
  - ratio: 200/1
    phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]
    metering: ["MU_HVM:1", "MU_HVM:2", "MU_HVM:3"]
- name: LV
  kv: 16.5
  cts:
  - ratio: 1200/1
    phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]
    metering: ["MU_LVM:1", "MU_LVM:2", "MU_LVM:3"]
