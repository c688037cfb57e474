# Not run: this file has never been started. Run `mvn package`, put your routers in netkrige.yaml
# beside it, set the two variables, and run `docker compose up`.
services:
  netkrige:
    build: { context: .., dockerfile: docker/Dockerfile }
    restart: unless-stopped
    environment:
      NETKRIGE_TOKEN: ${NETKRIGE_TOKEN:?choose a token}
      SNMP_COMMUNITY: ${SNMP_COMMUNITY:?set the community}
    volumes:
      - ./netkrige.yaml:/etc/netkrige/netkrige.yaml:ro
      - netkrige:/var/lib/netkrige
    ports: ["127.0.0.1:9470:9470"]

  influxdb:
    image: influxdb:1.8
    restart: unless-stopped
    volumes:
      - influxdb:/var/lib/influxdb

  grafana:
    image: grafana/grafana
    restart: unless-stopped
    environment:
      GF_PLUGINS_ALLOW_LOADING_UNSIGNED_PLUGINS: netkrige-datasource
      INFLUX_URL: http://influxdb:8086
      NETKRIGE_TOKEN: ${NETKRIGE_TOKEN}
      NETKRIGE_URL: http://netkrige:9470
    volumes:
      - ../../grafana-datasource/provisioning:/etc/grafana/provisioning:ro
      - ../../grafana-datasource/dashboards:/usr/share/netkrige/dashboards:ro
      - ../../grafana-datasource/plugin/dist:/var/lib/grafana/plugins/netkrige-datasource:ro
      - grafana:/var/lib/grafana
    ports: ["127.0.0.1:3000:3000"]

volumes:
  netkrige:
  influxdb:
  grafana:
