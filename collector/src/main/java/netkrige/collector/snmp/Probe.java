package netkrige.collector.snmp;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import netkrige.network.time.Clock;
import netkrige.storage.slot.Block;
import org.jspecify.annotations.Nullable;
import org.slf4j.helpers.NOPLogger;

/**
 * What one router says right now.
 *
 * @param description its sysDescr; empty if it gave none
 * @param interfaces all that it has, recorded or not
 */
public record Probe(RouterStatus status, String description, List<Line> interfaces) {
  private static final Duration INTERVAL = Duration.ofSeconds(2);
  private static final Duration TIMEOUT = Duration.ofSeconds(2);
  private static final Duration DEADLINE = Duration.ofMillis(4500);
  private static final Oid SYS_DESCR = Oid.of("1.3.6.1.2.1.1.1");

  /**
   * One interface. Numbers that are unknown are NaN.
   *
   * @param counterBits 32 or 64; 0 if it has no counters
   */
  public record Line(
      long index,
      Port port,
      boolean isRecorded,
      @Nullable Boolean isUp,
      double speedBps,
      double inBps,
      double outBps,
      int counterBits) {}

  /** Polls the routers until each has failed or shown its refresh period, or patience ends. */
  public static List<Probe> of(NetworkConfig network, Duration patience, Clock clock)
      throws IOException, InterruptedException {
    List<Router> everyPort = network.polledRouters().stream().map(Probe::withEveryPort).toList();
    NetworkConfig probed = new NetworkConfig(everyPort, List.of(), List.of(), network.routing());
    try (Poller poller =
        new Poller(new Client(clock), probed, INTERVAL, clock, NOPLogger.NOP_LOGGER)) {
      Map<String, RouterRates> latest = new HashMap<>();
      long endNanos = clock.monotonicNanos() + patience.toNanos();
      for (boolean isDone = false; !isDone; ) {
        long nextNanos = clock.monotonicNanos() + INTERVAL.toNanos();
        poller.poll(DEADLINE).forEach(rates -> latest.put(rates.router(), rates));
        poller.takeSlowRates().forEach(slow -> latest.put(slow.rates().router(), slow.rates()));
        boolean isLate = clock.monotonicNanos() >= endNanos;
        isDone =
            poller.statuses().stream()
                .allMatch(each -> isKnown(each, latest.get(each.router()), isLate));
        TimeUnit.NANOSECONDS.sleep(isDone ? 0 : nextNanos - clock.monotonicNanos());
      }
      Map<String, List<PortPattern>> patterns = network.recordedPorts();
      List<CompletableFuture<Probe>> probes = new ArrayList<>();
      for (RouterStatus status : poller.statuses()) {
        String name = status.router();
        List<PortPattern> wanted = patterns.getOrDefault(name, List.of());
        RouterRates rates = latest.get(name);
        List<PortMeter> meters =
            poller.withDevices(all -> Objects.requireNonNull(all.get(name)).meters());
        probes.add(
            rates == null
                ? poller.query(name, session -> explain(status, session))
                : poller
                    .query(name, Probe::describe)
                    .thenApply(text -> of(status, text, rates, meters, wanted)));
      }
      return probes.stream().map(CompletableFuture::join).toList();
    }
  }

  /** The short interval must not shorten the default timeout. */
  private static Router withEveryPort(Router router) {
    SnmpAgent agent = Objects.requireNonNull(router.agent());
    Duration timeout = Objects.requireNonNullElse(agent.timeout(), TIMEOUT);
    SnmpAgent patient =
        new SnmpAgent(
            agent.address(),
            agent.credentialsName(),
            agent.credentials(),
            null,
            timeout,
            agent.retries(),
            agent.maxOids(),
            agent.counterRefresh(),
            Set.of());
    List<PortPattern> all = List.of(new PortPattern("*"));
    return new Router(
        router.name(), patient, null, false, List.of(), all, null, router.addressing());
  }

  private static boolean isKnown(RouterStatus status, @Nullable RouterRates rates, boolean isLate) {
    if (rates == null) {
      return status.state() == RouterStatus.State.DOWN;
    }
    boolean hasRates =
        IntStream.range(0, rates.ports().size())
            .filter(i -> rates.block().get(i, RouterRates.UP) != 0)
            .anyMatch(
                i ->
                    rates.block().get(i, RouterRates.IN_BPS) > 0
                        || rates.block().get(i, RouterRates.OUT_BPS) > 0);
    return isLate
        || rates.ports().isEmpty()
        || (hasRates && !Double.isNaN(status.refreshSeconds()));
  }

  private static CompletableFuture<String> describe(Session session) {
    return session
        .ask(Request.get(1).add(SYS_DESCR, 0))
        .handle(
            (reply, failure) ->
                reply != null && !reply.isError() && reply.next() ? reply.text() : "");
  }

  private static CompletableFuture<Probe> explain(RouterStatus status, Session session) {
    String cause =
        "an SNMP agent is there, but ignores this community: it is wrong, or not"
            + " allowed from this host or in this version";
    return session
        .ignoresCommunity()
        .thenApply(isIgnoring -> isIgnoring ? status.withProblems(cause, List.of()) : status)
        .thenApply(explained -> new Probe(explained, "", List.of()));
  }

  private static Probe of(
      RouterStatus status,
      String description,
      RouterRates rates,
      List<PortMeter> meters,
      List<PortPattern> wanted) {
    List<String> warnings = new ArrayList<>(status.warnings());
    BitSet recorded = RecordedPorts.match(wanted, rates.ports(), warnings);
    List<Line> lines = new ArrayList<>();
    Block block = rates.block();
    for (int i = 0; i < Math.min(meters.size(), rates.ports().size()); i++) {
      float up = block.get(i, RouterRates.UP);
      lines.add(
          new Line(
              meters.get(i).index,
              rates.ports().get(i),
              recorded.get(i),
              Float.isNaN(up) ? null : up == 1,
              block.get(i, RouterRates.SPEED_BPS),
              block.get(i, RouterRates.IN_BPS),
              block.get(i, RouterRates.OUT_BPS),
              meters.get(i).counterBits()));
    }
    // A large table takes longer than the probe's interval, which is no fault of the router.
    warnings.removeAll(DeviceHealth.OF_PACE);
    return new Probe(
        status.withProblems(null, warnings.stream().distinct().toList()), description, lines);
  }
}
