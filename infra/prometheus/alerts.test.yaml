# promtool test rules infra/prometheus/alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: A healthy silo with old faults raises nothing
    interval: 1m
    input_series:
      - { series: 'emg_devices{job="emg",instance="a"}', values: 8x30 }
      - { series: 'emg_samples_total{job="emg",instance="a"}', values: 0+960000x30 }
      - { series: 'emg_samples_unacknowledged{job="emg",instance="a"}', values: 4000x30 }
      - { series: 'emg_commit_failures_total{job="emg",instance="a"}', values: 3x30 }
      - { series: 'emg_gaps_total{job="emg",instance="a"}', values: 1x30 }
      - { series: 'emg_frame_latency_seconds_bucket{job="emg",instance="a",le="0.1"}', values: 0+1000x30 }
      - { series: 'emg_frame_latency_seconds_bucket{job="emg",instance="a",le="+Inf"}', values: 0+1000x30 }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 30m, exp_samples: [] }

  - name: No metrics at all
    interval: 1m
    promql_expr_test:
      - expr: &firing count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples: [{ labels: '{alertname="EmgNoSilo"}', value: 1 }]

  - name: The database is down
    interval: 1m
    input_series:
      - { series: 'emg_devices{job="emg",instance="a"}', values: 8x15 }
      - { series: 'emg_samples_total{job="emg",instance="a"}', values: 5000x15 }
      - { series: 'emg_samples_unacknowledged{job="emg",instance="a"}', values: 900000x15 }
      - { series: 'emg_commit_failures_total{job="emg",instance="a"}', values: 1+100x15 }
    promql_expr_test:
      - expr: *firing
        eval_time: 15m
        exp_samples:
          - { labels: '{alertname="EmgCommitsFailing"}', value: 1 }
          - { labels: '{alertname="EmgNothingAnalysed"}', value: 1 }

  - name: The silo is overloaded
    interval: 1m
    input_series:
      - { series: 'emg_devices{job="emg",instance="a"}', values: 8x15 }
      - { series: 'emg_samples_total{job="emg",instance="a"}', values: 0+960000x15 }
      - { series: 'emg_samples_unacknowledged{job="emg",instance="a"}', values: 80000x15 }
      - { series: 'emg_frames_deferred_total{job="emg",instance="a"}', values: 1+50x15 }
      - { series: 'emg_frame_latency_seconds_bucket{job="emg",instance="a",le="0.25"}', values: 0+900x15 }
      - { series: 'emg_frame_latency_seconds_bucket{job="emg",instance="a",le="1"}', values: 0+1000x15 }
      - { series: 'emg_frame_latency_seconds_bucket{job="emg",instance="a",le="+Inf"}', values: 0+1000x15 }
    promql_expr_test:
      - expr: *firing
        eval_time: 15m
        exp_samples:
          - { labels: '{alertname="EmgAcknowledgementsLate"}', value: 1 }
          - { labels: '{alertname="EmgResultsLate"}', value: 1 }
          - { labels: '{alertname="EmgSiloBehind"}', value: 1 }

  - name: A counter's very first step counts
    interval: 1m
    input_series:
      - { series: 'emg_devices{job="emg",instance="a"}', values: 0x30 }
      - { series: 'emg_gaps_total{job="emg",instance="a"}', values: _x20 1x10 }
      - { series: 'emg_frames_refused_total{job="emg",instance="a",reason="badRate"}', values: _x20 1x10 }
    promql_expr_test:
      - expr: *firing
        eval_time: 25m
        exp_samples:
          - { labels: '{alertname="EmgGaps"}', value: 1 }
          - { labels: '{alertname="EmgFramesRefused"}', value: 1 }
