package netkrige.storage.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import netkrige.config.StorageConfig;
import netkrige.network.Event;
import netkrige.storage.slot.EventBlocks;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.Slots;
import netkrige.storage.store.Store;
import netkrige.storage.store.StoreReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredEventsTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  private static Event outage(Instant end) {
    return new Event(Event.Type.LINK_DOWN, "a->b", START, end, 5, 0);
  }

  private static Slot point(int age, boolean isOpen) {
    Instant now = START.plusSeconds(age);
    return new Slot(now, List.of(EventBlocks.pack(outage(isOpen ? null : now), now)));
  }

  @Test
  void anOutageThatIsEndedAgainAfterACrashKeepsItsFirstEnd(@TempDir Path folder) {
    try (Store store =
            new Store(
                new StorageConfig(folder, Duration.ofDays(1), Duration.ofDays(9), 1L << 30, null));
        StoreReader reader = store.newReader()) {
      Slots.write(store, point(0, true));
      Slots.write(store, point(300, false));
      Slots.write(store, point(3300, false));
      Instant now = START.plusSeconds(3600);
      assertThat(StoredEvents.overlapping(reader, List.of(), START.plusSeconds(100), now))
          .containsExactly(outage(START.plusSeconds(300)));
      assertThat(StoredEvents.overlapping(reader, List.of(), START.plusSeconds(600), now))
          .isEmpty();
    }
  }
}
