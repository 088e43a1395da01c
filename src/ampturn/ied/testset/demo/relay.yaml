# The demo's transformer. Each side has a merging unit for its protection cores and one for its metering cores.
name: T1
frequency: 50
transformer: {mva: 40, connection: YNd11, impedance_percent: 12}
windings:
- name: HV
  kv: 110
  cts:
  - ratio: 300/1
    phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]
    metering: ["MU_HVM:1", "MU_HVM:2", "MU_HVM:3"]
  neutral: {ratio: 300/1, channel: "MU_HV:4"}
  voltages: ["MU_HV:5", "MU_HV:6", "MU_HV:7"]
- name: LV
  kv: 20
  cts:
  - ratio: 1500/1
    phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]
    metering: ["MU_LVM:1", "MU_LVM:2", "MU_LVM:3"]
  voltages: ["MU_LV:5", "MU_LV:6", "MU_LV:7"]
