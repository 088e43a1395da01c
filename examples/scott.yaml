# A railway transformer, from three phases to two.
name: T1
frequency: 50
transformer: {mva: 40, connection: scott, impedance_percent: 10}
windings:
- {name: HV, kv: 154, cts: [{ratio: 200/1, phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]}]}
- name: LV
  kv: 55                      # of each phase
  cts: [{ratio: 500/1, phases: ["MU_LV:1", "MU_LV:2"]}]     # D, then Q
