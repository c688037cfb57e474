package netkrige.collector.outside;

/** One value that another poller stored, at a Unix time. */
public sealed interface PortSample {
  long millis();

  /** A reading of a counter, unsigned. */
  record OctetCount(long millis, long octets) implements PortSample {}

  /** The mean rate from a start until {@code millis}. */
  record MeanRate(long startMillis, long millis, double bps) implements PortSample {}

  /** A speed in bit/s, or a status: 1 for up and 0 for down. */
  record GaugeValue(long millis, double value) implements PortSample {}
}
