version: 1
name: "007"
network:
  nodes: 2
  topology: 66ccb76568015e9ad475857b51414bcd
credentials:
  authority: ca.pem
  certificate: node.pem
  key: node.key
  overlay_key: overlay.key
link:
  listen: 127.0.0.1:13194
overlay:
  listen: 127.0.0.1:13195
  seeds:
    - 127.0.0.1:13199
admin:
  listen: 127.0.0.1:13192
metrics:
  listen: 127.0.0.1:13193
links:
  - peer: Oslo
    address: 127.0.0.1:13198
    weight: 1.5
