# Written by `ctl init`. It gives each pod a name that outlives its address.
apiVersion: v1
kind: Service
metadata:
  name: "{{.Name}}"
  namespace: "{{.Name}}"
  labels:
    app.kubernetes.io/name: torpor
    app.kubernetes.io/instance: "{{.Name}}"
spec:
  clusterIP: None
  # A node is ready only once its neighbours have found it.
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: torpor
    app.kubernetes.io/instance: "{{.Name}}"
  ports:
    - {name: admin, port: {{.Inside.Admin}}, protocol: TCP}
    - {name: metrics, port: {{.Inside.Metrics}}, protocol: TCP}
    - {name: link, port: {{.Inside.Link}}, protocol: UDP}
    - {name: overlay-tcp, port: {{.Inside.Overlay}}, protocol: TCP}
    - {name: overlay-udp, port: {{.Inside.Overlay}}, protocol: UDP}
