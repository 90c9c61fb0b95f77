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
