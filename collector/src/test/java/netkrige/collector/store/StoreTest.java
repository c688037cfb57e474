package netkrige.collector.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Slot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  @TempDir Path folder;

  private static Slot slot(long second, List<String> ports, float... values) {
    return new Slot(
        Instant.ofEpochSecond(second),
        List.of(
            new Block(
                RouterRates.layout(
                    "a", ports.stream().map(name -> new Port(name, "", "")).toList()),
                values)));
  }

  @Test
  void followsASeriesAcrossLayoutsAndRestarts() {
    try (Store store = Store.open(folder)) {
      store.append(slot(10, List.of("e1"), 1, 2, 1));
      store.markShipped(Instant.ofEpochSecond(10));
    }
    try (Store store = Store.open(folder)) {
      store.append(slot(20, List.of("e0", "e1"), 3, 4, 1, 5, 6, 0));
      Samples samples =
          store.read(
              RouterRates.MEASUREMENT,
              List.of("a", "e1"),
              List.of("out_bps"),
              Instant.EPOCH,
              Instant.ofEpochSecond(20));
      assertThat(samples.timesMillis()).containsExactly(10_000, 20_000);
      assertThat(samples.values()[0]).containsExactly(2, 6);
      assertThat(store.slotAfter(store.shippedUntil()).orElseThrow().blocks().get(0).values())
          .containsExactly(3, 4, 1, 5, 6, 0);
    }
  }
}
