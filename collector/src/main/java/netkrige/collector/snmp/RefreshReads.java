package netkrige.collector.snmp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import netkrige.collector.rates.Counter;
import netkrige.collector.rates.RefreshPeriod;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;
import org.jspecify.annotations.Nullable;

/**
 * Measures the refresh periods of the ports that are due, by reading one counter of each in quick
 * succession. One request at a time holds them all, so the others wait for a place. Fresh counters
 * show themselves at once, so half of the places are kept for ports that have not had that chance.
 */
final class RefreshReads {
  private static final int MAX_PLACES = 32;

  /** The most that a 64-bit counter with a long index takes in a reply. */
  private static final int VALUE_BYTES = 32;

  private record Watched(MibColumn column, RefreshPeriod period) {}

  private final Client client;
  private final Session session;
  private final Duration interval;
  private final Map<PortMeter, Watched> watched = new LinkedHashMap<>();
  private List<PortMeter> linksFirst = List.of();
  private boolean isReading;
  private boolean isAnySettled;

  RefreshReads(Client client, Session session, Duration interval) {
    this.client = client;
    this.session = session;
    this.interval = interval;
  }

  void measure(RecordedPorts ports) {
    linksFirst = ports.linksFirst();
    if (!isReading) {
      isReading = true;
      client.after(Duration.ZERO, this::read);
    }
  }

  void abandon() {
    linksFirst = List.of();
    watched.clear();
  }

  void restart(PortMeter port) {
    watched.remove(port);
  }

  boolean isWatching(PortMeter port) {
    return watched.containsKey(port);
  }

  boolean hasSeenLargeMoves(PortMeter port) {
    Watched running = watched.get(port);
    return running != null && running.period().areMovesLarge();
  }

  /** Two jumps are enough to go on, unless other ports show that the router has fresh counters. */
  double secondsOf(PortMeter port, boolean isAnyFresh) {
    Watched running = Float.isNaN(port.refresh.measuredSeconds) ? watched.get(port) : null;
    if (running == null) {
      return port.refresh.measuredSeconds;
    }
    return isAnyFresh ? running.period().seconds() : running.period().likelySeconds();
  }

  private void read() {
    fillPlaces();
    isReading = !watched.isEmpty();
    if (!isReading) {
      return;
    }
    Map<PortMeter, Watched> asked = new LinkedHashMap<>();
    watched.entrySet().stream()
        .limit(places())
        .forEach(each -> asked.put(each.getKey(), each.getValue()));
    Request request = Request.get(asked.size());
    asked.forEach((port, each) -> request.add(each.column().oid, port.index));
    var unused =
        session
            .ask(request)
            .whenComplete(
                (reply, failure) -> {
                  if (reply == null || reply.isError()) {
                    // The next cycle starts afresh, with what it has learned of the agent.
                    watched.clear();
                    isReading = false;
                  } else {
                    take(asked, reply);
                    client.after(pause(), this::read);
                  }
                });
  }

  private int places() {
    return Math.min(Math.min(MAX_PLACES, session.maxOids()), session.roomBytes() / VALUE_BYTES);
  }

  private void fillPlaces() {
    int places = places();
    List<PortMeter> waiting = new ArrayList<>();
    for (PortMeter port : linksFirst) {
      if (port.refresh.isDue && !watched.containsKey(port) && busierColumn(port) != null) {
        waiting.add(port);
      }
    }
    if (waiting.stream().anyMatch(port -> !port.refresh.isScreened)) {
      List.copyOf(watched.keySet()).stream()
          .filter(port -> port.refresh.isScreened)
          .skip(places / 2)
          .forEach(watched::remove);
    }
    waiting.sort(Comparator.comparing(port -> port.refresh.isScreened));
    for (PortMeter port : waiting) {
      MibColumn column = busierColumn(port);
      if (watched.size() < places && column != null) {
        watched.put(port, new Watched(column, new RefreshPeriod(interval)));
      }
    }
  }

  /** Before there are rates, the counter that has counted more stands in for the busier. */
  private static @Nullable MibColumn busierColumn(PortMeter port) {
    Counter in = port.counters.lastOctets(0);
    Counter out = port.counters.lastOctets(1);
    if (in == null || out == null) {
      return in == null && out == null ? null : port.counters.octetColumn(in == null ? 1 : 0);
    }
    int order = Double.compare(in.lastMovePerSecond(), out.lastMovePerSecond());
    order = order == 0 ? Long.compareUnsigned(in.count(), out.count()) : order;
    return port.counters.octetColumn(order >= 0 ? 0 : 1);
  }

  /** A counter that the agent lacks counts as still. Those that a short reply left out wait. */
  private void take(Map<PortMeter, Watched> asked, Reply reply) {
    for (Map.Entry<PortMeter, Watched> each : asked.entrySet()) {
      if (!reply.next()) {
        break;
      }
      RefreshPeriod period = each.getValue().period();
      boolean isThere =
          reply.isAt(each.getValue().column().oid, each.getKey().index) && reply.bits() != 0;
      period.observe(isThere ? reply.number() : period.count(), reply.atNanos());
    }
    boolean areOthersWaiting = asked.size() == places();
    watched.entrySet().removeIf(each -> settle(each.getKey(), each.getValue()));
    if (isAnySettled || areOthersWaiting) {
      watched.entrySet().removeIf(each -> giveUpIfIdle(each.getKey(), each.getValue().period()));
    }
  }

  private boolean settle(PortMeter port, Watched running) {
    RefreshPeriod period = running.period();
    PortRefresh refresh = port.refresh;
    refresh.isScreened |= period.hasPassedFirstReadings() || period.isSettled();
    if (!period.isSettled()) {
      return false;
    }
    if (port.counters.looksCached()
        && (period.isFresh() || (period.seconds() > 0 && !refresh.isLonger(period.seconds())))) {
      port.counters.forEach(Counter::ruleOutCache);
    }
    // Uneven moves do not disprove a cache that has been seen: its traffic may come in bursts.
    if (period.isFresh()
        || period.seconds() > 0
        || (period.seconds() == 0 && Float.isNaN(refresh.measuredSeconds))) {
      refresh.measuredSeconds = (float) period.seconds();
      isAnySettled = true;
    }
    if (period.isFresh()) {
      refresh.wakeOctetsPerSecond = Float.POSITIVE_INFINITY;
      if (port.speedBps() == 0) {
        // Nothing else shows that a 32-bit counter is too fast for the interval.
        port.counters.noteTrueRate(running.column(), period.slowestPerSecond());
      }
    }
    refresh.isDue = false;
    return true;
  }

  /** If the port is not idle after all, its polls will show that. */
  private static boolean giveUpIfIdle(PortMeter port, RefreshPeriod period) {
    boolean isIdle =
        period.hasPassedFirstReadings()
            && !period.areMovesLarge()
            && port.counters.lastMoveOctetsPerSecond() <= RefreshPeriod.BUSY_OCTETS_PER_SECOND;
    port.refresh.isDue &= !isIdle;
    return isIdle;
  }

  private Duration pause() {
    return watched.values().stream()
        .map(each -> each.period().pause())
        .min(Comparator.naturalOrder())
        .orElse(Duration.ZERO);
  }
}
