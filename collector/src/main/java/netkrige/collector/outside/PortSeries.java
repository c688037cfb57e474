package netkrige.collector.outside;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What one poller stored of one quantity of a port.
 *
 * @param poller what tells this series from that of another poller of the same port
 */
public record PortSeries(
    ReadTarget target, String port, String poller, Quantity quantity, List<PortSample> samples) {

  /** What is read of a port. */
  public enum Quantity {
    IN,
    OUT,
    STATUS,
    SPEED
  }

  /**
   * ifOperStatus as a number or a word. "Unknown" is no answer; agents give it for working ports.
   */
  public static Optional<PortSample> status(long millis, String text) {
    String word = text.strip().toLowerCase(Locale.ROOT).replaceFirst("\\.0+$", "");
    boolean isUp = word.equals("1") || word.startsWith("up");
    return word.isEmpty() || word.equals("4") || word.startsWith("unknown")
        ? Optional.empty()
        : Optional.of(new PortSample.GaugeValue(millis, isUp ? 1 : 0));
  }
}
