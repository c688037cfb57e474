package netkrige.collector.snmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.collector.snmp.protocol.Clients;
import netkrige.collector.snmp.protocol.Session;
import org.slf4j.LoggerFactory;

/** Runs slots in small steps of the clock, so that the agent's replies can take their time. */
abstract class SlowRig extends PollerRig {
  static final Duration LOST = Duration.ofDays(365);
  private static final Duration STEP = Duration.ofMillis(250);
  private static final int STEPS_TO_DEADLINE = 28;

  /** One port's inward rate, with times in seconds from the start. */
  record Mean(double knownAt, double start, double end, double bps) {}

  private record Known<T>(double slot, long zeroMillis, T rates) {}

  private long zeroMillis = clock.wallMillis();
  private final List<Known<RouterRates>> fast = new ArrayList<>();
  private final List<Known<SlowRates>> slow = new ArrayList<>();
  private Session session;

  /** The longest that a slot has waited for the router. */
  double longestWaitSeconds;

  /** Time passes in steps here. */
  @Override
  void letPass(Duration timeout) {}

  /** Polls router r, whose port "up" is a link's, with the default timeout. */
  void launch(String routerKeys) throws Exception {
    launch("127.0.0.1", "version: 2c, community: x", routerKeys);
  }

  void launch(String host, String credentials, String routerKeys) throws Exception {
    String yaml =
        """
        credentials: {c: {%s}}
        routers:
          r: {address: '%s:%d', %s}
          far: {}
        links: [{from: r, to: far, from_interface: up, capacity: 10G}]
        """
            .formatted(credentials, host, agent.port(), routerKeys);
    poller =
        new Poller(client, network(yaml), INTERVAL, clock, LoggerFactory.getLogger(Poller.class));
    session = poller.withDevices(all -> Objects.requireNonNull(all.get("r")).session);
    slot();
  }

  /** Runs the slots up to and including the one at a time. */
  void runUntil(double endSeconds) throws Exception {
    while (seconds() < endSeconds) {
      step();
      if (clock.monotonicNanos() % INTERVAL.toNanos() == 0) {
        slot();
      }
    }
  }

  private void slot() throws Exception {
    double tick = seconds();
    poller.takeSlowRates().forEach(rates -> slow.add(new Known<>(tick, zeroOf(rates), rates)));
    CompletableFuture<Void> awaited = poller.openSlot();
    exchange();
    for (int steps = 0; steps < STEPS_TO_DEADLINE && !awaited.isDone(); steps++) {
      step();
    }
    longestWaitSeconds = Math.max(longestWaitSeconds, seconds() - tick);
    poller.closeSlot().forEach(rates -> fast.add(new Known<>(tick, zeroMillis, rates)));
  }

  /** The client must see the time pass before a reply, or it would take itself to have paused. */
  private void step() throws Exception {
    clock.advance(STEP);
    exchange();
    if (agent.sendDue()) {
      exchange();
    }
  }

  /** Returns once the agent has seen every request, and the client every reply that was sent. */
  private void exchange() throws Exception {
    int before;
    do {
      before = agent.handled.get();
      Clients.awaitQuiet(client, () -> session.requests() == agent.handled.get());
    } while (agent.handled.get() != before);
  }

  void stepWall(Duration step) {
    clock.stepWall(step);
    zeroMillis += step.toMillis();
  }

  /** A reading that ended before a step of whole hours bears the old time. */
  private long zeroOf(SlowRates rates) {
    double aheadMillis = rates.latestMillis() - zeroMillis - 1000 * seconds();
    return zeroMillis + 3_600_000 * Math.round(aheadMillis / 3_600_000);
  }

  /** The slow means of a field, and the ordinary rates as means over their slots. */
  List<Mean> allMeans(String port, int field) {
    List<Mean> means = slowMeans(port, field);
    for (Known<RouterRates> known : fast) {
      Double bps = values(known.rates(), field).get(port);
      if (bps != null) {
        means.add(new Mean(known.slot(), known.slot() - 10, known.slot(), bps));
      }
    }
    return means;
  }

  List<Mean> slowMeans(String port) {
    return slowMeans(port, RouterRates.IN_BPS);
  }

  private List<Mean> slowMeans(String port, int field) {
    List<Mean> means = new ArrayList<>();
    for (Known<SlowRates> known : slow) {
      SlowRates rates = known.rates();
      int i = Port.find(rates.rates().ports(), port);
      double bps = i < 0 ? Double.NaN : rates.rates().block().get(i, field);
      if (!Double.isNaN(bps)) {
        means.add(
            new Mean(
                known.slot(),
                (rates.startMillis()[i] - known.zeroMillis()) / 1000.0,
                (rates.endMillis()[i] - known.zeroMillis()) / 1000.0,
                bps));
      }
    }
    return means;
  }

  /** The slots in which a port had an ordinary rate. */
  List<Double> fastSlots(String port) {
    return fast.stream()
        .filter(known -> values(known.rates(), RouterRates.IN_BPS).containsKey(port))
        .map(Known::slot)
        .toList();
  }

  static void assertNoGaps(List<Mean> means) {
    assertThat(means).hasSizeGreaterThan(1);
    for (int i = 1; i < means.size(); i++) {
      assertThat(means.get(i).start()).isCloseTo(means.get(i - 1).end(), within(1e-6));
    }
  }

  List<String> loggedWarnings() {
    return log().lines().filter(line -> line.contains("WARN")).toList();
  }
}
