package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SortedSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import netkrige.daemon.demo.SteadyRouter;
import netkrige.storage.slot.LinkBlocks;
import netkrige.storage.slot.Slot;
import netkrige.testbed.Child;
import netkrige.testbed.FakeTime;
import netkrige.testbed.Influxd;
import netkrige.testbed.Loopback;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The daemon as a process, with a clock that is wrong for longer than it can sit out. */
class WrongClockIT {
  private static final Duration YEARS = Duration.ofDays(3800);

  @TempDir Path folder;
  private SteadyRouter router;
  private Influxd influxd;
  private FakeTime time;
  private Site site;
  private StoredAndShipped data;

  @BeforeEach
  void start() throws IOException {
    router = new SteadyRouter(new SteadyRouter.Flow("e0", 2e8, 7e8));
    influxd = new Influxd(folder);
    time = new FakeTime(folder);
    site =
        new Site(
            folder,
            """
            interval: 1s
            credentials: {lab: {version: 2c, community: public}}
            routers: {a: {%s}, b: {transit: true}, c: {}}
            links: [{from: a, to: b, from_interface: e0, capacity: 10G}, {from: b, to: c, capacity: 10G}]
            influxdb: {url: '%s'}
            """
                .formatted(router.yaml(), influxd.url()));
    data = new StoredAndShipped(site.stateDir(), influxd, "netkrige");
  }

  @AfterEach
  void stop() throws IOException {
    influxd.close();
    router.close();
  }

  private int readiness() throws IOException, InterruptedException {
    return Loopback.get(site.port, "/readyz").statusCode();
  }

  private void awaitShipped(Child daemon) throws IOException {
    daemon.awaitUntil(() -> site.metric("netkrige_influxdb_waiting_points") == 0);
  }

  @Test
  void oneBootInTheFutureCostsNoHistoryAndNoPolling() throws Exception {
    SortedSet<Instant> real;
    try (Child daemon = site.start(time.environment())) {
      real = site.awaitSlots(daemon, 3);
    }
    time.setAhead(YEARS);
    try (Child daemon = site.start(time.environment())) {
      daemon.awaitUntil(() -> site.metric("netkrige_clock_paused") == 1);
      assertThat(site.awaitSlots(daemon, 3).first())
          .isAfter(Instant.now().plus(Duration.ofDays(3000)));
      assertThat(daemon.stop()).isZero();
    }
    time.setAhead(Duration.ZERO);
    try (Child daemon = site.start(time.environment())) {
      real.addAll(site.awaitSlots(daemon, 3));
      assertThat(real.last()).isBefore(Instant.now());
      assertThat(site.metric("netkrige_store_future_slots")).isGreaterThan(3);
      assertThat(daemon.stderr()).contains("the saved model is dated").doesNotContain("slots wait");
      awaitShipped(daemon);
    }
    assertThat(data.slots(LinkBlocks.MEASUREMENT)).extracting(Slot::end).containsAll(real);
    data.assertEqual(LinkBlocks.MEASUREMENT, real.last());
  }

  @Test
  void aLastingStepIsTakenAndAShortStepBackIsAPause() throws Exception {
    try (Child daemon = site.start(time.environment())) {
      site.awaitSlots(daemon, 1);
      time.setAhead(Duration.ofHours(1));
      daemon.awaitUntil(() -> !site.check("clock").get("ok").asBoolean());
      daemon.awaitUntil(() -> site.lastSlot().isAfter(Instant.now().plusSeconds(3000)));
      assertThat(site.metric("netkrige_missed_slots_total")).isBetween(3590.0, 3700.0);
      time.setAhead(Duration.ofHours(1).minusSeconds(10));
      daemon.awaitUntil(() -> readiness() == 503 && site.metric("netkrige_clock_paused") == 1);
      daemon.awaitUntil(() -> daemon.stderr().contains("the clock has stepped back"));
      Instant last = site.awaitSlots(daemon, 3).last();
      assertThat(readiness()).isEqualTo(200);
      awaitShipped(daemon);
      data.assertEqual(LinkBlocks.MEASUREMENT, last);
      assertThat(influxd.rows("netkrige", "SELECT out_bps FROM netkrige_interface"))
          .isNotEmpty()
          .allSatisfy(row -> assertThat(row.get(1).asDouble()).isBetween(7e8 / 2, 7e8 * 2));
      time.setAhead(Duration.ZERO);
      daemon.awaitUntil(() -> site.lastSlot().isBefore(Instant.now()));
    }
  }

  @Test
  void aDaemonWithOnlyASlowFileGoesOnAfterMinutesAndNotAfterAMonth() throws Exception {
    Files.writeString(site.folder.resolve("slow.csv"), "start,end,link,bps\n");
    site.configure(
        "interval: 1s\nrouters: {a: {}, b: {}}\nlinks: [{from: a, to: b, capacity: 10G}]\nslow: slow.csv");
    for (Duration ahead : List.of(Duration.ZERO, Duration.ofMinutes(10))) {
      time.setAhead(ahead);
      try (Child daemon = site.start(time.environment())) {
        site.awaitSlots(daemon, 2);
      }
    }
    time.setAhead(Duration.ofDays(30));
    try (Child daemon = site.start(time.environment())) {
      daemon.awaitUntil(() -> site.check("slots").get("detail").asText().startsWith("no readings"));
      assertThat(readiness()).isEqualTo(503);
    }
  }

  @Test
  void anEstimatorWhoseClockIsAheadInventsNothingAndMissesNothing() throws Exception {
    long first = Instant.now().getEpochSecond() - 30;
    influxd.write(
        "netkrige",
        LongStream.range(first, first + 600)
            .mapToObj(
                second ->
                    "netkrige_interface,router=a,interface=e0 in_bps=3e9,out_bps=5e9,up=t "
                        + second
                        + "000\n")
            .collect(Collectors.joining()));
    try (Child daemon = site.start(time.environment(), "--role", "estimator")) {
      site.awaitSlots(daemon, 1);
      time.setAhead(YEARS);
      daemon.awaitUntil(() -> daemon.stderr().contains("over a year old"));
      daemon.awaitUntil(() -> site.check("slots").get("detail").asText().startsWith("no readings"));
      time.setAhead(Duration.ZERO);
      Instant corrected = Instant.now();
      daemon.awaitUntil(() -> site.lastSlot().isAfter(corrected));
      awaitShipped(daemon);
    }
    assertThat(data.slots(LinkBlocks.MEASUREMENT))
        .extracting(slot -> slot.end().getEpochSecond())
        .allMatch(second -> second <= Instant.now().getEpochSecond())
        .containsAll(LongStream.range(first, first + 90).boxed().toList());
    assertThat(influxd.series("netkrige", "SELECT bps FROM netkrige_link WHERE time > now()"))
        .isEmpty();
  }
}
