package netkrige.kriging.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.network.NodeKind;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

class BusyTimesTest {
  /** So large that only the least number of slots is chosen. */
  private final Topology star = star(400);

  private final List<Readings> slots =
      new ArrayList<>(IntStream.range(0, 200).mapToObj(this::quiet).toList());

  private static Topology star(int count) {
    List<Topology.Link> links = new ArrayList<>();
    for (int node = 1; node < count; node++) {
      links.add(new Topology.Link("0->" + node, 0, node, 1e9, 1, Double.NaN));
      links.add(new Topology.Link(node + "->0", node, 0, 1e9, 1, Double.NaN));
    }
    return new Topology(
        IntStream.range(0, count)
            .mapToObj(i -> new Topology.Node("r" + i, NodeKind.ROUTER))
            .toList(),
        links,
        List.of());
  }

  /** The network as a whole gets busier with time. */
  private Readings quiet(int second) {
    Readings slot = Readings.blank(Instant.ofEpochSecond(second), star.rowCount());
    IntStream.range(100, star.linkCount()).forEach(link -> slot.bps()[link] = 1e8 + 1e5 * second);
    return slot;
  }

  private List<Long> chosenSeconds() {
    BusyTimes times = new BusyTimes(star);
    slots.forEach(times::see);
    return times.choose(slots).stream().map(Instant::getEpochSecond).sorted().toList();
  }

  @Test
  void takesLinksOwnPeaksBeforeTheNetworksBusySlots() {
    slots.get(3).bps()[0] = 5e6;
    slots.set(9, slots.get(9).plus(List.of(new SlowReading(1, 0, 9_000, 5e6))));

    assertThat(chosenSeconds()).hasSize(24).startsWith(3L, 9L, 178L).endsWith(199L);
  }

  @Test
  void edgeTotalsHavePeaksToo() {
    slots.get(5).bps()[star.ingressRow(7)] = 5e6;

    assertThat(chosenSeconds()).startsWith(5L, 177L);
  }

  @Test
  void withMorePeaksThanSlotsTheFullestLinksComeFirst() {
    IntStream.range(0, 50).forEach(link -> slots.get(link).bps()[link] = 1e5 * (link + 1));

    assertThat(chosenSeconds()).hasSize(24).startsWith(27L).endsWith(49L, 199L);
  }
}
