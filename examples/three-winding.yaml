# Three windings, listed in the order of the vector group. Per unit is on one rating for all of them.
name: T1
frequency: 50
transformer: {mva: 100, connection: YNyn0d5, impedance_percent: 12}
windings:
- name: HV
  kv: 220
  cts: [{ratio: 400/1, phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]}]
  neutral: {ratio: 400/1, channel: "MU_HV:4"}
- name: MV
  kv: 66
  cts: [{ratio: 1000/1, phases: ["MU_MV:1", "MU_MV:2", "MU_MV:3"]}]
  neutral: {ratio: 1000/1, channel: "MU_MV:4"}
- {name: LV, kv: 15, cts: [{ratio: 4000/1, phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]}]}
