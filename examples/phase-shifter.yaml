# An extended-delta phase shifter, of about ±20°. Its balance follows the tap position.
name: T1
frequency: 50
transformer:
  mva: 200
  connection: extended-delta-pst
  impedance_percent: 10
  series_ratio: 0.2           # series turns over exciting turns
  tap_changer: {steps: 12, position: goose}     # or a channel; steps above the middle advance
windings:
- {name: S, kv: 150, cts: [{ratio: 1000/1, phases: ["MU_S:1", "MU_S:2", "MU_S:3"]}]}
- {name: L, kv: 150, cts: [{ratio: 1000/1, phases: ["MU_L:1", "MU_L:2", "MU_L:3"]}]}
network:
  goose_inputs:
  - {function: tap, gocb_ref: "AVR1CTRL/LLN0$GO$Tap", member: 1, middle: 13}
