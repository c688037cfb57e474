package netkrige.daemon.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Layout;
import netkrige.collector.slot.Slot;
import netkrige.collector.store.Store;
import netkrige.collector.store.StoreReader;
import netkrige.config.StorageConfig;
import netkrige.daemon.pipeline.EventLog;
import netkrige.datasource.source.NetworkSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredEventsTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final Layout LAYOUT =
      new Layout(
          EventLog.MEASUREMENT,
          List.of("link", "type"),
          EventLog.FIELDS,
          List.of(List.of("a->b", "link_down")));

  private static Slot point(int age, boolean isOpen) {
    float[] values = {isOpen ? 1 : 0, age, isOpen ? Float.NaN : age, 5, 0};
    return new Slot(START.plusSeconds(age), List.of(new Block(LAYOUT, values)));
  }

  @Test
  void anOutageThatIsEndedAgainAfterACrashKeepsItsFirstEnd(@TempDir Path folder) {
    try (Store store =
            new Store(
                new StorageConfig(folder, Duration.ofDays(1), Duration.ofDays(9), 1L << 30, null));
        StoreReader reader = store.newReader()) {
      store.append(point(0, true));
      store.append(point(300, false));
      store.append(point(3300, false));
      Instant now = START.plusSeconds(3600);
      assertThat(StoredEvents.overlapping(reader, List.of(), START.plusSeconds(100), now))
          .containsExactly(
              new NetworkSource.Event("a->b", "link_down", START, START.plusSeconds(300), 5, 0));
      assertThat(StoredEvents.overlapping(reader, List.of(), START.plusSeconds(600), now))
          .isEmpty();
    }
  }
}
