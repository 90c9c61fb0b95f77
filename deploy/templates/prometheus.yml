# Written by `ctl init`. For a Prometheus of your own, copy the job and load alerts.yml.
global:
  evaluation_interval: 5s
rule_files: [alerts.yml]
scrape_configs:
  # The alert rules expect a job whose name starts with torpor. Each instance is named after its node.
  - job_name: {{.Job}}
    scrape_interval: 5s
    scrape_timeout: 4s
{{- if .Mesh}}
    # The gateway gives the series of the whole mesh, with each node's name as their instance.
    honor_labels: true
{{- end}}
{{- if eq .Target "kubernetes"}}
    kubernetes_sd_configs:
      - role: pod
        namespaces:
          names: ["{{.Name}}"]
    relabel_configs:
      - source_labels: [__meta_kubernetes_pod_label_app_kubernetes_io_name, __meta_kubernetes_pod_container_port_name]
        regex: torpor;metrics
        action: keep
    {{- if .Mesh}}
      - source_labels: [__meta_kubernetes_pod_name]
        regex: {{(index .Targets 0).Pod}}
        action: keep
    {{- end}}
      - source_labels: [__meta_kubernetes_pod_annotation_torpor_node]
        target_label: instance
{{- else}}
    static_configs:
    {{- range .Targets}}
      - targets: ["{{.Scraped}}"]
        labels: {instance: {{yaml .Name}}}
    {{- end}}
{{- end}}
