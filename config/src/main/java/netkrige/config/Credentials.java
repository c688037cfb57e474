package netkrige.config;

/** What an SNMP agent asks for. */
public record Credentials(Secret community) {}
