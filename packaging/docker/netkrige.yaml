credentials:
  lab: { version: 2c, community: "${SNMP_COMMUNITY}" }

routers:
  # chicago: { address: chi.example.net, credentials: lab, interfaces: ["*"] }

influxdb:
  url: http://influxdb:8086

http:
  listen: 0.0.0.0:9470
  token: ${NETKRIGE_TOKEN}
