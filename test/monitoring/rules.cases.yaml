rule_files: [../../monitoring/rules.yaml]
tests:
  - name: a healthy service raises nothing, though its counters have a past
    interval: 1m
    input_series:
      - { series: 'up{job="onceward"}', values: 1x30 }
      - { series: onceward_database_up, values: 1x30 }
      - { series: 'onceward_unknown_effects{tenant="a"}', values: 0x20 1x9 }
      - { series: 'onceward_backlog_age_seconds{tenant="a",queue="held_replies"}', values: 9000x30 }
      - { series: 'onceward_records_total{tenant="a",type="alert.raised"}', values: 3x30 }
      - { series: 'onceward_records_total{tenant="a",type="reply.queued"}', values: 0+5x30 }
    promql_expr_test:
      - { expr: 'ALERTS{alertstate="firing"}', eval_time: 25m, exp_samples: [] }

  - name: each trouble raises its alert once, however many replicas report it
    interval: 1m
    input_series:
      - { series: 'up{job="onceward",instance="3"}', values: 0x30 }
      - { series: 'onceward_database_up{instance="2"}', values: 0x30 }
      - { series: 'onceward_effects_needing_attention{tenant="a",instance="1"}', values: 1x30 }
      - { series: 'onceward_effects_needing_attention{tenant="a",instance="2"}', values: 1x30 }
      - { series: 'onceward_unknown_effects{tenant="a"}', values: 1x30 }
      - { series: 'onceward_backlog_age_seconds{tenant="a",queue="replies"}', values: 61x30 }
      - { series: 'onceward_seal_lag_seconds{tenant="a"}', values: 11x30 }
      - { series: 'onceward_feed_lag_seconds{tenant="a",kind="kafka"}', values: 301x30 }
      # The first event of its kind, so the series begins at 1.
      - { series: 'onceward_records_total{tenant="a",type="alert.raised"}', values: _x22 1x8 }
      - { series: 'onceward_ignored_updates_total{why="unknown_number"}', values: 0+1x30 }
      - series: 'onceward_callbacks_total{tenant="a",provider="bank",outcome="bad_signature"}'
        values: 4x22 5x8
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 25m
        exp_samples:
          - { labels: '{alertname="OncewardDown"}', value: 1 }
          - { labels: '{alertname="OncewardDatabaseDown"}', value: 1 }
          - { labels: '{alertname="OncewardEffectNeedsAttention"}', value: 1 }
          - { labels: '{alertname="OncewardEffectUnknown"}', value: 1 }
          - { labels: '{alertname="OncewardBacklog"}', value: 1 }
          - { labels: '{alertname="OncewardSealLag"}', value: 1 }
          - { labels: '{alertname="OncewardFeedLag"}', value: 1 }
          - { labels: '{alertname="OncewardAlertRaised"}', value: 1 }
          - { labels: '{alertname="OncewardUnknownNumber"}', value: 1 }
          - { labels: '{alertname="OncewardCallbacksFailing"}', value: 1 }
