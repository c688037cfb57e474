package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import netkrige.collector.rates.RouterRates;
import netkrige.daemon.demo.SteadyRouter;
import netkrige.network.series.Field;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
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

  /** Every number of every point, up to a time. */
  private void assertStoredEqualsShipped(Instant until) throws Exception {
    Map<String, Float> stored = new TreeMap<>();
    Map<String, Float> shipped = new TreeMap<>();
    try (StoreReader store = StoreReader.open(site.stateDir())) {
      for (String measurement : List.of(LinkBlocks.MEASUREMENT, RouterRates.MEASUREMENT)) {
        for (Slot slot : store.slots(measurement, 0, until.getEpochSecond())) {
          slot.blocks().forEach(block -> noteNumbers(block, slot.end(), stored));
        }
        for (JsonNode series :
            influxd.series(
                "netkrige",
                "SELECT * FROM " + measurement + " WHERE time <= '" + until + "' GROUP BY *")) {
          String name = series.at("/tags/link").asText(series.at("/tags/router").asText());
          for (JsonNode row : series.get("values")) {
            for (int i = 1; i < row.size(); i++) {
              String field = series.get("columns").get(i).asText();
              // The shipper derives this one, so the store lacks it.
              if (row.get(i).isNumber() && !field.equals("estimated")) {
                shipped.put(name + " " + field + " " + row.get(0), row.get(i).floatValue());
              }
            }
          }
        }
      }
    }
    assertThat(stored.keySet())
        .anyMatch(key -> key.startsWith("b->c bps"))
        .anyMatch(key -> key.startsWith("a out_bps"));
    assertThat(shipped).isEqualTo(stored);
  }

  private static void noteNumbers(Block block, Instant end, Map<String, Float> numbers) {
    Layout layout = block.layout();
    for (int series = 0; series < layout.series().size(); series++) {
      for (int i = 0; i < layout.fields().size(); i++) {
        if (layout.fields().get(i).type() == Field.ValueType.NUMBER
            && Float.isFinite(block.get(series, i))) {
          numbers.put(
              layout.series().get(series).get(0)
                  + " "
                  + layout.fields().get(i).name()
                  + " "
                  + end.toEpochMilli(),
              block.get(series, i));
        }
      }
    }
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

  /**
   * A limit on the size of files fails the store's writes as a full disk does, and needs no root.
   */
  @Test
  void aFullDiskIsReportedAndLosesNoSlot() throws Exception {
    try (Child daemon = site.start()) {
      site.awaitSlots(daemon, 1);
      limitFiles(daemon, "16000");
      daemon.awaitUntil(() -> site.metric("netkrige_store_up") == 0);
      SortedSet<Instant> during = site.awaitSlots(daemon, 3);
      daemon.awaitUntil(() -> site.links().get(2).get("bps").isNumber());
      assertThat(daemon.stderr()).containsOnlyOnce("cannot write to the local store");
      limitFiles(daemon, "unlimited");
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

  private void limitFiles(Child daemon, String bytes) throws IOException {
    assertThat(
            new Child(
                    folder,
                    Map.of(),
                    "prlimit",
                    "--pid",
                    "" + daemon.pid(),
                    "--fsize=" + bytes + ":")
                .exitStatus())
        .isZero();
  }

  @Test
  void theGridGoesOnAfterTheClockStepsEitherWay() throws Exception {
    Path offset = Files.writeString(folder.resolve("offset"), "+0");
    Map<String, String> faked =
        Map.of(
            "LD_PRELOAD", "/usr/$LIB/faketime/libfaketimeMT.so.1",
            "FAKETIME_TIMESTAMP_FILE", offset.toString(),
            "FAKETIME_CACHE_DURATION", "1",
            "FAKETIME_DONT_FAKE_MONOTONIC", "1",
            "FAKETIME_FORCE_MONOTONIC_FIX", "0");
    try (Child daemon = site.start(faked)) {
      site.awaitSlots(daemon, 1);
      Files.move(
          Files.writeString(folder.resolve("next"), "+3600"),
          offset,
          StandardCopyOption.ATOMIC_MOVE);
      daemon.awaitUntil(() -> site.lastSlot().isAfter(Instant.now().plusSeconds(3000)));
      Files.move(
          Files.writeString(folder.resolve("next"), "+3594"),
          offset,
          StandardCopyOption.ATOMIC_MOVE);
      daemon.awaitUntil(() -> daemon.stderr().contains("the clock has stepped back"));
      Instant last = site.awaitSlots(daemon, 3).last();
      daemon.awaitUntil(() -> site.metric("netkrige_influxdb_waiting_points") == 0);
      assertStoredEqualsShipped(last);
      assertThat(influxd.rows("netkrige", "SELECT out_bps FROM netkrige_interface"))
          .isNotEmpty()
          .allSatisfy(row -> assertThat(row.get(1).asDouble()).isBetween(7e8 / 2, 7e8 * 2));
    }
  }
}
