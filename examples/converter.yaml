# Any other transformer, as coils. This one feeds a 24-pulse rectifier: its extended-delta secondary leads by 7.5°.
name: T1
frequency: 50
transformer:
  mva: 8
  connection: coils
  impedance_percent: 7
  coils:                      # `from` is the dotted end; `kv` is the coil's rated voltage, so its turns
  - {from: A, to: star, leg: 1, kv: 11.547}
  - {from: B, to: star, leg: 2, kv: 11.547}
  - {from: C, to: star, leg: 3, kv: 11.547}
  - {from: x, to: z, leg: 1, kv: 0.5221}
  - {from: y, to: x, leg: 2, kv: 0.5221}
  - {from: z, to: y, leg: 3, kv: 0.5221}
  - {from: a, to: x, leg: 1, kv: 0.8838}
  - {from: b, to: y, leg: 2, kv: 0.8838}
  - {from: c, to: z, leg: 3, kv: 0.8838}
windings:
- {name: HV, kv: 20, nodes: [A, B, C], cts: [{ratio: 300/1, phases: ["MU_HV:1", "MU_HV:2", "MU_HV:3"]}]}
- {name: LV, kv: 2, nodes: [a, b, c], cts: [{ratio: 3000/1, phases: ["MU_LV:1", "MU_LV:2", "MU_LV:3"]}]}
