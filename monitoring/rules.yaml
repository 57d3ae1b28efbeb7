# Prometheus rules for Onceward. docs/monitoring.md explains each metric.
#
# Every replica reports the same gauges, so the rules take their maximum. A counter appears with its
# first event, which `increase` does not see, so the rules on counters also look for a new series.
groups:
  - name: onceward
    rules:
      - alert: OncewardDown
        expr: up{job="onceward"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} cannot be scraped.'

      - alert: OncewardDatabaseDown
        expr: onceward_database_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} cannot read its database.'

      - alert: OncewardEffectNeedsAttention
        expr: max by (tenant) (onceward_effects_needing_attention) > 0
        labels: { severity: critical }
        annotations:
          summary: 'Effects of {{ $labels.tenant }} wait for an admin. See Attention in the console.'

      - alert: OncewardEffectUnknown
        expr: max by (tenant) (onceward_unknown_effects) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: 'Effects of {{ $labels.tenant }} have been unknown for 10 minutes. Check the provider.'

      - alert: OncewardBacklog
        expr: max by (tenant, queue) (onceward_backlog_age_seconds{queue=~"messages|replies"}) > 60
        labels: { severity: warning }
        annotations:
          summary: 'The {{ $labels.queue }} of {{ $labels.tenant }} have waited over a minute.'

      - alert: OncewardSealLag
        expr: max by (tenant) (onceward_seal_lag_seconds) > 10
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: 'The evidence of {{ $labels.tenant }} is not being sealed.'

      - alert: OncewardFeedLag
        expr: max by (tenant, subscription, kind) (onceward_feed_lag_seconds) > 300
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: 'A {{ $labels.kind }} subscription of {{ $labels.tenant }} is over 5 minutes behind.'

      - alert: OncewardAlertRaised
        expr: |
          sum by (tenant) (
            (onceward_records_total{type="alert.raised"} unless onceward_records_total offset 10m)
            or increase(onceward_records_total{type="alert.raised"}[10m])
          ) > 0
        labels: { severity: critical }
        annotations:
          summary: 'Onceward raised an alert for {{ $labels.tenant }}. Its log says which.'

      - alert: OncewardUnknownNumber
        expr: |
          sum by (why) (
            (onceward_ignored_updates_total{why=~"unknown_number|other_app"} unless onceward_ignored_updates_total offset 10m)
            or increase(onceward_ignored_updates_total{why=~"unknown_number|other_app"}[10m])
          ) > 0
        labels: { severity: warning }
        annotations:
          summary: 'Messages arrive for a number that no tenant has, or signed by another app ({{ $labels.why }}).'

      - alert: OncewardCallbacksFailing
        expr: |
          sum by (tenant, provider, outcome) (
            (onceward_callbacks_total{outcome=~"bad_signature|unanswered"} unless onceward_callbacks_total offset 10m)
            or increase(onceward_callbacks_total{outcome=~"bad_signature|unanswered"}[10m])
          ) > 0
        labels: { severity: warning }
        annotations:
          summary: 'Callbacks from {{ $labels.provider }} to {{ $labels.tenant }} end as {{ $labels.outcome }}.'
