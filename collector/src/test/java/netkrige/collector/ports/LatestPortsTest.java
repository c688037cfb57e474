package netkrige.collector.ports;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.NetworkConfig;
import netkrige.config.SnmpAgent.Extra;
import netkrige.config.yaml.ConfigFile;
import netkrige.network.PortStatus;
import netkrige.storage.slot.Block;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LatestPortsTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final float NONE = Float.NaN;

  @TempDir Path folder;
  private LatestPorts ports;

  private NetworkConfig network(String routers, String links) throws IOException {
    String yaml =
        "credentials: {lab: {version: 2c, community: public}}\nrouters: {%s}\nlinks: [%s]"
            .formatted(routers, links);
    return ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of()).network();
  }

  private static String polled(String name, String pattern) {
    return "%s: {address: '127.0.0.1:%d', interfaces: ['%s']}"
        .formatted(name, name.codePointAt(0), pattern);
  }

  @BeforeEach
  void start() throws IOException {
    ports = new LatestPorts(network(polled("b", "*") + ", " + polled("a", "*"), ""));
  }

  private static RouterRates rates(String router, float up, float inBps, String... names) {
    return rates(
        router, up, inBps, Stream.of(names).map(name -> new Port(name, name, "")).toList());
  }

  private static RouterRates rates(String router, float up, float inBps, List<Port> listed) {
    Block block =
        Block.blank(RouterRates.layout(router, listed, Set.of(Extra.PACKETS, Extra.ERRORS)));
    for (int port = 0; port < listed.size(); port++) {
      float[] values = {inBps, 2 * inBps, up, (float) 1e11, 70, 80, 1, 2};
      System.arraycopy(values, 0, block.values(), port * values.length, values.length);
    }
    return new RouterRates(router, listed, block);
  }

  private static SlowRates slow(RouterRates rates, long startSecond, long endSecond) {
    int count = rates.ports().size();
    return new SlowRates(rates, millis(startSecond, count), millis(endSecond, count));
  }

  private static long[] millis(long second, int count) {
    return LongStream.generate(() -> START.plusSeconds(second).toEpochMilli())
        .limit(count)
        .toArray();
  }

  private List<PortStatus> slot(long second, RouterRates... rates) {
    return slot(second, List.of(rates), List.of());
  }

  private List<PortStatus> slot(long second, List<RouterRates> rates, List<SlowRates> slowRates) {
    ports.note(START.plusSeconds(second), rates, slowRates);
    ports.publish(START.plusSeconds(second));
    return ports.statuses().toList();
  }

  @Test
  void aSilentRoutersPortsStayListedWithNoRate() {
    assertThat(slot(10, rates("a", 1, 5, "e0"), rates("b", 1, 5, "e0")).get(1))
        .isEqualTo(
            new PortStatus(
                "a",
                "e0",
                null,
                null,
                null,
                1e11,
                true,
                true,
                5,
                10,
                3,
                NONE,
                START.plusSeconds(10)));
    assertThat(slot(20, rates("b", 1, 5, "e0")).get(1))
        .isEqualTo(
            new PortStatus(
                "a", "e0", null, null, null, 1e11, null, true, NONE, NONE, NONE, NONE, null));
  }

  private static List<String> states(List<PortStatus> statuses) {
    return statuses.stream().map(port -> port.name() + " " + port.isUp()).toList();
  }

  @Test
  void aPortThatWasUpAndLeavesTheTableIsDownForADay() {
    slot(10, rates("a", 0, 5, "e0", "e1", "spare"));
    slot(20, rates("a", 1, 5, "e0", "e1"));
    assertThat(states(slot(30, rates("a", 1, 5, "e0")))).containsExactly("e0 true", "e1 false");
    assertThat(states(slot(40))).containsExactly("e0 null", "e1 null");
    assertThat(states(slot(50, rates("a", 1, 5, "e1")))).containsExactly("e1 true", "e0 false");
    assertThat(states(slot(86_520, rates("a", 1, 5, "e1")))).containsExactly("e1 true");
  }

  @Test
  void aPortIsNotLostByABrokenListOrAReload() throws IOException {
    slot(10, rates("a", 1, 5, "e0", "e1", "e2"));
    RouterRates part = rates("a", 1, 5, "e0", "e1");
    assertThat(slot(20, new RouterRates("a", part.ports(), part.block(), false))).hasSize(2);
    ports.reconfigure(network(polled("a", "e0"), ""));
    assertThat(states(slot(30, rates("a", 1, 5, "e0")))).containsExactly("e0 true");
  }

  @Test
  void errorsOfOneDirectionShowThatThereAreSomeButNotThatThereAreNone() {
    RouterRates read = rates("a", 1, 5, "e0", "e1");
    int inErrors = read.block().layout().fieldIndex("in_errors_ps");
    read.block().set(0, inErrors, NONE);
    read.block().set(1, inErrors, NONE);
    read.block().set(1, inErrors + 1, 0);
    assertThat(slot(10, read)).map(PortStatus::errorsPs).containsExactly(2f, NONE);
  }

  @Test
  void aRateFarAboveTheSpeedGivesNoUtilization() {
    assertThat(slot(10, rates("a", 1, (float) 6e10, "e0")).get(0).utilization())
        .isBetween(1.19, 1.21);
    assertThat(slot(20, rates("a", 1, (float) 6e11, "e0")).get(0).utilization()).isNaN();
  }

  @Test
  void aSlowRateStaysWithItsTimeUntilItIsOverdue() {
    slot(310, List.of(), List.of(slow(rates("a", 1, 5, "e0"), 0, 300)));
    PortStatus kept = slot(1_200).get(0);
    assertThat(kept.inBps()).isEqualTo(5);
    assertThat(kept.isUp()).isTrue();
    assertThat(kept.time()).isEqualTo(START.plusSeconds(300));
    assertThat(slot(1_210)).containsExactly(kept.unread());
  }

  @Test
  void portsThatComeInDifferentRoundsEachKeepTheirRate() {
    RouterRates first = rates("a", 1, NONE, "e0", "e1");
    first.block().set(0, RouterRates.IN_BPS, 5);
    RouterRates second = rates("a", 1, NONE, "e0", "e1");
    second.block().set(1, RouterRates.IN_BPS, 6);
    slot(310, List.of(), List.of(slow(first, 0, 300)));
    assertThat(slot(510, List.of(), List.of(slow(second, 200, 500))))
        .map(PortStatus::inBps)
        .containsExactly(5f, 6f);
  }

  @Test
  void aPortIsRememberedAsUpForADayAlsoIfTheListChanges() {
    slot(10, rates("a", 1, 5, "e0", "gone"));
    assertThat(slot(86_000, rates("a", 0, 0, "new", "e0")))
        .map(port -> port.name() + " " + port.wasUp())
        .containsExactly("new false", "e0 true", "gone true");
    assertThat(slot(86_500, rates("a", 0, 0, "new", "e0"))).noneMatch(PortStatus::wasUp);
  }

  @Test
  void aReloadDropsWhatIsNoLongerRecordedAndKeepsTheRest() throws IOException {
    slot(10, rates("a", 1, 5, "e0", "x0"), rates("b", 1, 5, "e0"));
    ports.reconfigure(network(polled("a", "e*") + ", b: {}", ""));
    assertThat(ports.statuses())
        .map(port -> port.router() + " " + port.name() + " " + port.inBps())
        .containsExactly("a e0 5.0");
  }

  @Test
  void linksAreFoundByAliasByBundleAndByFile() throws IOException {
    Files.createFile(folder.resolve("c.rrd"));
    ports.reconfigure(
        network(
            polled("a", "*") + ", b: {}, c: {}",
            "{from: a, to: b, from_interface: ['m*'], capacity: 1G},"
                + "{from: c, to: a, from_rrd: c.rrd, to_interface: uplink, capacity: 1G}"));
    List<Port> own =
        List.of(
            new Port("m1", "m1", ""),
            new Port("m2", "Member 2", ""),
            new Port("e0", "Ethernet 0", "uplink"),
            new Port("e1", "", ""));
    assertThat(slot(10, rates("c#c.rrd", 1, 5, "c.rrd"), rates("a", 1, 5, own)))
        .map(
            port ->
                String.join(
                    "|",
                    port.router(),
                    port.name(),
                    port.description(),
                    port.link(),
                    port.reverseLink()))
        .containsExactly(
            "a|m1|null|a->b|b->a",
            "a|m2|Member 2|a->b|b->a",
            "a|e0|uplink|a->c|c->a",
            "a|e1|null|null|null",
            "c|c.rrd|null|c->a|a->c");
  }
}
