# For `promtool test rules`. A sample a minute; every link has a capacity of 100.
rule_files: [../../../prometheus/alerts.yaml]
tests:
  - name: busy links
    interval: 1m
    input_series:
      - {series: 'netkrige_link_capacity_bps{link="busy"}', values: 100x20}
      - {series: 'netkrige_link_bps{link="busy"}', values: 90x20}
      - {series: 'netkrige_link_lower_bps{link="busy"}', values: 90x20}
      - {series: 'netkrige_link_estimated{link="busy"}', values: 0x8 1 0x10}
      - {series: 'netkrige_link_capacity_bps{link="burst"}', values: 100x20}
      - {series: 'netkrige_link_bps{link="burst"}', values: 50x7 100x2 50x9}
      - {series: 'netkrige_link_estimated{link="burst"}', values: 0x20}
      - {series: 'netkrige_link_capacity_bps{link="sure"}', values: 100x20}
      - {series: 'netkrige_link_bps{link="sure"}', values: 95x20}
      - {series: 'netkrige_link_lower_bps{link="sure"}', values: 85x20}
      - {series: 'netkrige_link_estimated{link="sure"}', values: 1x20}
      - {series: 'netkrige_link_capacity_bps{link="vague"}', values: 100x20}
      - {series: 'netkrige_link_bps{link="vague"}', values: 95x20}
      - {series: 'netkrige_link_lower_bps{link="vague"}', values: 40x20}
      - {series: 'netkrige_link_estimated{link="vague"}', values: 1x20}
    alert_rule_test:
      - {eval_time: 1m, alertname: NetkrigeLinkBusy}
      - eval_time: 10m
        alertname: NetkrigeLinkBusy
        exp_alerts:
          - exp_labels: {link: busy, severity: warning}
            exp_annotations: {summary: busy is at 90% of its capacity}
      - {eval_time: 1m, alertname: NetkrigeEstimateHigh}
      - eval_time: 10m
        alertname: NetkrigeEstimateHigh
        exp_alerts:
          - exp_labels: {link: sure, severity: warning}
            exp_annotations: {summary: sure is estimated at 85% of its capacity or more}
      - {eval_time: 20m, alertname: NetkrigeLinkNoData}
      - {eval_time: 20m, alertname: NetkrigeNoData}

  - name: links that are measured part of the time
    interval: 1m
    input_series:
      - {series: 'netkrige_link_capacity_bps{link="lossy"}', values: 100x11}
      - {series: 'netkrige_link_bps{link="lossy"}', values: 78 78 100 78 78 100 78 78 100 78 78 100}
      - {series: 'netkrige_link_estimated{link="lossy"}', values: 0 0 1 0 0 1 0 0 1 0 0 1}
      - {series: 'netkrige_link_capacity_bps{link="rare"}', values: 100x11}
      - {series: 'netkrige_link_lower_bps{link="rare"}', values: 78 78 99 78 78 99 78 78 99 78 78 99}
      - {series: 'netkrige_link_estimated{link="rare"}', values: 1 1 0 1 1 0 1 1 0 1 1 0}
    alert_rule_test:
      - {eval_time: 10m, alertname: NetkrigeLinkBusy}
      - {eval_time: 10m, alertname: NetkrigeEstimateHigh}

  - name: an event
    interval: 1m
    input_series:
      - {series: 'netkrige_link_event{link="a->b", type="surge"}', values: _ _ 1 1 stale}
    alert_rule_test:
      - {eval_time: 1m, alertname: NetkrigeLinkEvent}
      - eval_time: 2m
        alertname: NetkrigeLinkEvent
        exp_alerts:
          - exp_labels: {link: a->b, type: surge, severity: warning}
            exp_annotations: {summary: "a->b: surge"}
      - {eval_time: 4m, alertname: NetkrigeLinkEvent}

  - name: one link without a rate, one daemon whose slots stop, and one that goes away
    interval: 1m
    input_series:
      - {series: 'netkrige_link_capacity_bps{instance="well", link="dark"}', values: 100x20}
      - {series: 'netkrige_link_capacity_bps{instance="well", link="lit"}', values: 100x20}
      - {series: 'netkrige_link_bps{instance="well", link="lit"}', values: 1x20}
      - {series: 'netkrige_link_capacity_bps{instance="stuck", link="lit"}', values: 100x20}
      - {series: 'netkrige_link_bps{instance="stuck", link="lit"}', values: 1 1 stale}
      - {series: 'netkrige_link_capacity_bps{instance="gone", link="lit"}', values: 100 100 stale}
      - {series: 'netkrige_link_bps{instance="gone", link="lit"}', values: 1 1 stale}
    alert_rule_test:
      - {eval_time: 9m, alertname: NetkrigeLinkNoData}
      - eval_time: 20m
        alertname: NetkrigeLinkNoData
        exp_alerts:
          - exp_labels: {instance: well, link: dark, severity: warning}
            exp_annotations:
              summary: dark has no reading and no estimate; its note in /api/v1/links says why
      - {eval_time: 6m, alertname: NetkrigeNoData}
      - eval_time: 20m
        alertname: NetkrigeNoData
        exp_alerts:
          - exp_labels: {instance: stuck, severity: critical}
            exp_annotations: &silent
              summary: netkrige gives no rates; see whether it runs, and its /api/v1/health
          - exp_labels: {instance: gone, severity: critical}
            exp_annotations: *silent

  - name: readings that have stopped
    interval: 1m
    input_series:
      - {series: 'netkrige_link_filled{link="silent"}', values: 0 1x20}
      - {series: 'netkrige_link_filled{link="lossy"}', values: 1x5 0 1x5 0 1x7}
    alert_rule_test:
      - {eval_time: 9m, alertname: NetkrigeLinkUnread}
      - eval_time: 20m
        alertname: NetkrigeLinkUnread
        exp_alerts:
          - exp_labels: {link: silent, severity: warning}
            exp_annotations:
              summary: silent is only estimated, since its readings have stopped; see /api/v1/routers

  - name: a finding that lasts, and one that clears
    interval: 1m
    input_series:
      - {series: 'netkrige_findings{type="port_speed"}', values: 0 2x20}
      - {series: 'netkrige_findings{type="level_misfit"}', values: 1x10 0x10}
    alert_rule_test:
      - {eval_time: 14m, alertname: NetkrigeFinding}
      - eval_time: 20m
        alertname: NetkrigeFinding
        exp_alerts:
          - exp_labels: {type: port_speed, severity: warning}
            exp_annotations: {summary: 2 of type port_speed; /api/v1/findings says what to check}

  - name: no daemon was ever scraped
    interval: 1m
    alert_rule_test:
      - eval_time: 5m
        alertname: NetkrigeNoData
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: *silent
