package netkrige.collector.metering;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.config.yaml.ConfigFile;
import netkrige.network.Disagreement;
import netkrige.network.Event;
import netkrige.network.FindingType;
import netkrige.network.Readings;
import netkrige.storage.slot.Block;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One bundle. A member is written as its speed in Gbit/s, with a minus if it is down. */
class BundleCapacityTest {
  @TempDir Path folder;
  private LinkMeter meter;
  private long second;

  private void configure(String keys) throws IOException {
    String yaml =
        """
        credentials: {c: {version: 2c, community: x}}
        routers: {a: {address: localhost}, b: {address: localhost}}
        links: [{from: a, to: b, %s}]
        """
            .formatted(keys);
    Path config = Files.writeString(folder.resolve("n.yaml"), yaml);
    meter = new LinkMeter(ConfigFile.read(config, Map.of()).network(), null);
  }

  /** Each member that is up carries 1 Gbit/s each way. */
  private static RouterRates rates(String router, String members) {
    String[] words = members.split(" ", -1);
    List<Port> ports =
        IntStream.range(0, words.length).mapToObj(i -> new Port("e" + i, "", "")).toList();
    Block block = Block.blank(RouterRates.layout(router, ports));
    for (int i = 0; i < words.length; i++) {
      double up = words[i].startsWith("-") ? 0 : 1;
      double speedBps = 1e9 * Math.abs(Double.parseDouble(words[i]));
      block.set(i, RouterRates.IN_BPS, up * 1e9);
      block.set(i, RouterRates.OUT_BPS, up * 1e9);
      block.set(i, RouterRates.UP, up);
      block.set(i, RouterRates.SPEED_BPS, speedBps > 0 ? speedBps : Double.NaN);
    }
    return new RouterRates(router, ports, block);
  }

  /** The last of enough slots for a finding. */
  private Readings settle(RouterRates... ends) {
    Readings last = null;
    for (int i = 0; i < 10; i++) {
      second += 10;
      last = meter.read(Instant.ofEpochSecond(second), List.of(ends), List.of());
    }
    return last;
  }

  @ParameterizedTest
  @CsvSource({
    "20G, 10 10, 10 -10, 10",
    "20G, 10 10, 10 -0, 10",
    "20G, 10 -0, 10 -0, 10",
    "20G, 0 0, 0 -0, 10",
    "110G, 100 10, -0 10, 10",
    "15G, 10 10, 10 -10, 10",
    "20G, 10 10 -10 -10, 10 -10 -10 -10, 10",
    "40G, 10 10 10 10, 10 10 10, 30",
    "160G, 10 10 10 10 10 10 10 10 10 10 10 10 10 10 10 10, 10 10 10 10 10 10 10 10 10 10 10 10 10 10 10 -10, 150"
  })
  void theCapacityFollowsTheMembers(String capacity, String before, String after, double leftGbps)
      throws IOException {
    configure("capacity: " + capacity + ", from_interface: 'e*'");
    settle(rates("a", before));
    Readings slot = settle(rates("a", after));
    assertThat(slot.overrides().capacitiesBps().keySet()).containsExactlyInAnyOrder(0, 1);
    assertThat(Math.round(slot.overrides().capacitiesBps().get(0) / 1e6))
        .isEqualTo(Math.round(1e3 * leftGbps));
    assertThat(slot.downLinks().isEmpty()).isTrue();
    assertThat(meter.disagreements()).isEmpty();
  }

  @Test
  void aSparePortThatIsDownCostsNothing() throws IOException {
    configure("capacity: 20G, from_interface: 'e*'");
    Readings slot = settle(rates("a", "10 10 -10"));
    assertThat(slot.bps()[0]).isEqualTo(2e9);
    assertThat(slot.overrides().capacitiesBps()).isEmpty();
    configure("capacity: 15G, from_interface: 'e*'");
    assertThat(settle(rates("a", "10 10 -10 -10")).overrides().capacitiesBps()).isEmpty();
  }

  @Test
  void aListedMemberThatLeavesTheRoutersListIsLostButOneNeverFoundIsAMistake() throws IOException {
    configure("capacity: 20G, from_interface: [e0, e1]");
    assertThat(settle(rates("a", "10")).bps()[0]).isNaN();
    settle(rates("a", "10 10"));
    Readings slot = settle(rates("a", "10"));
    assertThat(slot.bps()[0]).isEqualTo(1e9);
    assertThat(slot.overrides().capacitiesBps()).containsEntry(0, 1e10);
  }

  @Test
  void lostCapacityOutlivesARestartUntilItIsSeenToBeBack() throws IOException {
    configure("capacity: 20G, from_interface: 'e*'");
    meter.resume(
        List.of(new Event(Event.Type.CAPACITY_DROP, "a->b", Instant.EPOCH, null, 2e10, 1e10)));
    assertThat(settle().overrides().capacitiesBps()).containsEntry(0, 1e10);
    assertThat(settle(rates("a", "10")).overrides().capacitiesBps()).containsEntry(1, 1e10);
    assertThat(meter.disagreements()).isEmpty();
    assertThat(settle(rates("a", "10 10")).overrides().capacitiesBps()).isEmpty();
  }

  @Test
  void anOutageOutlivesARestartUntilAnEndIsHeard() throws IOException {
    configure("capacity: 10G, from_interface: e0");
    meter.resume(List.of(new Event(Event.Type.LINK_DOWN, "a->b", Instant.EPOCH, null, 1e9, 0)));
    assertThat(settle().downLinks().cardinality()).isEqualTo(2);
    assertThat(settle(rates("a", "10")).downLinks().cardinality()).isZero();
  }

  @Test
  void aBundleWithNoMemberUpIsDown() throws IOException {
    configure("capacity: 20G, from_interface: [e0, e1]");
    Readings slot = settle(rates("a", "-10 -10"));
    assertThat(slot.downLinks().cardinality()).isEqualTo(2);
    assertThat(slot.overrides().capacitiesBps()).isEmpty();
  }

  @Test
  void aSilentEndsWordHoldsUntilTheOtherEndIsHeard() throws IOException {
    configure(
        "capacity: 20G, reverse_capacity: 2G, from_interface: [e0, e1], to_interface: [e0, e1]");
    settle(rates("a", "10 -10"), rates("b", "10 -10"));
    assertThat(settle().overrides().capacitiesBps()).isEqualTo(Map.of(0, 1e10, 1, 1e9));
    assertThat(settle(rates("b", "10 10")).overrides().capacitiesBps()).isEmpty();
  }

  @Test
  void aWrongCapacityIsAFindingAndNoLostMember() throws IOException {
    configure("capacity: 40G, from_interface: [e0, e1]");
    assertThat(settle(rates("a", "10 10")).overrides().capacitiesBps()).isEmpty();
    assertThat(meter.disagreements().stream().map(Disagreement::type))
        .containsExactly(FindingType.PORT_SPEED);
  }

  @Test
  void aPortsSpeedMayBeThatOfEitherDirection() throws IOException {
    configure("capacity: 2G, reverse_capacity: 10G, from_interface: e0");
    settle(rates("a", "10"));
    assertThat(meter.disagreements()).isEmpty();
  }
}
