apiVersion: 1
providers:
  - name: Torpor
    type: file
    options:
      path: /etc/grafana/dashboards
