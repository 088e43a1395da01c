# Wye to wye, with an on-load tap changer. The voltages of both sides tell the true ratio.
name: T1
frequency: 50
transformer:
  mva: 63
  connection: YNyn0+d
  impedance_percent: 13
  tap_changer: {winding: HV, steps: 9, step_percent: 1.25}    # add `position:` if it is reported
windings:
- name: HV
  kv: 150
  cts: [{ratio: 300/1, phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]}]
  voltages: ["MU_HV:5", "MU_HV:6", "MU_HV:7"]
- name: LV
  kv: 21
  cts: [{ratio: 2000/1, phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]}]
  neutral: {ratio: 600/1, channel: "MU_LV:4"}
  voltages: ["MU_LV:5", "MU_LV:6", "MU_LV:7"]
