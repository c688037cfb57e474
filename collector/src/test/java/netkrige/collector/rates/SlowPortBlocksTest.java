package netkrige.collector.rates;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import netkrige.network.series.Field;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import org.junit.jupiter.api.Test;

class SlowPortBlocksTest {
  private static final Instant SLOT = Instant.ofEpochSecond(1000);

  private final SlowPortBlocks packer = new SlowPortBlocks();

  /** Of two ports, only the first has a rate. */
  private static SlowRates reading(String router, double inBps, String... names) {
    List<Port> ports = Stream.of(names).map(name -> new Port(name, "", "")).toList();
    Block block = Block.blank(RouterRates.layout(router, ports));
    block.set(0, RouterRates.IN_BPS, inBps);
    block.set(1, RouterRates.UP, 0);
    return new SlowRates(
        new RouterRates(router, ports, block), new long[] {697_000, 0}, new long[] {997_500, 0});
  }

  private Layout layoutOf(SlowRates reading) {
    return packer.blocks(SLOT, List.of(reading)).get(0).layout();
  }

  @Test
  void aPortWithARateGetsItsSpanAndAge() {
    Block block = packer.blocks(SLOT, List.of(reading("r", 5, "p", "q"))).get(0);

    assertThat(block.layout().measurement()).isEqualTo("netkrige_interface");
    assertThat(block.layout().fields())
        .extracting(Field::name)
        .containsExactly("in_bps", "out_bps", "up", "speed_bps", "span_seconds", "age_seconds");
    assertThat(block.values())
        .containsExactly(5, NaN, NaN, NaN, 300.5f, 2.5f, NaN, NaN, 0, NaN, NaN, NaN);
  }

  @Test
  void onlyTheNewestReadingOfEachRouterIsStored() {
    List<SlowRates> readings =
        List.of(reading("r", 1, "p", "q"), reading("s", 2, "p", "q"), reading("r", 3, "p", "q"));

    assertThat(packer.blocks(SLOT, readings))
        .extracting(block -> block.get(0, RouterRates.IN_BPS))
        .containsExactly(3f, 2f);
  }

  @Test
  void theLayoutIsKeptUntilThePortsChange() {
    Layout first = layoutOf(reading("r", 1, "p", "q"));

    assertThat(layoutOf(reading("r", 2, "p", "q"))).isSameAs(first);
    assertThat(layoutOf(reading("r", 2, "p", "x")).series()).contains(List.of("r", "x"));
  }
}
