# The TAPs and matrices of an existing relay, carried over as they are.
name: T1
frequency: 60
transformer: {mva: 30, connection: Dyn1, impedance_percent: 8}
windings:
- name: HV
  kv: 138
  matrix: 0
  cts: [{ratio: 200/5, tap: 3.14, phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]}]
- name: LV
  kv: 13.8
  matrix: 0                   # these CTs are wired in delta, which does the turning
  cts: [{ratio: 2000/5, connection: dab, tap: 5.43, phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]}]
