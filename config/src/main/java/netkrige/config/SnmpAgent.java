package netkrige.config;

import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where and how to reach a router's SNMP agent, and what to ask it.
 *
 * @param interval how often it is polled; null for every slot
 * @param timeout for one request; null to derive it from the interval
 * @param maxOids the most values to ask for in one request
 * @param counterRefresh how often the agent refreshes its counters; null to measure it
 */
public record SnmpAgent(
    Address address,
    String credentialsName,
    Credentials credentials,
    @Nullable Duration interval,
    @Nullable Duration timeout,
    int retries,
    int maxOids,
    @Nullable Duration counterRefresh,
    Set<Extra> counters) {
  public static final int DEFAULT_PORT = 161;
  public static final int DEFAULT_RETRIES = 1;
  public static final int DEFAULT_MAX_OIDS = 64;

  /** Counters that are read besides octets. */
  public enum Extra {
    PACKETS,
    ERRORS,
    DISCARDS
  }

  /** The same agent, asked with credentials that have no name in the config. */
  public SnmpAgent withCredentials(Credentials other) {
    return new SnmpAgent(
        address, "", other, interval, timeout, retries, maxOids, counterRefresh, counters);
  }

  /** The same port and settings on another host. */
  public SnmpAgent at(String host) {
    Address other = new Address(host, address.port());
    return new SnmpAgent(
        other,
        credentialsName,
        credentials,
        interval,
        timeout,
        retries,
        maxOids,
        counterRefresh,
        counters);
  }
}
