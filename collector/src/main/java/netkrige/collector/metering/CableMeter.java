package netkrige.collector.metering;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.Cable;
import netkrige.config.PortPattern;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import org.jspecify.annotations.Nullable;

/** What the two ends of one cable say of its two links. Not thread-safe. */
final class CableMeter {
  /** One end's ports, and what they last said of the cable's state. Times are Unix time. */
  private static final class MeteredEnd {
    final PortGroup ports;
    boolean isDown;
    long statusMillis;

    /** The last time at which it showed that the cable works; being up alone does not. */
    long workedMillis = Long.MIN_VALUE;

    MeteredEnd(Cable.End end) {
      ports =
          new PortGroup(
              end.ratesKey(), Stream.ofNullable(end.seriesName()).map(PortPattern::new).toList());
    }

    /** A silent end keeps its last state. */
    void note(@Nullable RouterRates rates, LongSupplier startMillis, long endMillis) {
      double up = ports.sum(rates, RouterRates.UP);
      if (Double.isNaN(up)) {
        return;
      }
      statusMillis = endMillis;
      if (up > 0 && isDown) {
        workedMillis = statusMillis;
      } else if (up > 0 && ports.sum(rates, RouterRates.IN_BPS) > TwoEnds.NEGLIGIBLE_BPS) {
        workedMillis = Math.max(workedMillis, startMillis.getAsLong());
      }
      isDown = up == 0;
    }

    /** Its word holds until the other end has come up, or has received traffic, since. */
    boolean saysDown(MeteredEnd other) {
      return isDown && statusMillis >= other.workedMillis;
    }
  }

  private final MeteredEnd from;
  private final MeteredEnd to;
  private final TwoEnds forward;
  private final TwoEnds reverse;

  CableMeter(Cable cable) {
    from = new MeteredEnd(cable.from());
    to = new MeteredEnd(cable.to());
    forward = new TwoEnds(cable.forwardName(), cable.from().describe(), cable.to().describe());
    reverse = new TwoEnds(cable.reverseName(), cable.to().describe(), cable.from().describe());
  }

  /** Puts the ordinary readings of a slot that began at a time into its two rows. */
  void read(
      Readings slot,
      long startMillis,
      Map<String, RouterRates> byRouter,
      int forwardRow,
      int reverseRow) {
    RouterRates near = byRouter.get(from.ports.router);
    RouterRates far = byRouter.get(to.ports.router);
    slot.bps()[forwardRow] =
        forward.join(
            from.ports.sum(near, RouterRates.OUT_BPS), to.ports.sum(far, RouterRates.IN_BPS));
    slot.bps()[reverseRow] =
        reverse.join(
            to.ports.sum(far, RouterRates.OUT_BPS), from.ports.sum(near, RouterRates.IN_BPS));
    from.note(near, () -> startMillis, slot.time().toEpochMilli());
    to.note(far, () -> startMillis, slot.time().toEpochMilli());
    if (from.saysDown(to) || to.saysDown(from)) {
      slot.downLinks().set(forwardRow);
      slot.downLinks().set(reverseRow);
    }
  }

  /** The readings in a slow poll of one of its routers. */
  List<SlowReading> readSlow(SlowRates slow, int forwardRow, int reverseRow) {
    boolean isFrom = slow.rates().router().equals(from.ports.router);
    PortGroup ports = (isFrom ? from : to).ports;
    (isFrom ? from : to)
        .note(slow.rates(), () -> ports.mean(slow.startMillis()), slow.latestMillis());
    Optional<SlowReading> received =
        ports
            .slowReading(slow, RouterRates.IN_BPS, isFrom ? reverseRow : forwardRow)
            .filter((isFrom ? reverse : forward)::admitsReceived);
    Optional<SlowReading> sent =
        ports
            .slowReading(slow, RouterRates.OUT_BPS, isFrom ? forwardRow : reverseRow)
            .filter((isFrom ? forward : reverse)::admitsSent);
    return Stream.concat(received.stream(), sent.stream()).toList();
  }
}
