# Written by `ctl init`. Each node has a StatefulSet of one pod, so that it mounts no other's key.
{{- range .Nodes}}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{.Service}}
  namespace: "{{$.Name}}"
  labels:
    app.kubernetes.io/name: torpor
    app.kubernetes.io/instance: "{{$.Name}}"
spec:
  replicas: 1
  serviceName: "{{$.Name}}"
  # Otherwise an update would wait for a pod that is not ready, which may be what it is to cure.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/instance: "{{$.Name}}"
      app.kubernetes.io/component: {{.Service}}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: torpor
        app.kubernetes.io/instance: "{{$.Name}}"
        app.kubernetes.io/component: {{.Service}}
      annotations:
        torpor/node: {{yaml .Name}}
        # A new config or certificate changes this, so that `kubectl apply` replaces the pod.
        torpor/files: "{{.Digest}}"
        prometheus.io/scrape: "true"
        prometheus.io/port: "{{$.Inside.Metrics}}"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      nodeSelector:
        kubernetes.io/os: linux
        kubernetes.io/arch: "{{$.Arch}}"
        {{- with .Host}}
        kubernetes.io/hostname: "{{.}}"
        {{- end}}
      securityContext:
        runAsNonRoot: true
        runAsUser: {{$.Owner}}
        runAsGroup: {{$.Owner}}
        fsGroup: {{$.Owner}}
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: noded
          image: "{{$.Image}}"
          args: [--config, /etc/torpor/node.yaml]
          ports:
            - {name: admin, containerPort: {{$.Inside.Admin}}, protocol: TCP}
            - {name: metrics, containerPort: {{$.Inside.Metrics}}, protocol: TCP}
            - {name: link, containerPort: {{$.Inside.Link}}, protocol: UDP}
            - {name: overlay-tcp, containerPort: {{$.Inside.Overlay}}, protocol: TCP}
            - {name: overlay-udp, containerPort: {{$.Inside.Overlay}}, protocol: UDP}
          startupProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: metrics}
            periodSeconds: 5
            timeoutSeconds: 5
          # No CPU limit: a throttled node wakes late, and its run is replayed.
          resources:
            requests: {cpu: 25m, memory: 48Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/torpor, readOnly: true}
            - {name: data, mountPath: /data}
      volumes:
        - name: config
          secret:
            secretName: {{.Service}}
            defaultMode: 288 # 0440: root owns the files, and the pod's group reads them
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 1Gi}
{{- end}}
