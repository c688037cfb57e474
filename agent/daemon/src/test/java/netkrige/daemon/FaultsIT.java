package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import netkrige.collector.rates.RouterRates;
import netkrige.daemon.demo.SteadyRouter;
import netkrige.storage.slot.LinkBlocks;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.StoreReader;
import netkrige.testbed.Child;
import netkrige.testbed.Influxd;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The daemon as a process, while what it depends on fails. */
class FaultsIT {
  @TempDir Path folder;
  private SteadyRouter router;
  private Influxd influxd;
  private Site site;

  @BeforeEach
  void start() throws IOException {
    router = new SteadyRouter(new SteadyRouter.Flow("e0", 2e8, 7e8));
    influxd = new Influxd(folder);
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
  }

  @AfterEach
  void stop() throws IOException {
    influxd.close();
    router.close();
  }

  @Test
  void everyStoredSlotArrivesAfterTwentyKills() throws Exception {
    Random random = new Random(6);
    Set<Instant> shown = new TreeSet<>();
    influxd.close();
    for (int kill = 0; kill < 20; kill++) {
      // The last kills also hit the shipper, at work on the backlog.
      if (kill == 14) {
        influxd.restart();
      }
      try (Child daemon = site.start()) {
        if (kill % 3 != 2) {
          shown.addAll(site.awaitSlots(daemon, kill % 3));
        }
        Thread.sleep(random.nextInt(kill % 3 == 2 ? 2000 : 1000));
      }
    }
    try (Child daemon = site.start()) {
      daemon.awaitUntil(
          () -> site.lastSlot() != null && site.metric("netkrige_influxdb_waiting_points") == 0);
      Child second = site.start();
      assertThat(second.exitStatus()).isEqualTo(2);
      assertThat(second.stderr()).contains("another netkrige is using this state directory");
      assertThat(daemon.stderr()).doesNotContain("damaged");
    }
    try (StoreReader store = StoreReader.open(site.stateDir())) {
      assertThat(store.slots(LinkBlocks.MEASUREMENT, 0, Integer.MAX_VALUE))
          .extracting(Slot::end)
          .containsAll(shown)
          .hasSizeGreaterThan(20);
    }
    assertStoredEqualsShipped(Collections.max(shown));
  }

  private void assertStoredEqualsShipped(Instant until) throws Exception {
    StoredAndShipped data = new StoredAndShipped(site.stateDir(), influxd, "netkrige");
    assertThat(data.assertEqual(LinkBlocks.MEASUREMENT, until))
        .anyMatch(name -> name.startsWith("bps {dst=c, link=b->c"));
    assertThat(data.assertEqual(RouterRates.MEASUREMENT, until))
        .anyMatch(name -> name.startsWith("out_bps"));
  }

  @Test
  void aHungInfluxDbHoldsUpNothing() throws Exception {
    try (Child daemon = site.start()) {
      daemon.awaitUntil(
          () -> site.metric("netkrige_influxdb_points_total{outcome=\"written\"}") > 0);
      influxd.hang();
      SortedSet<Instant> during = site.awaitSlots(daemon, 4);
      // A slot that waited for InfluxDB would take the write's whole timeout of 20 s.
      assertThat(Duration.between(during.first(), during.last()))
          .isLessThan(Duration.ofSeconds(20));
      assertThat(site.metric("netkrige_influxdb_waiting_points")).isPositive();
      influxd.resume();
      daemon.awaitUntil(() -> site.metric("netkrige_influxdb_waiting_points") == 0);
      assertStoredEqualsShipped(during.last());
      influxd.hang();
      site.awaitSlots(daemon, 1);
      assertThat(daemon.stop()).isZero();
    }
  }

  @Test
  void aFullDiskIsReportedAndLosesNoSlot() throws Exception {
    try (Child daemon = site.start()) {
      site.awaitSlots(daemon, 1);
      daemon.limitFiles("16000");
      daemon.awaitUntil(() -> site.metric("netkrige_store_up") == 0);
      SortedSet<Instant> during = site.awaitSlots(daemon, 3);
      daemon.awaitUntil(() -> site.links().get(2).get("bps").isNumber());
      assertThat(daemon.stderr()).containsOnlyOnce("cannot write to the local store");
      daemon.limitFiles("unlimited");
      daemon.awaitUntil(
          () ->
              site.metric("netkrige_store_up") == 1
                  && site.metric("netkrige_influxdb_waiting_points") == 0);
      site.awaitSlots(daemon, 1);
      try (StoreReader store = StoreReader.open(site.stateDir())) {
        assertThat(store.slots(LinkBlocks.MEASUREMENT, 0, Integer.MAX_VALUE))
            .extracting(Slot::end)
            .containsAll(during);
      }
      assertStoredEqualsShipped(during.last());
    }
  }
}
