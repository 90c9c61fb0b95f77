# Written by `ctl init`. Put changes in .env or in a second file, such as compose.override.yaml.
x-node: &node
  image: {{.Image}}
  pull_policy: never
  user: "{{.Owner}}"
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  # Docker answers for the containers. The name of one that has stopped must not be looked up outside.
  dns: [127.0.0.1]
  dns_search: [.]
  dns_opt: ["timeout:1"]
  environment:
    # One thread each is faster when the daemons outnumber the cores.
    GOMAXPROCS: "1"
  logging:
    driver: json-file
    options: {max-size: 10m, max-file: "3"}

services:
{{- range $id, $_ := .Nodes}}
  {{.Service}}:
    <<: *node
    {{- if eq $id 0}}
    # One service builds the image for all. They depend on it only so that docker-compose 1.29 builds before it pulls.
    build:
      context: ./image
      args: {OWNER: "{{$.Owner}}"}
    {{- else}}
    depends_on: [{{(index $.Nodes 0).Service}}]
    {{- end}}
    labels:
      torpor.node: {{compose .Name}}
      # A new config or certificate changes this, so that `up` replaces the container.
      torpor.files: "{{.Digest}}"
    ports: ["127.0.0.1:{{.Ports.Admin}}:{{$.Inside.Admin}}", "127.0.0.1:{{.Ports.Metrics}}:{{$.Inside.Metrics}}"]
    volumes: ["./nodes/{{.Folder}}:/etc/torpor:ro,z", "{{.Service}}:/data"]
{{end}}
  prometheus:
    image: prom/prometheus:v3.5.0
    command: [--config.file=/etc/prometheus/prometheus.yml, --storage.tsdb.path=/prometheus]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    ports: ["127.0.0.1:${TORPOR_PROMETHEUS_PORT:-9090}:9090"]
    volumes: ["./monitoring/prometheus:/etc/prometheus:ro,z", "prometheus:/prometheus"]

  grafana:
    image: grafana/grafana:12.3.1
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    depends_on: [prometheus]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/network.json
    ports: ["127.0.0.1:${TORPOR_GRAFANA_PORT:-3000}:3000"]
    volumes:
      - ./monitoring/grafana/datasources.yml:/etc/grafana/provisioning/datasources/torpor.yml:ro,z
      - ./monitoring/grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/torpor.yml:ro,z
      - ./monitoring/dashboards:/etc/grafana/dashboards:ro,z
      - grafana:/var/lib/grafana

volumes:
{{- range .Nodes}}
  {{.Service}}: {}
{{- end}}
  prometheus: {}
  grafana: {}
