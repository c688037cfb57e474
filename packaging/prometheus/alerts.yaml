# Prometheus alerts on netkrige's /metrics/links and /metrics. An upgrade replaces this file, so edit a copy.
groups:
  - name: netkrige
    rules:
      # Means over time, so that one quiet or filled slot does not start the wait again. Only
      # readings count, or a vague estimate between them could lift the mean.
      - alert: NetkrigeLinkBusy
        expr: |
          avg_over_time((netkrige_link_bps and netkrige_link_estimated == 0)[5m:15s])
          / netkrige_link_capacity_bps > 0.8
          and avg_over_time(netkrige_link_estimated[5m]) < 0.5
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.link }} is at {{ $value | humanizePercentage }} of its capacity"

      # The band's lower edge, so that a vague estimate wakes nobody. A reading's band is
      # what the other links expect of it, so it is left out.
      - alert: NetkrigeEstimateHigh
        expr: |
          avg_over_time((netkrige_link_lower_bps and netkrige_link_estimated == 1)[5m:15s])
          / netkrige_link_capacity_bps > 0.8
          and avg_over_time(netkrige_link_estimated[5m]) >= 0.5
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.link }} is estimated at {{ $value | humanizePercentage }} of its capacity or more"

      - alert: NetkrigeLinkEvent
        expr: netkrige_link_event == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.link }}: {{ $labels.type }}"

      # Estimates go on when a router or a source falls silent, so the rate alone does not show it.
      - alert: NetkrigeLinkUnread
        expr: netkrige_link_filled == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.link }} is only estimated, since its readings have stopped; see /api/v1/routers"

      # From /metrics. The wait lets a finding pass that a change in the network raises briefly.
      - alert: NetkrigeFinding
        expr: netkrige_findings > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} of type {{ $labels.type }}; /api/v1/findings says what to check"

      # Only while other links have rates, or a stopped daemon would fire this for every link.
      - alert: NetkrigeLinkNoData
        expr: |
          (netkrige_link_capacity_bps unless netkrige_link_bps)
          and on (job, instance) netkrige_link_bps
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.link }} has no reading and no estimate; its note in /api/v1/links says why"

      # A daemon that has gone is named for a day. The last line is for when none is left at all.
      - alert: NetkrigeNoData
        expr: |
          group by (job, instance) (last_over_time(netkrige_link_capacity_bps[1d]))
          unless group by (job, instance) (netkrige_link_bps)
          or absent_over_time(netkrige_link_capacity_bps[1d])
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "netkrige gives no rates; see whether it runs, and its /api/v1/health"
