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
   * ifOperStatus as a number or a word. Anything else is no answer, and nor is "unknown", which
   * agents give for working ports.
   */
  public static Optional<PortSample> status(long millis, String text) {
    String word = text.toLowerCase(Locale.ROOT).replaceAll("\\.0+$|\\(\\d\\)|^.*:|[\\s_-]", "");
    boolean isUp = word.matches("1|up|true");
    return isUp || word.matches("[023567]|false|testing|dormant|notpresent|.*down")
        ? Optional.of(new PortSample.GaugeValue(millis, isUp ? 1 : 0))
        : Optional.empty();
  }
}
