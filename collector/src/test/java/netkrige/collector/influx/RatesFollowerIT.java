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
import java.util.stream.LongStream;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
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

/**
 * Reading rates and Telegraf's counters back from a real influxd, on a clock that the test moves.
 */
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

  private Config config(String interval, String telegraf) throws IOException {
    String yaml =
        NETWORK
            + "interval: %s\ninfluxdb: {url: '%s', database: %s, read_delay: 20s%s}"
                .formatted(
                    interval,
                    influxd.url(),
                    database,
                    telegraf == null ? "" : ", telegraf: {database: " + database + telegraf + "}");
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
    try (RatesFollower follower = follower(config("10s", null))) {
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
  void aliasesAndMissingPortsReachTheEstimator() throws Exception {
    Config config = config("10s", null);
    List<Port> ports =
        List.of(
            new Port("et\\0", "", "to b (core)"),
            new Port("xe-0/1/0", "", ""),
            new Port("xe-0/1/1", "", ""),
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
      assertThat(second.block().get(Port.find(second.ports(), "to b (core)"), RouterRates.IN_BPS))
          .isEqualTo(10);
      assertThat(second.block().get(2, RouterRates.IN_BPS)).isNaN();
    }
  }

  /** The inward rates that come of readings, one every so many seconds from 3 s after the start. */
  private List<Float> ratesOf(Config config, String format, int everySeconds, long[] counts)
      throws Exception {
    influxd.write(
        database,
        IntStream.range(0, counts.length)
            .filter(i -> counts[i] >= 0)
            .mapToObj(
                i ->
                    format.formatted(counts[i])
                        + " "
                        + (START + 3 + (long) everySeconds * i)
                        + "000")
            .collect(Collectors.joining("\n")));
    clock.advance(Duration.ofSeconds(20 + (long) everySeconds * (counts.length - 1)));
    try (RatesFollower follower = follower(config)) {
      List<RatesFollower.Rates> slots = drain(follower);
      assertThat(follower.problem()).isNull();
      return slots.stream()
          .map(
              slot ->
                  slot.routers().isEmpty()
                      ? Float.NaN
                      : slot.routers().get(0).block().get(0, RouterRates.IN_BPS))
          .toList();
    }
  }

  @Test
  void countersPastTwoToThe53AreExactAndAResetIsAGap() throws Exception {
    long high = (1L << 62) + 1;
    long[] counts = {
      high, high + 10, high + 20, high + 30, -1, high + 50, high + 60, 5, 15, 25, 35, 45
    };
    float gap = Float.NaN;
    assertThat(
            ratesOf(
                config("10s", ""),
                "interface,agent_host=127.0.0.2,ifName=e0 ifHCInOctets=%di,ifOperStatus=1i",
                10,
                counts))
        .containsExactly(8f, 8f, 8f, 8f, 8f, gap, gap, 8f, 8f, 8f);
  }

  @Test
  void followsAThirtyTwoBitWrapAtAnotherCadenceUnderOtherNames() throws Exception {
    long[] counts =
        LongStream.range(0, 60)
            .map(i -> (4_000_000_000L + i * 7 * 10_000_000) % (1L << 32))
            .toArray();
    Config config =
        config(
            "30s",
            ", measurement: 'snmp if', router_tag: host, interface_tag: name, in_field: ifInOctets");
    assertThat(
            ratesOf(
                config, "snmp\\ if,host=b',name=e0 ifInOctets=%di,ifSpeed=100000000i", 7, counts))
        .hasSize(12)
        .containsOnly(8e7f);
  }

  @Test
  void saysWhyTelegrafsDataCannotBeUsed() throws Exception {
    influxd.write(database, "interface,source=a,ifName=xe-0/1/0 ifHCInOctets=1i " + START + "000");
    try (RatesFollower follower = follower(config("10s", ""))) {
      clock.advance(Duration.ofMinutes(5));
      assertThat(follower.fetch()).isEmpty();
      assertThat(follower.problem()).contains("no field ifHCInOctets", "agent_host");
      for (int minute = 0; minute < 5; minute++) {
        influxd.write(
            database,
            "interface,agent_host=a,ifName=xe-0/1/0 ifHCInOctets=1i "
                + (START + 60L * minute)
                + "000");
      }
      clock.advance(Duration.ofSeconds(5));
      assertThat(follower.fetch()).isEmpty();
      assertThat(follower.problem()).contains("every 1m", "set interval: 1m");
    }
  }
}
