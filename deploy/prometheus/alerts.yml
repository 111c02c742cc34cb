# Alert rules for a job named "weft" that scrapes the gateway's /api/v1/metrics; see docs/monitoring.md.
groups:
  - name: weft-archives
    rules:
      - alert: WeftStatusUnknown
        expr: up{job="weft"} == 0 or absent(up{job="weft"})
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Nobody knows whether the work is safe, since Weft's metrics cannot be read
      - alert: WeftProjectOverdue
        expr: weft_project_overdue == 1
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.project }} has changes that should be on a disc by now"
      - alert: WeftArchiveFailed
        expr: weft_needs{kind="failed"} > 0
        labels: {severity: critical}
        annotations:
          summary: An archive has failed three times; run `weft archive status`
      - alert: WeftStoreDamaged
        expr: weft_needs{kind="damage"} > 0
        labels: {severity: critical}
        annotations:
          summary: The server's store is damaged; run `weft archive status`
      - alert: WeftLowSpace
        expr: weft_needs{kind="low_space"} > 0
        labels: {severity: critical}
        annotations:
          summary: The server or an agent is low on space
      - alert: WeftCopiesOutOfReach
        expr: weft_needs{kind=~"remote_fault|missing_copy"} > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: A copy is missing, or a remote store cannot be used; run `weft archive status`
      - alert: WeftProjectOnThisMachineOnly
        expr: weft_project_protection == 1
        for: 1d
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.project }} would be lost with the server's disk"
      - alert: WeftAgentOffline
        expr: weft_agent_online == 0 or weft_needs{kind="silent_agent"} > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: An agent is silent, or none is known; run `weft agents`
      - alert: WeftDiscOrDriveFailing
        expr: weft_needs{kind=~"failing_disc|faulty_drive"} > 0
        labels: {severity: warning}
        annotations:
          summary: A re-read has found errors; run `weft archive status`
      - alert: WeftArchiveWaiting
        expr: weft_needs{kind="waiting"} > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: An archive waits for a disc or an agent
      - alert: WeftRereadsNeglected
        expr: weft_needs{kind="check_due"} > 0
        for: 14d
        labels: {severity: warning}
        annotations:
          summary: Discs have been due for a re-read for two weeks
  - name: weft-services
    rules:
      - alert: WeftPartDown
        expr: weft_part_up == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.part }} is down or has a fault; run `weft doctor`"
      - alert: WeftOutboxStuck
        expr: weft_outbox_age_seconds > 300
        labels: {severity: warning}
        annotations:
          summary: "The events of {{ $labels.service }} do not reach Kafka"
      - alert: WeftConsumerBehind
        expr: weft_consumer_lag > 1000
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.group }} is far behind"
      - alert: WeftDeadLetters
        expr: weft_dead_letters > 0
        labels: {severity: warning}
        annotations:
          summary: Some events could not be read; run `weft dead-letters list`
