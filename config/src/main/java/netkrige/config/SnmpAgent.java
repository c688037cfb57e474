package netkrige.config;

/** Where and how to reach a router's SNMP agent. */
public record SnmpAgent(Address address, Credentials credentials) {}
