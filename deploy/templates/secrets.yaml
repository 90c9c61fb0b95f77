# Written by `ctl init`. This file holds every node's private key: keep it out of version control.
{{- range .Nodes}}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{.Service}}
  namespace: "{{$.Name}}"
  labels:
    app.kubernetes.io/name: torpor
    app.kubernetes.io/instance: "{{$.Name}}"
type: Opaque
data:
  {{- range $file, $data := .Files}}
  {{$file}}: "{{base64 $data}}"
  {{- end}}
{{- end}}
