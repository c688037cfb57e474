package netkrige.config.loads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.config.FileHints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowOrderTest extends WithExports {
  private static final Instant CHANGE = Instant.parse("2025-10-26T01:00:00Z");

  private static String local(Instant time) {
    return LocalDateTime.ofInstant(time, ZoneId.of("Europe/Berlin")).toString();
  }

  @Test
  void localTimesGiveWhatUtcGivesWhereverAFileStartsAndEnds() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      int stepMinutes = new int[] {5, 15, 30, 60, 120}[random.nextInt(5)];
      // One end may lie in the repeated hour, as long as the other shows the direction.
      int near = random.nextInt(5);
      int far = 60 / stepMinutes + 2 + random.nextInt(3);
      boolean endsNear = random.nextBoolean();
      List<Instant> times =
          IntStream.rangeClosed(endsNear ? -far : -near, endsNear ? near : far)
              .mapToObj(i -> CHANGE.plusSeconds(60L * stepMinutes * i))
              .collect(Collectors.toList());
      if (random.nextBoolean()) {
        Collections.reverse(times);
      }
      boolean isGrouped = random.nextBoolean();
      StringBuilder inUtc = new StringBuilder("time,link,bps");
      StringBuilder inBerlin = new StringBuilder(inUtc);
      for (int i = 0; i < 2 * times.size(); i++) {
        Instant time = times.get(isGrouped ? i % times.size() : i / 2);
        String rest =
            ","
                + NAMES.get(isGrouped ? i / times.size() : i % 2)
                + ","
                + random.nextInt(999)
                + "e6";
        inUtc.append('~').append(time).append(rest);
        inBerlin.append('~').append(local(time)).append(rest);
      }
      assertThat(readings(inBerlin.toString(), BERLIN))
          .hasSize(2 * times.size())
          .isEqualTo(readings(inUtc.toString()));
    }
  }

  private static String wide(String timesOfDay) {
    return Stream.of(timesOfDay.split(" "))
        .map(time -> "~2025-10-26 " + time + ",1e6")
        .collect(Collectors.joining("", "time,a->b", ""));
  }

  @Test
  void aStepBackIsTheChangeOfTheClocks() {
    assertThat(readings(wide("02:45 02:00"), BERLIN))
        .containsExactly("00:45 a->b 1", "01:00 a->b 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"01:00 02:00 03:00", "02:30", "02:10 02:20", "01:00 02:00 02:00 02:00 03:00"})
  void refusesWhatTheNeighboursLeaveOpen(String times) {
    assertThatThrownBy(() -> readings(wide(times), BERLIN)).hasMessageContaining("passes twice");
  }

  @ParameterizedTest
  @ValueSource(strings = {"01:00 02:00 02:00 03:00", "02:40 02:50 02:00"})
  void asksForTheZoneWhenTheClocksGoBack(String times) {
    assertThatThrownBy(() -> readings(wide(times))).hasMessageContaining("--timezone");
  }

  private static List<String> longRows() {
    return IntStream.range(0, 400)
        .mapToObj(i -> (1748851200 + i / 2 * 60) + "," + NAMES.get(i % 2) + "," + i % 7 + "e6")
        .collect(Collectors.toList());
  }

  private LoadsFile open(List<String> rows, long maxBytes) {
    return LoadsFile.open(
        file("time,link,bps~" + String.join("~", rows)),
        ROWS,
        FileHints.NONE,
        null,
        notes::add,
        maxBytes);
  }

  @Test
  void sortsWhatFitsAndStreamsWhatIsSorted() {
    List<String> rows = longRows();
    List<String> streamed = readings(slots(open(rows, 2000)));
    Collections.shuffle(rows, new Random(2));
    assertThat(readings(slots(open(rows, 1 << 20)))).hasSize(400).isEqualTo(streamed);
    assertThatThrownBy(() -> slots(open(rows, 2000)))
        .hasMessageContainingAll("out of order", "-Xmx");
  }

  @Test
  void refusesALinkThatFirstAppearsAfterSlotsHaveBeenGiven() {
    List<String> rows = longRows();
    rows.add("1748951200,a->b#2,1");
    assertThatThrownBy(() -> slots(open(rows, 2000))).hasMessageContaining("-Xmx");
  }

  @Test
  void keepsTheLastPartOfAFileThatDoesNotFit() {
    Path path = file("time,link,bps~" + String.join("~", longRows()));
    assertThat(
            slots(
                LoadsFile.open(
                    path, ROWS, FileHints.NONE, Duration.ofMinutes(2), notes::add, 2000)))
        .extracting(slot -> slot.time().toString())
        .containsExactly("2025-06-02T11:18:00Z", "2025-06-02T11:19:00Z");
    assertThatThrownBy(
            () -> LoadsFile.open(path, ROWS, FileHints.NONE, Duration.ofHours(2), notes::add, 2000))
        .hasMessageContaining("shorten --last");
  }
}
