# For the silos' OpenTelemetry metrics under Prometheus' usual names: emg.frame.latency in seconds is emg_frame_latency_seconds.
# A counter has no series until it first counts, and increase() misses that step. Hence each "unless ... offset".
groups:
  - name: emgcluster
    rules:
      - alert: EmgNoSilo
        expr: absent(emg_devices)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No silo reports metrics.
          description: Check the silos and their way to Prometheus. Gateways keep samples until their spools are full.

      - alert: EmgCommitsFailing
        expr: sum by (job) (increase(emg_commit_failures_total[3m])) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Samples cannot be stored.
          description: Check the database and its disk. Samples wait in the gateways' spools meanwhile.

      - alert: EmgNothingAnalysed
        expr: sum by (job) (emg_devices) > 0 unless sum by (job) (rate(emg_samples_total[3m])) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Devices send frames, and none is analysed.
          description: Check the database, the silos' logs, and whether the frames are refused.

      - alert: EmgAcknowledgementsLate
        expr: emg_samples_unacknowledged / (rate(emg_samples_total[3m]) > 0) > 2
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Over 2 s of samples wait for the disk on {{ $labels.instance }}.
          description: The database is too slow for this many beds. emg_commit_duration_seconds shows by how much.

      - alert: EmgResultsLate
        expr: histogram_quantile(0.99, sum by (job, instance, le) (rate(emg_frame_latency_seconds_bucket[3m]))) > 0.25
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: One frame in a hundred takes over 250 ms on {{ $labels.instance }}.
          description: Live feedback lags. Give the silo more CPU, or add a silo.

      - alert: EmgSiloBehind
        expr: rate(emg_frames_deferred_total[3m]) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} keeps leaving frames for gateways to send again."
          description: It cannot keep up. A sender that does not resend loses those frames.

      - alert: EmgGaps
        expr: sum by (job) ((emg_gaps_total unless emg_gaps_total offset 15m) or increase(emg_gaps_total[15m])) > 0
        labels: { severity: warning }
        annotations:
          summary: A stream skipped samples for good.
          description: A device was unplugged or a spool overflowed. The gateway's log says which.

      - alert: EmgFramesRefused
        expr: >-
          sum by (job, reason)
          ((emg_frames_refused_total unless emg_frames_refused_total offset 15m) or increase(emg_frames_refused_total[15m])) > 0
        labels: { severity: warning }
        annotations:
          summary: Frames were refused as {{ $labels.reason }}.
          description: The sender's error topic has the cause and the cure.
