# yaml-language-server: $schema=/usr/share/netkrige/netkrige.schema.json
#
# Describe your network, run `netkrige check`, then `systemctl enable --now netkrige`.
# Every key is in /usr/share/doc/netkrige/docs/configuration.md.

state_dir: /var/lib/netkrige # where commands such as audit find the service's data
include: [conf.d/*.yaml] # more credentials, routers and links

# credentials:
#   lab: { version: 2c, community: "${SNMP_COMMUNITY}" } # set it in netkrige.env

# routers:
#   chicago: { address: chi.example.net, credentials: lab }
#   kansas: { transit: true } # no address, so it is not polled; it has no traffic of its own
#   houston: {}

# links: # one entry for each cable
#   - { from: chicago, to: kansas, from_interface: et-0/0/0, capacity: 100G }
#   - { from: kansas, to: houston, capacity: 100G } # no polled end, so it is estimated

# influxdb: # optional
#   url: http://127.0.0.1:8086
#   token: ${INFLUX_TOKEN}

# http:
#   listen: 0.0.0.0:9470 # default: 127.0.0.1:9470
#   token: ${NETKRIGE_TOKEN} # needed off loopback
