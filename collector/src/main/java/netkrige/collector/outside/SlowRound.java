package netkrige.collector.outside;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The slow readings of a router's ports that end at about the same time. They are given together,
 * since a total of ports needs all of its members.
 */
record SlowRound(long latestEndMillis, long toleranceMillis) {
  /** One port's part. A direction may be NaN. */
  record PortMeans(long startMillis, long endMillis, double inBps, double outBps) {}

  /**
   * The oldest round; null if there is none, or if a port that was in the round before may still
   * join it, which it can for half a cadence.
   */
  static @Nullable SlowRound next(Collection<PortTrack> ports, long slotEndMillis) {
    List<CounterTrack> counters =
        ports.stream().flatMap(port -> Stream.of(port.in, port.out)).toList();
    Stretch first = null;
    long toleranceMillis = 0;
    for (CounterTrack counter : counters) {
      Stretch ready = counter.queue.peekSlow();
      if (ready != null && (first == null || ready.endMillis() < first.endMillis())) {
        first = ready;
        toleranceMillis = Math.min(ready.lengthMillis(), counter.cadenceMillis()) / 2;
      }
    }
    if (first == null) {
      return null;
    }
    long closesMillis = first.endMillis() + toleranceMillis;
    long latestEndMillis = first.endMillis();
    for (CounterTrack counter : counters) {
      Stretch ready = counter.queue.peekSlow();
      long lastEndMillis = Math.max(counter.queue.givenUntilMillis(), counter.firstMillis());
      if (ready != null && ready.endMillis() <= closesMillis) {
        latestEndMillis = Math.max(latestEndMillis, ready.endMillis());
      } else if (ready == null
          && slotEndMillis < closesMillis
          && Math.abs(lastEndMillis - first.startMillis()) <= toleranceMillis) {
        return null;
      }
    }
    return new SlowRound(latestEndMillis, toleranceMillis);
  }

  /** A port has one span, so a direction whose span is another is left for the next round. */
  @Nullable PortMeans take(PortTrack port) {
    Stretch in = member(port.in);
    Stretch out = member(port.out);
    if (in != null
        && out != null
        && Math.abs(in.lengthMillis() - out.lengthMillis()) > toleranceMillis) {
      out = null;
    }
    Stretch span = in != null ? in : out;
    return span == null
        ? null
        : new PortMeans(
            span.startMillis(), span.endMillis(), remove(port.in, in), remove(port.out, out));
  }

  private @Nullable Stretch member(CounterTrack counter) {
    Stretch ready = counter.queue.peekSlow();
    return ready != null && ready.endMillis() <= latestEndMillis ? ready : null;
  }

  private static double remove(CounterTrack counter, @Nullable Stretch member) {
    if (member == null) {
      return Double.NaN;
    }
    counter.queue.removeSlow();
    return member.bps();
  }
}
