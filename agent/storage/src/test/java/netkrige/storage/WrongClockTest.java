package netkrige.storage;

import static netkrige.storage.store.Slots.START;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import netkrige.network.series.Aggregate;
import netkrige.network.time.TimeRange;
import netkrige.storage.ResumePoint.Doubt;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.Slots;
import netkrige.storage.store.Store;
import netkrige.storage.store.StoreReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is stored while the clock is wrong costs nothing of what was stored before. */
class WrongClockTest {
  private static final int TEN_YEARS_OF_SLOTS = 31_536_000;
  private static final Layout LAYOUT = Slots.layout(2);

  @TempDir Path folder;

  private static Instant slot(long number) {
    return Instant.ofEpochSecond(START + 10 * number);
  }

  private static ResumePoint resumePoint(StoreReader reader, long slotNumber) {
    return ResumePoint.of(reader, slot(slotNumber).getEpochSecond(), 10);
  }

  @Test
  void theStoreJudgesTheClock() {
    try (Store store = new Store(Slots.config(folder, Duration.ofHours(2), 1L << 30));
        StoreReader reader = store.newReader()) {
      assertThat(resumePoint(reader, 0)).isEqualTo(ResumePoint.FIRST_START);
      Slots.fill(store, LAYOUT, 1, 2000);
      assertThat(resumePoint(reader, 500_000)).isEqualTo(new ResumePoint(slot(2000), null));
      assertThat(resumePoint(reader, 1975)).isEqualTo(new ResumePoint(slot(2000), null));
      assertThat(resumePoint(reader, 1900))
          .isEqualTo(new ResumePoint(slot(1900), Doubt.WITHIN_HISTORY));
      assertThat(resumePoint(reader, 100).doubt())
          .as("only rollups are left of that time")
          .isEqualTo(Doubt.WITHIN_HISTORY);
      assertThat(resumePoint(reader, -1000).doubt()).isEqualTo(Doubt.BEFORE_HISTORY);
      assertThat(resumePoint(reader, -TEN_YEARS_OF_SLOTS).doubt()).isEqualTo(Doubt.UNSET);
      assertThat(resumePoint(reader, TEN_YEARS_OF_SLOTS))
          .isEqualTo(new ResumePoint(slot(2000), Doubt.LONG_AFTER_HISTORY));
      Slots.fill(store, LAYOUT, TEN_YEARS_OF_SLOTS, TEN_YEARS_OF_SLOTS + 5);
      assertThat(resumePoint(reader, 2010)).isEqualTo(new ResumePoint(slot(2000), null));
    }
  }

  @Test
  void hoursOfSlotsFromTheFutureAgeNothingAndAreSetAside() {
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      Slots.fill(store, LAYOUT, 1, 500);
      Slots.fill(store, LAYOUT, TEN_YEARS_OF_SLOTS, TEN_YEARS_OF_SLOTS + 999);
      store.resumeAfter(slot(500).getEpochSecond());
      Slots.fill(store, LAYOUT, 501, 510);
      assertThat(reader.slotAfter(0)).hasValue(START + 10);
      assertThat(reader.heldAfter(300)).isLessThan(START + 10);
      assertThat(reader.lastSlotEnd()).isEqualTo(slot(510));
      assertThat(reader.unshipped(true, Long.MAX_VALUE, 5000)).hasSize(510);
      assertThat(store.status().waitingPoints()).isEqualTo(2 * 510);
      assertThat(store.status().futureSlots()).isEqualTo(1000);
    }
  }

  @Test
  void aRollupMadeAtTheJumpGetsTheSlotsThatCameAfterIt() {
    try (Store store = new Store(Slots.config(folder))) {
      Slots.write(store, steady(1, 100));
      Slots.write(store, steady(TEN_YEARS_OF_SLOTS, 0));
      store.resumeAfter(slot(1).getEpochSecond());
      Slots.write(store, steady(2, 300));
    }
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      store.resumeAfter(slot(2).getEpochSecond());
      Slots.write(store, steady(400, 0));
      assertThat(firstValues(reader, new TimeRange(START, START + 3600, 3600)))
          .containsExactly(200);
    }
  }

  @Test
  void historyThatAClockInThePastSetAsideComesBack() {
    try (Store store = new Store(Slots.config(folder, Duration.ofHours(1), 1L << 30));
        StoreReader reader = store.newReader()) {
      Slots.fill(store, LAYOUT, 1, 1000);
      TimeRange steps = new TimeRange(START, START + 9900, 300);
      float[] before = firstValues(reader, steps);
      store.resumeAfter(0);
      Slots.fill(store, LAYOUT, -9000, -8990);
      assertThat(reader.lastSlotEnd()).isEqualTo(slot(-8990));
      store.resumeAfter(slot(1000).getEpochSecond());
      Slots.fill(store, LAYOUT, 1001, 1010);
      assertThat(store.status().futureSlots()).isZero();
      assertThat(firstValues(reader, steps)).containsExactly(before);
    }
  }

  @Test
  void aNewSlotReplacesOneThatWasSetAside() {
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      Slots.write(store, steady(1, 100));
      Slots.write(store, steady(2, 100));
      store.resumeAfter(slot(1).getEpochSecond());
      Slots.write(store, steady(1, 200));
      Slots.write(store, steady(2, 200));
      assertThat(firstValues(reader, new TimeRange(START, START + 20, 10)))
          .containsExactly(100, 200);
      assertThat(store.status().waitingPoints()).isEqualTo(4);
    }
  }

  private static Slot steady(long number, float bps) {
    Block block = Block.blank(LAYOUT);
    block.set(0, 0, bps);
    block.set(1, 0, bps);
    return new Slot(slot(number), List.of(block));
  }

  private static float[] firstValues(StoreReader reader, TimeRange range) {
    return reader.read(Slots.select("s0"), range).get(0).values(Aggregate.of(Slots.BPS));
  }

  /** Each run adds 1 to what it loaded. */
  private float runModelAt(long slotNumber) {
    ModelFiles files = new ModelFiles(folder);
    float runs = files.load(slot(slotNumber)).getOrDefault("runs", new float[1])[0] + 1;
    files.save(Map.of("runs", new float[] {runs}), slot(slotNumber + 6));
    return runs;
  }

  @Test
  void theModelOutlivesABootWithTheClockAheadOrBehind() {
    assertThat(runModelAt(0)).isEqualTo(1);
    assertThat(runModelAt(10)).isEqualTo(2);
    assertThat(runModelAt(TEN_YEARS_OF_SLOTS)).isEqualTo(3);
    assertThat(runModelAt(20)).isEqualTo(3);
    assertThat(runModelAt(-9000)).isEqualTo(1);
    assertThat(runModelAt(30)).isEqualTo(4);
    assertThat(runModelAt(40)).isEqualTo(5);
  }

  @Test
  void aModelThatIsHoursAheadIsKeptUnlessTheEarlierIsNearer() {
    assertThat(runModelAt(1000)).isEqualTo(1);
    assertThat(runModelAt(0)).isEqualTo(2);
    assertThat(runModelAt(1000)).isEqualTo(3);
    assertThat(runModelAt(10)).isEqualTo(3);
  }
}
