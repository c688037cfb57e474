package netkrige.collector.snmp;

import java.util.List;
import netkrige.config.PortPattern;

/**
 * The ports that the config names on one router.
 *
 * @param metered those of its links and edge
 * @param others those that are only recorded
 */
record WantedPorts(List<PortPattern> metered, List<PortPattern> others) {}
