# Whether cellmos itself is working. Alerts about cells come from the API.
groups:
  - name: cellmos
    rules:
      - alert: CellmosDown
        expr: up{job=~"cellmos.*"} == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: '{{ $labels.instance }} does not answer' }
      - alert: CellmosProbeSilent
        expr: max by (probe) (cellmos_probe_silent) == 1
        for: 1m
        labels: { severity: critical }
        annotations: { summary: 'Probe {{ $labels.probe }} is silent, so its cells are unmeasured' }
      - alert: CellmosProbeSeesNothing
        expr: increase(cellmos_probe_packets_total[15m]) == 0
        for: 15m
        labels: { severity: warning }
        annotations: { summary: '{{ $labels.instance }} gets no packets: check its mirror port' }
      - alert: CellmosCaptureDrops
        expr: rate(cellmos_probe_capture_drops_total[5m]) > 0.001 * rate(cellmos_probe_packets_total[5m])
        for: 5m
        labels: { severity: warning }
        annotations: { summary: 'The capture at {{ $labels.instance }} drops over 0.1% of packets' }
      - alert: CellmosSpoolFilling
        expr: cellmos_probe_spool_bytes > 0.5 * cellmos_probe_spool_max_bytes
        labels: { severity: warning }
        annotations: { summary: 'The spool at {{ $labels.instance }} is over half full' }
      - alert: CellmosSpoolDrops
        expr: increase(cellmos_probe_spool_drops_total[10m]) > 0
        labels: { severity: critical }
        annotations: { summary: '{{ $labels.instance }} is dropping messages' }
      - alert: CellmosIngestStopped
        expr: cellmos_ingest_healthy == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: '{{ $labels.instance }} is not storing rows: /healthz says why' }
      - alert: CellmosIngestBehind
        expr: cellmos_ingest_lag_seconds > 60
        for: 5m
        labels: { severity: warning }
        annotations: { summary: '{{ $labels.instance }} is over a minute behind' }
      - alert: CellmosDeadLetters
        expr: increase(cellmos_ingest_dead_letters_total[10m]) > 0
        labels: { severity: warning }
        annotations: { summary: 'Records are going to the dead-letter topic' }
      - alert: CellmosMediaUnattributed
        expr: >-
          sum(rate(cellmos_unattributed_windows_total[10m]))
          > 0.2 * sum(rate(cellmos_store_rows_written_total{kind="windows"}[10m]))
        for: 10m
        labels: { severity: warning }
        annotations: { summary: 'Over a fifth of the media has no call: signalling is missing' }
