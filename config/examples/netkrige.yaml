# A chain of three routers, of which one is polled. `netkrige check --config` this file to try it.

interval: 10s # the default; 1s to 1h, and it must divide a day

credentials:
  lab:
    version: 2c
    community: public # better "${SNMP_COMMUNITY}" or "${file:/etc/netkrige/community}"

routers:
  chicago:
    address: chi.example.net:161 # a router without an address is not polled
    credentials: lab
    edge: ["xe-0/1/*"] # all of its customer and peering ports
    interfaces: ["*"] # more ports to record; default: only those that links and edge name
    location: [41.88, -87.63]
  kansas: { transit: true } # carries traffic, but originates and ends none
  houston: {}

links: # one entry for each cable, which covers both directions
  - from: chicago
    to: kansas
    from_interface: et-0/0/0 # either end measures both directions
    capacity: 100G
    metric: 690 # the IGP's; default 1e12 / capacity; add reverse_metric if it differs
  - from: kansas # no polled end, so this is a virtual link
    to: houston
    capacity: 10G
    typical: 2G # optional: a usual rate from kansas to houston
    reverse_typical: 800M

# demands: demands.csv # optional traffic survey

# influxdb: # optional; without it the local store serves alone
#   url: http://127.0.0.1:8086
#   database: netkrige
#   token: ${INFLUX_TOKEN} # or username and password

http:
  listen: 127.0.0.1:9470 # the default; off loopback it needs a token, or anonymous: true
