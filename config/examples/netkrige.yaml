# A chain of three routers, of which one is polled. `netkrige check --config` this file to try it.

interval: 10s # the default; 1s to 1h, and it must divide a day

credentials:
  lab:
    version: 2c
    community: public # better "${SNMP_COMMUNITY}" or "${file:/etc/netkrige/community}"
  # core:
  #   version: 3 # 1, 2c or 3
  #   user: monitor
  #   auth: sha256 # md5, sha1, sha224, sha256, sha384 or sha512; leave out for none
  #   auth_password: ${file:/etc/netkrige/auth}
  #   privacy: aes128 # des, des3, aes128, aes192, aes256, or Cisco's aes192c, aes256c; leave out for none
  #   privacy_password: ${file:/etc/netkrige/privacy}
  #   context: vrf-blue # the SNMP context, if the interfaces are not in the default one

# sources: # other pollers' counters, for routers that name one as their source
#   prom: { type: prometheus, url: "http://127.0.0.1:9090" } # also VictoriaMetrics
#   old: { type: telegraf, url: "http://127.0.0.1:8086" }
# slow: reports.csv # means from anywhere else: start,end,link,bps

routers:
  chicago:
    address: chi.example.net:161 # a router without an address is not polled
    credentials: lab
    edge: ["xe-0/1/*"] # all of its customer and peering ports
    interfaces: ["*"] # more ports to record; default: only those that links and edge name
    location: [41.88, -87.63]
    # interval: 5m # poll it less often than the slots
    # source: prom # read it there, and do not poll it
    # timeout: 3s # for one request; default: 0.3 intervals, but from 500ms to 5s
    # retries: 1 # the default; 0 to 10
    # max_oids: 64 # the default; the most values in one request, 1 to 100, lowered by itself if need be
    # counters: [packets, errors, discards] # read besides octets; default: none
    # counter_refresh: 5s # how often it refreshes its counters, 0s for always; default: measured
    # router_id: 10.255.0.1 # its OSPF router ID, for discover and routing: ospf
    # exporters: [10.255.0.1] # where its flow records come from, for demands; default: address and router_id
    # prefixes: [198.51.100.0/24, "2001:db8::/32"] # the networks behind it, for demands
  kansas: { transit: true } # carries traffic, but originates and ends none
  houston: {}
  # lan-3: { segment: true } # a LAN with three or more routers
  # isp-a: { upstream: true } # a provider

links: # one entry for each cable, which covers both directions
  - from: chicago
    to: kansas
    from_interface: et-0/0/0 # either end measures both directions; a list or a pattern is a bundle
    capacity: 100G
    metric: 690 # the IGP's; default 1e12 / capacity; add reverse_metric if it differs
    # area: 1 # its OSPF area; for IS-IS, level: 1, 2 or 1-2; default: the backbone
  - from: kansas # no polled end, so this is a virtual link
    to: houston
    capacity: 10G
    typical: 2G # optional: a usual rate from kansas to houston
    reverse_typical: 800M
    # to_rrd: /opt/librenms/rrd/houston/port-id12.rrd # the port's file of LibreNMS, Cacti or MRTG
    # from_address: 10.0.0.1 # with to_address, tells parallel cables apart for routing: ospf
    # to_address: 10.0.0.2

# routing: ospf # follow metrics and failures in the routers' OSPF database; default: static
# lsdb: [isis.txt] # with routing: lsdb, follow printouts of the IS-IS or OSPF database instead

# demands: demands.csv # optional traffic survey
# model: default # or paper, or stable
anomalies: # these are the defaults
  persistence: 30s # three intervals
  min_percent: 30 # of the expected rate; min_rate sets a least size in bit/s
  false_alarms_per_day: 4

# silence: # findings that are intended, by type, subject or both
#   - {type: port_speed, subject: chicago->kansas}

# state_dir: /var/lib/netkrige # default: $STATE_DIRECTORY, else netkrige-state beside this file
store: # the local store; these are the defaults
  retention: 7d # how long every slot is kept; at least 1h
  rollup_retention: 400d # hourly rollups and events; 5-minute rollups stay for at most 62d
  max_size: 10GB # at least 16MB; past it the oldest data goes first

# influxdb: # optional; without it the local store serves alone
#   url: https://influx.example.net:8086
#   database: netkrige # the default; on 2.x the bucket
#   token: ${INFLUX_TOKEN} # or username and password
#   ca_file: ca.pem # PEM certificates to trust in place of the system's
#   # The rest is for run --role estimator.
#   read_delay: 20s # how long after its end a slot is read; default: 2 intervals, with telegraf interval + 15s
#   read_history: 2d # the default; how far back the first start learns
#   telegraf: # read Telegraf's SNMP counters in place of our collectors' rates; these are the defaults
#     database: telegraf
#     measurement: interface
#     router_tag: agent_host # holds a router's name, or the host of its address
#     interface_tag: ifName # holds the names that links and edge use
#     in_field: ifHCInOctets
#     out_field: ifHCOutOctets
#     status_field: ifOperStatus # used where it exists
#     counter_bits: 64 # or 32, which is the default when in_field is ifInOctets

http:
  listen: 127.0.0.1:9470 # the default; off loopback it needs a token, or anonymous: true
  # token: ${NETKRIGE_TOKEN} # asked for as Authorization: Bearer
  # allowed_hosts: [netkrige.example.net] # with no token: Host names to answer, besides localhost and IP addresses
  # tls: { cert_file: cert.pem, key_file: key.pem } # PEM; the key is unencrypted PKCS #8
