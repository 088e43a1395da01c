# An autotransformer with a buried delta, between two breakers of a breaker-and-a-half diameter.
name: T1
frequency: 50
transformer: {mva: 300, connection: YNa0+d, impedance_percent: 13}
windings:
- name: HV
  kv: 400
  cts:                        # each restrains by itself
  - {ratio: 1600/1, phases: ["MU_Q1:1", "MU_Q1:2", "MU_Q1:3"]}
  - {ratio: 1600/1, phases: ["MU_Q2:1", "MU_Q2:2", "MU_Q2:3"]}
  neutral: {ratio: 800/1, channel: "MU_Q1:4"}     # its REF zone takes in both sides
- {name: LV, kv: 150, cts: [{ratio: 1500/1, phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]}]}
