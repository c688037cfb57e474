package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.collector.rates.RouterRates;
import netkrige.daemon.demo.SteadyRouter;
import netkrige.network.Event;
import netkrige.storage.slot.EventBlocks;
import netkrige.storage.slot.LinkBlocks;
import netkrige.storage.slot.Slot;
import netkrige.testbed.Child;
import netkrige.testbed.Influxd;
import org.awaitility.Awaitility;

/**
 * Runs a whole daemon, and a collector with its estimator, through a seeded mix of faults that
 * overlap, while a cable goes down and up. Then it checks that nothing was lost.
 */
public final class FaultMix implements AutoCloseable {
  private static final Duration BETWEEN_FAULTS = Duration.ofMillis(1500);
  private static final int LONGEST_FAULT_TURNS = 4;
  private static final List<Duration> CLOCK_STEPS =
      List.of(
          Duration.ofDays(3800),
          Duration.ofDays(-3800),
          Duration.ofDays(1),
          Duration.ofHours(1),
          Duration.ofHours(-1),
          Duration.ofSeconds(3),
          Duration.ofSeconds(-8));

  /** The cable that goes down: as it is, renamed, and removed. */
  private static final List<String> SPARE_CABLES =
      List.of(
          ", {from: a, to: c, from_interface: e1, capacity: 10G}",
          ", {from: a, to: d, from_interface: e1, capacity: 10G}",
          "");

  private enum Fault {
    KILL,
    RELOAD,
    CLOCK_STEP,
    FULL_DISK,
    INFLUXDB_OUTAGE
  }

  private interface Repair {
    void run() throws IOException;
  }

  private record Pending(int turn, Repair repair) {}

  private final Random random;
  private final SteadyRouter router =
      new SteadyRouter(new SteadyRouter.Flow("e0", 2e8, 7e8), new SteadyRouter.Flow("e1", 0, 0));
  private final Influxd influxd;
  private final List<WatchedDaemon> daemons = new ArrayList<>();
  private final Map<String, Pending> repairs = new HashMap<>();
  private final Map<Fault, Integer> counts = new EnumMap<>(Fault.class);
  private final Instant start = Instant.now();
  private int turn;

  public FaultMix(Path folder, long seed) throws IOException {
    random = new Random(seed);
    influxd = new Influxd(folder);
    for (String role : List.of("all", "collector", "estimator")) {
      daemons.add(new WatchedDaemon(role, new Site(folder, yaml(role, SPARE_CABLES.get(0)))));
    }
  }

  private static String database(String role) {
    return role.equals("all") ? "whole" : "split";
  }

  private String yaml(String role, String spareCable) {
    return """
        interval: 1s
        credentials: {lab: {version: 2c, community: public}}
        routers: {a: {%s, interfaces: [e1]}, b: {}, c: {}, d: {}}
        links: [{from: a, to: b, from_interface: e0, capacity: 10G}, {from: b, to: c, capacity: 10G},
                {from: c, to: d, capacity: 10G}%s]
        influxdb: {url: '%s', database: %s, read_delay: 3s}
        """
        .formatted(router.yaml(), spareCable, influxd.url(), database(role));
  }

  /** Returns a report, or throws what was lost. */
  public String run(int faults) throws IOException, InterruptedException {
    Awaitility.await()
        .atMost(Child.PATIENCE)
        .until(() -> daemons.stream().allMatch(WatchedDaemon::isUp));
    List<Fault> round = new ArrayList<>();
    for (int done = 0; done < faults; turn++) {
      repairUntil(turn);
      if (turn % 3 == 0) {
        router.setUp("e1", turn % 12 == 9);
      }
      if (round.isEmpty()) {
        round.addAll(List.of(Fault.values()));
        Collections.shuffle(round, random);
      }
      if (cause(round.get(0), daemons.get(random.nextInt(daemons.size())))) {
        counts.merge(round.remove(0), 1, Integer::sum);
        done++;
      }
      Thread.sleep(BETWEEN_FAULTS.toMillis());
    }
    repairUntil(Integer.MAX_VALUE);
    router.setUp("e1", true);
    Instant calm = Instant.now().plusSeconds(5);
    for (WatchedDaemon daemon : daemons) {
      daemon.awaitCalm(calm);
    }
    StringBuilder report =
        new StringBuilder(counts + " in " + Duration.between(start, calm).toMinutes() + " min\n");
    for (WatchedDaemon daemon : daemons) {
      daemon.stop();
    }
    assertAll(daemons.stream().map(daemon -> () -> report.append(check(daemon, calm))));
    return report.toString();
  }

  /** False if it cannot be done now. */
  private boolean cause(Fault fault, WatchedDaemon daemon) throws IOException {
    String subject = fault + (fault == Fault.INFLUXDB_OUTAGE ? "" : daemon.role);
    int choice = random.nextInt(Integer.MAX_VALUE);
    Duration step = CLOCK_STEPS.get(choice % CLOCK_STEPS.size());
    // A JVM that has no handler yet dies of SIGHUP.
    boolean needsStarted =
        fault == Fault.RELOAD
            || fault == Fault.FULL_DISK
            || (fault == Fault.CLOCK_STEP && WatchedDaemon.isAheadLikeADowntime(step));
    if (repairs.containsKey(subject) || (needsStarted && !daemon.isUp())) {
      return false;
    }
    switch (fault) {
      case KILL -> daemon.killAndStart();
      case RELOAD ->
          daemon.reload(yaml(daemon.role, SPARE_CABLES.get(choice % SPARE_CABLES.size())));
      case CLOCK_STEP -> {
        daemon.setClockAhead(step);
        repairLater(subject, () -> daemon.setClockAhead(Duration.ZERO));
      }
      case FULL_DISK -> {
        daemon.setDiskFull(true);
        repairLater(subject, () -> daemon.setDiskFull(false));
      }
      case INFLUXDB_OUTAGE -> {
        if (choice % 2 == 0) {
          influxd.hang();
          repairLater(subject, influxd::resume);
        } else {
          influxd.close();
          repairLater(subject, influxd::restart);
        }
      }
    }
    return true;
  }

  private void repairLater(String subject, Repair repair) {
    repairs.put(subject, new Pending(turn + 1 + random.nextInt(LONGEST_FAULT_TURNS), repair));
  }

  private void repairUntil(int lastTurn) throws IOException {
    for (String subject : List.copyOf(repairs.keySet())) {
      if (repairs.get(subject).turn() <= lastTurn) {
        repairs.remove(subject).repair().run();
      }
    }
  }

  private String check(WatchedDaemon daemon, Instant calm)
      throws IOException, InterruptedException {
    String role = daemon.role;
    String measurement =
        role.equals("collector") ? RouterRates.MEASUREMENT : LinkBlocks.MEASUREMENT;
    StoredAndShipped data = new StoredAndShipped(daemon.site.stateDir(), influxd, database(role));
    Set<Instant> stored =
        data.slots(measurement).stream().map(Slot::end).collect(Collectors.toSet());
    Instant now = Instant.now();
    assertThat(daemon.served)
        .as(role + " served, and did not store")
        .filteredOn(end -> !stored.contains(end))
        .isEmpty();
    assertThat(stored)
        .as(role)
        .allMatch(end -> end.isAfter(start.minusSeconds(60)) && end.isBefore(now));
    assertThat(data.assertEqual(measurement, calm)).as(role).isNotEmpty();
    assertThat(influxd.series(database(role), "SELECT * FROM /.*/ WHERE time > now() LIMIT 1"))
        .isEmpty();
    assertThat(daemon.violations).as(role).isEmpty();
    assertThat(daemon.greenAnswers).as(role).hasPositiveValue();
    if (!role.equals("collector")) {
      data.assertEqual(EventBlocks.MEASUREMENT, calm);
      assertThat(data.events())
          .as(role)
          .isNotEmpty()
          .allSatisfy(points -> assertOneEnd(points, calm));
    }
    return "%s: %d slots stored, %d seen served, %d killed in memory on a full disk; %d events; health green %d times and red %d%n"
        .formatted(
            role,
            stored.size(),
            daemon.served.size(),
            daemon.slotsKilledInMemory,
            data.events().size(),
            daemon.greenAnswers.get(),
            daemon.redAnswers.get());
  }

  /** The last repair may itself begin a surge or a drop. */
  private static void assertOneEnd(List<Event> points, Instant calm) {
    Event first = points.get(0);
    boolean mayLast =
        first.type() != Event.Type.LINK_DOWN && first.start().isAfter(calm.minusSeconds(120));
    assertThat(points).filteredOn(point -> point.end() == null).hasSizeLessThan(2);
    assertThat(points)
        .filteredOn(point -> point.end() != null)
        .as("ends of " + first)
        .hasSizeBetween(mayLast ? 0 : 1, 1);
  }

  @Override
  public void close() throws IOException {
    daemons.forEach(WatchedDaemon::close);
    influxd.close();
    router.close();
  }
}
