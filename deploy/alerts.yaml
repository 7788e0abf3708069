# Prometheus alert rules for cqlgate. docs/monitoring.md says what to do about each.
groups:
  - name: cqlgate
    rules:
      # Any target that has shown a gateway's metrics in the last day, whatever its job is called.
      - alert: CqlgateDown
        expr: up == 0 and on (job, instance) count_over_time(cqlgate_connections[1d])
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "The gateway {{ $labels.instance }} does not answer."

      - alert: CqlgateIndexStuck
        expr: max by (job, index, cause) (cqlgate_index_stuck) > 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.index }} cannot follow its table. The cause: {{ $labels.cause }}."

      - alert: CqlgateIndexLagging
        expr: max by (job, index) (cqlgate_index_lag_seconds) > 60
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "Searches of {{ $labels.index }} miss the writes of the last {{ $value | humanizeDuration }}."

      - alert: CqlgateIndexStale
        expr: max by (job, index) (cqlgate_index_stale) > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.index }} is known to miss writes, and its rescan has not finished."

      - alert: CqlgateDriftRepaired
        expr: sum by (job, index) (increase(cqlgate_index_drift_repaired_total[1h])) > 0
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.index }} had drifted from its table. Something may write to Cassandra directly."

      - alert: CqlgateDocumentsRejected
        expr: sum by (job, index) (increase(cqlgate_index_documents_rejected_total[15m])) > 0
        labels:
          severity: warning
        annotations:
          summary: "Rows of {{ $labels.index }} could not be indexed. The gateway's log has their keys."

      - alert: CqlgateSolrUnreachable
        expr: cqlgate_nodes{kind="solr", state="up"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} reaches no Solr node, so its searches fail."

      - alert: CqlgateCassandraUnreachable
        expr: cqlgate_nodes{kind="cassandra", state="up"} == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} reaches no Cassandra node, so all its requests fail."
