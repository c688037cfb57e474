package netkrige.collector.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.BitSet;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import netkrige.config.FileHints;
import netkrige.config.loads.KnownRows;
import netkrige.network.SlowReading;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlowFileSourceTest {
  private static final long START = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();
  private static final String OLD = "2026-01-01T00:00:00Z,2026-02-01T00:00:00Z,a->b,1,\n";
  private static final String LATE =
      "2026-03-01T00:00:00Z,2026-03-01T00:00:10Z,b->a,2,2026-03-01T00:00:25Z\n";
  private static final String OLDER = "2025-12-01T00:00:00Z,2026-01-01T00:00:00Z,a->b,3000,\n";

  @TempDir Path folder;
  private final ManualClock clock = new ManualClock(Instant.ofEpochMilli(START));
  private int writes;

  private void write(String rows) throws IOException {
    Path file = Files.writeString(folder.resolve("slow.csv"), "start,end,link,bps,known\n" + rows);
    Files.setLastModifiedTime(file, FileTime.fromMillis(1000L * ++writes));
  }

  private SlowFileSource open(String... rowNames) {
    SlowFileSource source =
        new SlowFileSource(
            folder.resolve("slow.csv"),
            new KnownRows(
                List.of(rowNames), Collections.nCopies(rowNames.length, 1e9), new BitSet()),
            FileHints.NONE,
            folder,
            START,
            clock);
    source.look();
    return source;
  }

  private static List<Double> take(SlowFileSource source, long seconds) {
    return source.take(START + 1000 * seconds).slowReadings().stream()
        .map(SlowReading::bps)
        .toList();
  }

  @Test
  void givesEachReadingOnceItIsKnownAndOldOnesStartNoReplay() throws IOException {
    write(LATE + OLD);
    SlowFileSource source = open("a->b", "b->a");
    assertThat(source.isReady(START + 10_000)).isTrue();
    assertThat(source.hasNews(START + 20_000)).isFalse();
    assertThat(source.hasNews(START + 30_000)).isTrue();
    assertThat(take(source, 10)).containsExactly(1.0);
    assertThat(take(source, 20)).isEmpty();
    assertThat(take(source, 30)).containsExactly(2.0);
  }

  @Test
  void aStoredLedgerKeepsItsMeaning() throws IOException {
    write(OLDER + OLD);
    Files.write(
        folder.resolve("slow-given.bin"),
        HexFormat.of().parseHex("629464954cb20129edcf11a1d986ab4b"));
    assertThat(take(open("a->b", "b->a"), 10)).containsExactly(1.0);
  }

  @Test
  void afterARestartGivesWhatIsNewHoweverOldAndOfTheRestOnlyEachLinksNewest() throws IOException {
    write(OLD + LATE);
    assertThat(take(open("a->b", "b->a"), 10)).containsExactly(1.0);
    write(OLDER + OLD + LATE);
    assertThat(take(open("b->a", "a->b"), 60)).containsExactly(3000.0, 1.0, 2.0);
    assertThat(take(open("a->b", "b->a"), 70)).containsExactly(1.0, 2.0);
  }

  @Test
  void aFileThatIsBeingWrittenOrIsBadChangesNothing() throws IOException {
    write(OLD + LATE);
    SlowFileSource source = open("a->b", "b->a");
    write(OLDER.substring(0, OLDER.length() - 4) + ",");
    source.look();
    assertThat(take(source, 10)).containsExactly(1.0);
    write("nonsense\n");
    source.look();
    source.look();
    assertThat(source.status().problem()).contains("slow.csv:2");
    assertThat(take(source, 30)).containsExactly(2.0);
    write(OLD + LATE + OLDER);
    source.look();
    source.look();
    assertThat(source.status().problem()).isNull();
    assertThat(take(source, 40)).containsExactly(3000.0);
  }

  @Test
  void aMissingFileShowsAndHoldsUpNothing() {
    SlowFileSource source = open("a->b");
    assertThat(source.isReady(START)).isTrue();
    assertThat(source.status().problem()).contains("no such file");
  }
}
