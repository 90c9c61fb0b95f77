version: 1
name: "1"
network:
  nodes: 2
  topology: 6f6a89cbd53768de0a587b5c0f127620
credentials:
  authority: ca.pem
  certificate: node.pem
  key: node.key
  overlay_key: overlay.key
link:
  listen: 0.0.0.0:7002
overlay:
  listen: 0.0.0.0:7003
  advertise: b.example:7003
  seeds:
    - a.example:7003
admin:
  listen: 0.0.0.0:7000
  advertise: b.example:7000
metrics:
  listen: 0.0.0.0:7001
links:
  - peer: "0"
    address: a.example:7002
    weight: 1
mesh:
  period: 1.5s
  gateway: true
  mains: true
store: /var/lib/torpor/torpor-fx/1/store.db
power:
  awake_watts: 0.06
  asleep_watts: 0.0001
  joules_per_byte: 2e-06
