package netkrige.collector.outside;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import netkrige.collector.outside.PortSeries.Quantity;
import netkrige.testbed.ManualClock;

/**
 * A store in memory whose samples appear at times that a test sets, and which can be taken down.
 */
final class StoredCounters implements CounterReader {
  private record Stored(
      String port, String poller, Quantity quantity, PortSample sample, long appearsMillis) {}

  private final List<Stored> stored = new ArrayList<>();
  private final ManualClock clock;
  boolean isDown;

  /** Who the samples that are added from now on come from. */
  String poller = "";

  Duration answerTime = Duration.ZERO;
  int reads;

  StoredCounters(ManualClock clock) {
    this.clock = clock;
  }

  void add(String port, long millis, long octets, long appearsMillis) {
    PortSample count = new PortSample.OctetCount(millis, octets);
    stored.add(new Stored(port, poller, Quantity.IN, count, appearsMillis));
  }

  void addGauge(String port, Quantity quantity, long millis, double value) {
    stored.add(
        new Stored(port, poller, quantity, new PortSample.GaugeValue(millis, value), millis));
  }

  @Override
  public List<PortSeries> read(List<ReadTarget> targets, long afterMillis, long untilMillis)
      throws IOException {
    reads++;
    clock.advance(answerTime);
    if (isDown) {
      throw new IOException("it is down");
    }
    return stored.stream()
        .filter(each -> each.sample().millis() > afterMillis)
        .filter(each -> each.sample().millis() <= untilMillis)
        .filter(each -> each.appearsMillis() <= clock.wallMillis())
        .map(
            each ->
                new PortSeries(
                    targets.get(0),
                    each.port(),
                    each.poller(),
                    each.quantity(),
                    List.of(each.sample())))
        .toList();
  }

  @Override
  public String explainAbsence() {
    return "it is empty";
  }

  @Override
  public void close() {}
}
