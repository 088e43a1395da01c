# A distribution transformer at 60 Hz, in a system of ACB rotation, with a second setting group.
name: T1
frequency: 60
rotation: ACB
transformer: {mva: 25, connection: Dyn1, impedance_percent: 9}
windings:
- {name: HV, kv: 69, cts: [{ratio: 300/5, phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]}]}
- name: LV
  kv: 12.47
  cts: [{ratio: 1500/5, phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]}]
  neutral: {ratio: 600/5, channel: "MU_LV:4"}
protection:
  ref: {LV: {pickup: 0.08}}
setting_groups:
  2:                          # for tests on site
    differential: {pickup: 0.3, slope1: 35}
