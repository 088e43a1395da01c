# Wye to zig-zag, with a high-impedance REF scheme whose branch current is measured.
name: T1
frequency: 50
transformer: {mva: 6.3, connection: Yzn5, impedance_percent: 7}
windings:
- {name: HV, kv: 30, cts: [{ratio: 150/1, phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]}]}
- name: LV
  kv: 6.6
  cts: [{ratio: 750/1, phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]}]
  high_impedance: {ratio: 750/1, channel: "MU_LV:4"}
