apiVersion: 1
datasources:
  - name: Prometheus
    uid: torpor-prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    isDefault: true
    jsonData:
      timeInterval: {{.SampleSeconds}}s # the scrape interval
