# A substation transformer: earthed wye to delta, with REF on the wye.
name: T1
frequency: 50
transformer:
  mva: 40
  connection: YNd11
  impedance_percent: 12
windings:
- name: HV
  kv: 110
  cts:                        # one entry for each breaker
  - ratio: 300/1
    phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]     # svID:position from 1, or a COMTRADE channel's name
  neutral: {ratio: 300/1, channel: "MU_HV:4"}     # a real CT, never the phases' computed sum
- name: LV
  kv: 20
  cts:
  - ratio: 1500/1
    phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]
