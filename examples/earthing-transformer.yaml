# The delta side is earthed by a zig-zag transformer that stands inside the zone.
name: T1
frequency: 50
transformer: {mva: 60, connection: YNd1, impedance_percent: 15}
windings:
- {name: HV, kv: 132, cts: [{ratio: 400/1, phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]}]}
- name: LV
  kv: 33
  cts: [{ratio: 1200/1, phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]}]
  earthing_transformer: true
  neutral: {ratio: 1200/1, channel: "MU_LV:4"}    # the earthing transformer's
