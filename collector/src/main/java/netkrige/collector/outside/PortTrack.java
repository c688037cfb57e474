package netkrige.collector.outside;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import netkrige.collector.outside.PortSample.GaugeValue;
import netkrige.collector.outside.PortSeries.Quantity;
import netkrige.collector.rates.OperStatus;
import netkrige.collector.rates.RouterRates;
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;

/** What is known of one port: its two directions, and its status and speed over time. */
final class PortTrack {
  /** A port that stops reporting counts as missing for this long, and only then as gone. */
  private static final int SLOTS_REMEMBERED = 30;

  private static final int CADENCES_REMEMBERED = 5;
  private static final int STATUS_CADENCES = 3;

  final CounterTrack in;
  final CounterTrack out;
  private final long slotMillis;
  private final NavigableMap<Long, Double> statuses = new TreeMap<>();
  private final NavigableMap<Long, Double> speedsBps = new TreeMap<>();
  private final OperStatus status = new OperStatus();

  /** The last status that said down, and was changed. */
  private long overruledMillis;

  PortTrack(TrackSettings settings, ReadTarget target) {
    slotMillis = settings.slotMillis();
    in = new CounterTrack(settings, target);
    out = new CounterTrack(settings, target);
  }

  void add(List<PortSeries> all, long untilMillis) {
    note(of(all, Quantity.STATUS), statuses);
    note(of(all, Quantity.SPEED), speedsBps);
    NavigableMap<Long, Double> stepsBps = in.add(of(all, Quantity.IN), untilMillis, this);
    out.add(of(all, Quantity.OUT), untilMillis, this)
        .forEach((millis, bps) -> stepsBps.merge(millis, bps, Double::sum));
    stepsBps.forEach(this::weighStatus);
  }

  /** A port that carries traffic is up, whatever it says. */
  private void weighStatus(long millis, double bps) {
    Map.Entry<Long, Double> said = statuses.lowerEntry(millis + slotMillis / 2);
    if (said == null) {
      return;
    }
    boolean saysUp = said.getValue() > 0 && said.getKey() != overruledMillis;
    status.note(saysUp ? OperStatus.UP : OperStatus.DOWN, bps / 8, 1_000_000 * millis, 0, false);
    if (status.isCarrying()) {
      overruledMillis = said.getKey();
      statuses.put(overruledMillis, 1.0);
    }
  }

  private static List<PortSeries> of(List<PortSeries> all, Quantity quantity) {
    return all.stream().filter(series -> series.quantity() == quantity).toList();
  }

  private static void note(List<PortSeries> pollers, Map<Long, Double> values) {
    for (PortSeries series : pollers) {
      for (PortSample sample : series.samples()) {
        if (sample instanceof GaugeValue gauge) {
          values.putIfAbsent(gauge.millis(), gauge.value());
        }
      }
    }
  }

  /** The last speed by then, else the first after; NaN if there is none. */
  double speedBpsAt(long millis) {
    Map.Entry<Long, Double> last = speedsBps.floorEntry(millis);
    Map.Entry<Long, Double> nearest = last != null ? last : speedsBps.firstEntry();
    return nearest == null ? Double.NaN : nearest.getValue();
  }

  /** 1 for up, 0 for down, and NaN if no recent sample says. */
  double statusAt(long millis) {
    // A reading just after a tick speaks for the slot that ended at that tick.
    Map.Entry<Long, Double> last = statuses.lowerEntry(millis + slotMillis / 2);
    long maxAgeMillis = STATUS_CADENCES * Math.max(slotMillis, cadenceMillis());
    return last == null || millis - last.getKey() > maxAgeMillis ? Double.NaN : last.getValue();
  }

  void writeState(Block block, int position, long millis) {
    block.set(position, RouterRates.UP, statusAt(millis));
    block.set(position, RouterRates.SPEED_BPS, speedBpsAt(millis));
  }

  /** Keeps of the states before a time only the last. */
  void forgetBefore(long millis) {
    for (NavigableMap<Long, Double> values : List.of(statuses, speedsBps)) {
      Long last = values.floorKey(millis);
      if (last != null) {
        values.headMap(last).clear();
      }
    }
  }

  /** Whether it belongs among its router's ports at a time. */
  boolean existsAt(long millis) {
    long memoryMillis =
        Math.max(SLOTS_REMEMBERED * slotMillis, CADENCES_REMEMBERED * cadenceMillis());
    return Math.min(in.firstMillis(), out.firstMillis()) <= millis
        && lastMillis() >= millis - memoryMillis;
  }

  /** The trouble with either direction, as the end of a sentence about the port; null if none. */
  @Nullable String problem() {
    String inward = in.problem();
    String outward = out.problem();
    return inward != null ? "inward " + inward : outward != null ? "outward " + outward : null;
  }

  long lastMillis() {
    return Math.max(in.lastMillis(), out.lastMillis());
  }

  long cadenceMillis() {
    return Math.max(in.cadenceMillis(), out.cadenceMillis());
  }
}
