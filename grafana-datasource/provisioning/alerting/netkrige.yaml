# Examples. A frontend plugin cannot alert, so these ask Grafana's own InfluxDB datasource, under
# the uid netkrige-influxdb. Each looks at the last five minutes.
apiVersion: 1
groups:
  - name: netkrige
    folder: netkrige
    interval: 1m
    rules:
      - uid: netkrige-busy
        title: A measured link is above 80%
        annotations:
          summary: '{{ $labels.link }} is above 80% of its capacity'
        condition: C
        for: 5m
        noDataState: OK
        execErrState: Error
        data:
          - refId: A
            datasourceUid: netkrige-influxdb
            relativeTimeRange: { from: 300, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: SELECT mean(utilization) FROM netkrige_link WHERE kind = 'measured' AND $timeFilter GROUP BY link
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: math, expression: $B > 0.8 }
      # Even the lower edge of the band is high, so the alert does not rest on a lucky estimate.
      - uid: netkrige-surely-busy
        title: An estimated link is surely above 70%
        annotations:
          summary: '{{ $labels.link }} is estimated, and its whole band is above 70% of its capacity'
        condition: C
        for: 5m
        noDataState: OK
        execErrState: Error
        data:
          - refId: A
            datasourceUid: netkrige-influxdb
            relativeTimeRange: { from: 300, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: SELECT mean(lower) * mean(utilization) / mean(bps) FROM netkrige_link WHERE kind != 'measured' AND $timeFilter GROUP BY link
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: math, expression: $B > 0.7 }
      - uid: netkrige-event
        title: An event has begun
        annotations:
          summary: '{{ $labels.type }} on {{ $labels.link }}'
        condition: C
        for: 0s
        noDataState: OK
        execErrState: Error
        data:
          - refId: A
            datasourceUid: netkrige-influxdb
            relativeTimeRange: { from: 300, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: SELECT count(age_seconds) FROM netkrige_event WHERE open = true AND $timeFilter GROUP BY link, type
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: math, expression: $B > 0 }
      - uid: netkrige-silent
        title: No rates are arriving
        annotations:
          summary: 'netkrige has written no interface rate for five minutes'
        condition: C
        for: 0s
        noDataState: Alerting
        execErrState: Error
        data:
          - refId: A
            datasourceUid: netkrige-influxdb
            relativeTimeRange: { from: 300, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: SELECT count(in_bps) FROM netkrige_interface WHERE $timeFilter
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: math, expression: $B < 1 }
