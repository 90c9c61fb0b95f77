# For `promtool test rules`: each alert fires for its cause, and none for a sound network or for another job.
rule_files: [../../deploy/alerts.yml]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="torpor-net", instance="a"}', values: 1x20}
      - {series: 'up{job="other", instance="a"}', values: 0x20}
      - {series: 'torpor_network_nodes{job="torpor-net", instance="a"}', values: 1x20}
      - {series: 'torpor_link_up{job="torpor-net", instance="a", peer="b"}', values: 1x20}
      # Before the first run that sleeps there is no guard.
      - {series: 'torpor_guard_seconds{job="torpor-net", instance="a"}', values: 0x20}
      - {series: 'torpor_clock_error_seconds{job="torpor-net", instance="a"}', values: 0.04x20}
      - {series: 'torpor_guard_seconds{job="torpor-net", instance="b"}', values: 0.1x20}
      - {series: 'torpor_clock_error_seconds{job="torpor-net", instance="b"}', values: 0.04x20}
      - {series: 'torpor_replays_total{job="torpor-net", instance="a"}', values: 3x20}
      - {series: 'torpor_certificate_expiry_timestamp_seconds{job="torpor-net", instance="a"}', values: 2678400x20} # 31 days
    promql_expr_test:
      - {expr: ALERTS, eval_time: 10m, exp_samples: []}

  - interval: 1m
    input_series:
      - {series: 'up{job="torpor-net", instance="a"}', values: 1x20}
      - {series: 'up{job="torpor-net", instance="b"}', values: 0x20}
      - {series: 'torpor_network_nodes{job="torpor-net", instance="a"}', values: 3x20}
      - {series: 'torpor_link_up{job="torpor-net", instance="a", peer="b"}', values: 0x20}
      - {series: 'torpor_guard_seconds{job="torpor-net", instance="a"}', values: 0.1x20}
      - {series: 'torpor_clock_error_seconds{job="torpor-net", instance="a"}', values: 0.06x20}
      - {series: 'torpor_replays_total{job="torpor-net", instance="a"}', values: 0x5 1x15}
      - {series: 'torpor_certificate_expiry_timestamp_seconds{job="torpor-net", instance="a"}', values: 2505600x20} # 29 days
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="TorporNodeDown", instance="b"}', value: 1}
          - {labels: '{alertname="TorporNodesMissing"}', value: 1}
          - {labels: '{alertname="TorporLinkDown", instance="a"}', value: 1}
          - {labels: '{alertname="TorporClockErrorNearGuard", instance="a"}', value: 1}
          - {labels: '{alertname="TorporRunsReplayed"}', value: 1}
          - {labels: '{alertname="TorporCertificateExpiring"}', value: 1}

  # A mesh, of which only the gateway a is scraped: b sleeps, c is down, and d reports nothing and overflows.
  - interval: 1m
    input_series:
      - {series: 'up{job="torpor-net", instance="a"}', values: 1x20}
      - {series: 'torpor_network_nodes{job="torpor-net", instance="a"}', values: 4x20}
      - {series: 'torpor_mesh_node_up{job="torpor-net", instance="b"}', values: 1x20}
      - {series: 'torpor_mesh_report_age_seconds{job="torpor-net", instance="b"}', values: 3000x20}
      - {series: 'torpor_mesh_period_seconds{job="torpor-net", instance="b"}', values: 3600x20}
      - {series: 'torpor_mesh_packets_dropped_total{job="torpor-net", instance="b", cause="repeat"}', values: 0+1x20}
      - {series: 'torpor_mesh_node_up{job="torpor-net", instance="c"}', values: 0x20}
      - {series: 'torpor_mesh_report_age_seconds{job="torpor-net", instance="c"}', values: 0+60x20}
      - {series: 'torpor_mesh_node_up{job="torpor-net", instance="d"}', values: 1x20}
      - {series: 'torpor_mesh_report_age_seconds{job="torpor-net", instance="d"}', values: 0+60x20}
      - {series: 'torpor_mesh_period_seconds{job="torpor-net", instance="d"}', values: 5x20}
      - {series: 'torpor_mesh_packets_dropped_total{job="torpor-net", instance="d", cause="queue_full"}', values: 0+1x20}
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="TorporNodeDown", instance="c"}', value: 1}
          - {labels: '{alertname="TorporReportsLate", instance="d"}', value: 1}
          - {labels: '{alertname="TorporQueueOverflowing", instance="d"}', value: 1}
