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
import java.util.function.IntPredicate;
import java.util.stream.Stream;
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
 * @param passingGaps why recorded ports have no rate yet, where waiting longer would mend that
 */
public record Probe(
    RouterStatus status, String description, List<Line> interfaces, List<String> passingGaps) {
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

  /** Polls the routers until each has failed or given all that it can, or patience ends. */
  public static List<Probe> of(NetworkConfig network, Duration patience, Clock clock)
      throws IOException, InterruptedException {
    Map<String, List<PortPattern>> patterns = network.recordedPorts();
    try (Poller poller = new Poller(new Client(clock), INTERVAL, clock, NOPLogger.NOP_LOGGER)) {
      poller.reconfigure(
          network.polledRouters().stream().map(Probe::patient).toList(),
          WantedPorts.of(network).andThen(WantedPorts::andAllOthers));
      Map<String, RouterRates> latest = new HashMap<>();
      long endNanos = clock.monotonicNanos() + patience.toNanos();
      List<Probe> probes = List.of();
      for (boolean isDone = false; !isDone; ) {
        long nextNanos = clock.monotonicNanos() + INTERVAL.toNanos();
        poller.poll(DEADLINE).forEach(rates -> latest.put(rates.router(), rates));
        poller.takeSlowRates().forEach(slow -> latest.put(slow.rates().router(), slow.rates()));
        probes =
            poller.withDevices(
                all ->
                    all.entrySet().stream()
                        .map(
                            each ->
                                of(
                                    each.getValue(),
                                    latest.get(each.getKey()),
                                    patterns.getOrDefault(each.getKey(), List.of())))
                        .toList());
        boolean isLate = clock.monotonicNanos() >= endNanos;
        isDone =
            probes.stream()
                .allMatch(
                    probe ->
                        latest.containsKey(probe.status.router())
                            ? isLate || probe.isComplete()
                            : probe.status.state() == RouterStatus.State.DOWN);
        TimeUnit.NANOSECONDS.sleep(isDone ? 0 : nextNanos - clock.monotonicNanos());
      }
      List<CompletableFuture<Probe>> finished = new ArrayList<>();
      for (Probe probe : probes) {
        String name = probe.status.router();
        finished.add(
            poller.query(name, latest.containsKey(name) ? probe::describe : probe::explain));
      }
      return finished.stream().map(CompletableFuture::join).toList();
    }
  }

  /** The short interval must not shorten the default timeout. */
  private static Router patient(Router router) {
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
    return new Router(
        router.name(),
        patient,
        null,
        router.kind(),
        router.isOverloaded(),
        router.edge(),
        router.interfaces(),
        null,
        router.addressing());
  }

  private boolean isComplete() {
    boolean hasTraffic =
        interfaces.stream()
            .anyMatch(line -> !Boolean.FALSE.equals(line.isUp) && line.inBps + line.outBps > 0);
    return interfaces.isEmpty()
        || (hasTraffic && passingGaps.isEmpty() && !Double.isNaN(status.refreshSeconds()));
  }

  private CompletableFuture<Probe> describe(Session session) {
    return session
        .ask(Request.get(1).add(SYS_DESCR, 0))
        .handle(
            (reply, failure) ->
                reply != null && !reply.isError() && reply.next() ? reply.text() : "")
        .thenApply(text -> new Probe(status, text, interfaces, passingGaps));
  }

  private CompletableFuture<Probe> explain(Session session) {
    String cause =
        "an SNMP agent is there, but ignores this community: it is wrong, or not"
            + " allowed from this host or in this version";
    return session
        .ignoresCommunity()
        .thenApply(isIgnoring -> isIgnoring ? status.withProblems(cause, List.of()) : status)
        .thenApply(explained -> new Probe(explained, "", List.of(), List.of()));
  }

  /** On the client's thread. */
  private static Probe of(Device device, @Nullable RouterRates rates, List<PortPattern> wanted) {
    RouterStatus status = device.status();
    RecordedPorts ports = device.table.recorded();
    if (rates == null || ports == null) {
      return new Probe(status, "", List.of(), List.of());
    }
    BitSet recorded = new BitSet();
    wanted.forEach(pattern -> Port.matching(ports.ports(), pattern).forEach(recorded::set));
    // The table may have been walked again since the rates were taken.
    Block block = rates.ports().equals(ports.ports()) ? rates.block() : Block.blank(ports.layout());
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < ports.meters().size(); i++) {
      float up = block.get(i, RouterRates.UP);
      lines.add(
          new Line(
              ports.meters().get(i).index,
              ports.ports().get(i),
              recorded.get(i),
              Float.isNaN(up) ? null : up == 1,
              block.get(i, RouterRates.SPEED_BPS),
              block.get(i, RouterRates.IN_BPS),
              block.get(i, RouterRates.OUT_BPS),
              ports.meters().get(i).counters.bits()));
    }
    // The warnings of pace are left out: the probe's short interval is no fault of the router.
    IntPredicate isPassing = i -> ports.meters().get(i).hasPassingGap();
    List<String> lasting = device.gaps.explain(ports, isPassing.negate().and(recorded::get));
    return new Probe(
        status.withProblems(
            status.error(), Stream.concat(ports.problems().stream(), lasting.stream()).toList()),
        "",
        lines,
        device.gaps.explain(ports, isPassing.and(recorded::get)));
  }
}
