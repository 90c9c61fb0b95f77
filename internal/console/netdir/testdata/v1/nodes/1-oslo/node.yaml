version: 1
name: Oslo
network:
  nodes: 2
  topology: 66ccb76568015e9ad475857b51414bcd
credentials:
  authority: ca.pem
  certificate: node.pem
  key: node.key
  overlay_key: overlay.key
link:
  listen: 127.0.0.1:13198
overlay:
  listen: 127.0.0.1:13199
  seeds:
    - 127.0.0.1:13195
admin:
  listen: 127.0.0.1:13196
metrics:
  listen: 127.0.0.1:13197
links:
  - peer: "007"
    address: 127.0.0.1:13194
    weight: 1.5
