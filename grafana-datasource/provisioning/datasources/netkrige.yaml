# Grafana fills in the variables from its environment.
apiVersion: 1
datasources:
  - name: netkrige
    uid: netkrige
    type: netkrige-datasource # or simpod-json-datasource, from Grafana's catalogue
    access: proxy
    url: $NETKRIGE_URL/grafana # with NETKRIGE_URL such as http://127.0.0.1:9470
    jsonData:
      httpHeaderName1: Authorization
    secureJsonData:
      httpHeaderValue1: Bearer $NETKRIGE_TOKEN # a daemon with no token ignores it
  # Only the alert rules need this one.
  - name: netkrige InfluxDB
    uid: netkrige-influxdb
    type: influxdb
    access: proxy
    url: $INFLUX_URL # such as http://127.0.0.1:8086
    jsonData:
      dbName: netkrige
      # httpHeaderName1: Authorization
    # secureJsonData:
    #   httpHeaderValue1: Token $INFLUX_TOKEN
