# A bank of three autotransformers. With CTs inside the delta, each unit has a balance of its own.
name: T1
frequency: 60
transformer: {mva: 600, connection: YNa0+d1, core: single-phase, impedance_percent: 11}
windings:
- {name: HV, kv: 500, cts: [{ratio: 1000/1, phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]}]}
- {name: LV, kv: 230, cts: [{ratio: 2000/1, phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]}]}
- name: TV
  kv: 34.5
  cts: [{ratio: 6000/1, location: inside-delta, phases: ["MU_TV:1", "MU_TV:2", "MU_TV:3"]}]
zones:                        # a bus-like zone over the series and common windings
- name: windings
  cts:
  - HV
  - LV
  - {ratio: 1000/1, phases: ["MU_N:1", "MU_N:2", "MU_N:3"]}     # at the neutral ends
