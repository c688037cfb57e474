package netkrige.collector.influx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.storage.influx.Shipper;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.Store;
import netkrige.testbed.Child;
import netkrige.testbed.Influxd;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;

/** Reading the collectors' rates back from a real influxd, on a clock that the test moves. */
class RatesFollowerIT {
  private static final long START = Instant.parse("2026-03-01T00:00:00Z").getEpochSecond();
  private static final String NETWORK =
      """
      credentials: {c: {version: 2c, community: c}}
      routers:
        a: {address: 127.0.0.1, edge: ['xe-0/1/*']}
        "b'": {address: 127.0.0.2}
      links: [{from: a, to: "b'", from_interface: 'to b (core)', to_interface: e0, capacity: 10G}]
      """;

  @TempDir static Path folder;
  private static Influxd influxd;
  private final ManualClock clock = new ManualClock(Instant.ofEpochSecond(START));
  private String database;

  @BeforeAll
  static void startServer() throws IOException {
    influxd = new Influxd(folder);
  }

  @AfterAll
  static void stopServer() {
    influxd.close();
  }

  @BeforeEach
  void nameDatabase(TestInfo test) {
    database = test.getTestMethod().orElseThrow().getName();
  }

  private Config config() throws IOException {
    String yaml =
        NETWORK
            + "influxdb: {url: '%s', database: %s, read_delay: 20s}"
                .formatted(influxd.url(), database);
    return ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of());
  }

  private RatesFollower follower(Config config) {
    return new RatesFollower(
        config.storage().influxdb(), config.network(), config.interval(), Instant.EPOCH, clock);
  }

  private static List<RatesFollower.Rates> drain(RatesFollower follower) {
    return Stream.generate(follower::fetch)
        .takeWhile(slots -> !slots.isEmpty())
        .flatMap(List::stream)
        .toList();
  }

  private void writeRates(String router, String port, int firstSlot, int lastSlot)
      throws Exception {
    influxd.write(
        database,
        IntStream.rangeClosed(firstSlot, lastSlot)
            .mapToObj(
                i ->
                    "netkrige_interface,router=%s,interface=%s in_bps=%d,out_bps=1,up=t %d000"
                        .formatted(router, port, i, START + 10L * i))
            .collect(Collectors.joining("\n")));
  }

  private static Stream<Integer> routerCounts(List<RatesFollower.Rates> slots) {
    return slots.stream().map(slot -> slot.routers().size());
  }

  @Test
  void aLateShardIsDarkButABacklogIsWaitedFor() throws Exception {
    writeRates("a", "xe-0/1/0", 1, 12);
    writeRates("b'", "e0", 1, 3);
    influxd.write(database, "netkrige_link bps=1 " + (START + 20) + "000");
    try (RatesFollower follower = follower(config())) {
      clock.advance(Duration.ofSeconds(69));
      List<RatesFollower.Rates> slots = drain(follower);
      assertThat(routerCounts(slots)).containsExactly(2, 2, 2, 1);
      assertThat(slots)
          .extracting(RatesFollower.Rates::isNew)
          .containsExactly(false, false, true, true);

      writeRates("b'", "e0", 5, 5);
      clock.advance(Duration.ofSeconds(1));
      assertThat(routerCounts(drain(follower))).containsExactly(2);
      influxd.close();
      clock.advance(Duration.ofSeconds(40));
      assertThat(follower.fetch()).isEmpty();
      assertThat(follower.problem()).isNotNull();
      influxd.restart();
      clock.advance(Duration.ofSeconds(5));
      assertThat(drain(follower)).isEmpty();
      writeRates("b'", "e0", 6, 7);
      clock.advance(Duration.ofSeconds(3));
      assertThat(routerCounts(drain(follower))).containsExactly(2, 2);
      clock.advance(Duration.ofSeconds(30));
      assertThat(routerCounts(drain(follower))).containsExactly(1, 1, 1, 1, 1);
    }
  }

  @Test
  void aliasesOverlapsAndMissingPortsReachTheEstimator() throws Exception {
    Config config = config();
    List<Port> ports =
        List.of(
            new Port("et\\0", "", "to b (core)"),
            new Port("xe-0/1/0", "", ""),
            new Port("xe-0/1/1", "", "").countedByOthers(),
            new Port("lo", "", ""));
    PortNotes notes = new PortNotes(config.network());
    try (Store store = new Store(config.storage());
        Shipper shipper = new Shipper(config.storage().influxdb(), store, clock);
        RatesFollower follower = follower(config)) {
      for (int slot = 1; slot <= 3; slot++) {
        Block block = Block.blank(RouterRates.layout("a", ports));
        for (int port = 0; port < ports.size(); port++) {
          block.set(port, RouterRates.IN_BPS, slot == 2 && port == 2 ? Double.NaN : 10 + port);
        }
        List<Block> blocks =
            new ArrayList<>(notes.blocks(List.of(new RouterRates("a", ports, block, slot != 3))));
        blocks.add(block);
        store.appendInBatch(new Slot(Instant.ofEpochSecond(START + 10L * slot), blocks));
      }
      store.flush();
      shipper.start();
      await().atMost(Child.PATIENCE).until(() -> store.status().waitingPoints() == 0);
      clock.advance(Duration.ofSeconds(50));
      List<RouterRates> read = drain(follower).stream().map(slot -> slot.routers().get(0)).toList();
      assertThat(read).extracting(RouterRates::hasAllPorts).containsExactly(true, true, false);
      RouterRates second = read.get(1);
      assertThat(second.ports())
          .extracting(Port::name)
          .containsExactly("et_0", "xe-0/1/0", "xe-0/1/1");
      assertThat(second.ports())
          .extracting(Port::isCountedByOthers)
          .containsExactly(false, false, true);
      assertThat(second.block().get(Port.find(second.ports(), "to b (core)"), RouterRates.IN_BPS))
          .isEqualTo(10);
      assertThat(second.block().get(2, RouterRates.IN_BPS)).isNaN();
    }
  }

  @Test
  void aCollectorsSlowReadingsComeBackWithTheirSpans() throws Exception {
    writeRates("a", "xe-0/1/0", 1, 4);
    influxd.write(
        database,
        "netkrige_interface,router=b',interface=e0 in_bps=7,out_bps=9,up=f,span_seconds=300.5,age_seconds=9.25 "
            + (START + 20)
            + "000");
    try (RatesFollower follower = follower(config())) {
      clock.advance(Duration.ofSeconds(60));
      List<RatesFollower.Rates> slots = drain(follower);
      assertThat(routerCounts(slots)).containsExactly(1, 1, 1, 1);
      assertThat(slots).extracting(slot -> slot.slowRouters().size()).containsExactly(0, 1, 0, 0);
      SlowRates slow = slots.get(1).slowRouters().get(0);
      assertThat(slow.rates().block().values()).startsWith(7, 9, 0);
      assertThat(slow.endMillis()).containsExactly(1000 * START + 10_750);
      assertThat(slow.startMillis()).containsExactly(1000 * START + 10_750 - 300_500);
    }
  }
}
