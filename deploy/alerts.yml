groups:
  - name: torpor
    rules:
      # Of a mesh only the gateway is scraped. A router that it has a route to is up, asleep or not.
      - alert: TorporNodeDown
        expr: (up{job=~"torpor.*"} or torpor_mesh_node_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Node {{ $labels.instance }} does not answer"
          description: Runs on the whole network fail until it is back. `ctl status` says why.

      # Discovery drops a pod that is gone, and then no target is left to be down.
      - alert: TorporNodesMissing
        expr: max by (job) (torpor_network_nodes) - count by (job) (up or torpor_mesh_node_up) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Prometheus has no target for {{ $value }} of the nodes of {{ $labels.job }}"
          description: Look for pods that are not scheduled, a scrape config that is out of date, or routers that the gateway has never heard of.

      - alert: TorporLinkDown
        expr: torpor_link_up == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The link from {{ $labels.instance }} to {{ $labels.peer }} is down"
          description: If both nodes are up, check that UDP passes between them. `ctl status` says more.

      - alert: TorporReportsLate
        expr: torpor_mesh_report_age_seconds > 60 + 10 * torpor_mesh_period_seconds
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The series of {{ $labels.instance }} are {{ $value | humanizeDuration }} old"
          description: The gateway has a route to it, but gets no reports. `ctl status` asks the node itself.

      - alert: TorporQueueOverflowing
        expr: increase(torpor_mesh_packets_dropped_total{cause="queue_full"}[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The queue of {{ $labels.instance }} has dropped packets"
          description: More passes through it than its meetings carry. Send less, or use a shorter period.

      - alert: TorporClockErrorNearGuard
        expr: torpor_clock_error_seconds / (torpor_guard_seconds > 0) > 0.5
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The clock error of {{ $labels.instance }} is {{ $value | humanizePercentage }} of the guard"
          description: Sleeping runs with that guard may be replayed. Give a longer --guard, or find the slow link.

      - alert: TorporRunsReplayed
        expr: max by (job) (increase(torpor_replays_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "A run on {{ $labels.job }} was replayed"
          description: Its answer is right, but it cost more energy. torpor_timing_violations_total shows who missed a message.

      - alert: TorporCertificateExpiring
        expr: min by (job) (torpor_certificate_expiry_timestamp_seconds) - time() < 30 * 86400
        labels: {severity: warning}
        annotations:
          summary: "A certificate of {{ $labels.job }} expires within 30 days"
          description: Use `ctl renew`, and then the steps that it prints.
