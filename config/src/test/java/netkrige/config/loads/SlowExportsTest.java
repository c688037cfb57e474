package netkrige.config.loads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.config.FileHints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SlowExportsTest extends WithExports {
  /** Each as its start, end and arrival, and its Mbit/s. */
  private List<String> slow(String text, FileHints hints) {
    return SlowFile.read(file(text), ROWS, hints, notes::add).stream()
        .map(
            each ->
                Stream.of(
                            each.reading().startMillis(),
                            each.reading().endMillis(),
                            each.knownMillis())
                        .map(millis -> Instant.ofEpochMilli(millis).toString().substring(11, 16))
                        .collect(Collectors.joining(" "))
                    + (" " + Math.round(each.reading().bps() / 1e6)))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Start,End,Link,bps,peak_bps,Remarks~1748854800,1748858400,a->b,2 MB/s,9,x~1748851200,1748854800,a->b,8e6,9,",
        "start,end,a->b (Mbit/s)~1748851200,1748854800,8~1748854800,1748858400,16",
        "Date,a->b~2025-06-02 09:00:00,8e6~2025-06-02 10:00:00,16e6~2025-06-02 11:00:00,NaN",
        "time,link,bps,kind~1748854800,a->b,8e6,measured~1748858400,a->b,16e6,measured~1748862000,a->b,5,filled",
        ",table,_start,_stop,_value,link~,0,1748851200,1748854800,8e6,a->b~,1,1748854800,1748858400,16e6,a->b"
      })
  void readsMeans(String text) {
    assertThat(slow(text, FileHints.NONE))
        .containsExactly("08:00 09:00 09:00 8", "09:00 10:00 10:00 16");
  }

  @Test
  void readsItsOwnFromInfluxDb() {
    assertThat(
            slow(
                "name,time,age_seconds,bps,link,span_seconds~netkrige_slow,1748854860,60,8e6,a->b,3600",
                FileHints.NONE))
        .containsExactly("08:00 09:00 09:01 8");
    assertThatThrownBy(
            () -> slow("name,time,bps,link~netkrige_slow,1748854860,8e6,a->b", FileHints.NONE))
        .hasMessageContaining("span_seconds");
  }

  @Test
  void aMeanDoesNotReachOverAHole() {
    assertThat(slow("time,a->b~1748854800,1e6~1748858400,2e6~1748869200,1e6", FileHints.NONE))
        .endsWith("12:00 13:00 13:00 1");
  }

  @Test
  void readsHourlyMeansAcrossTheEndOfSummerTimeInEitherOrder() {
    List<String> rows =
        Stream.of("01:00,@02:00,a->b,1e6", "02:00,@02:00,a->b,2e6", "02:00,@03:00,a->b,3e6")
            .map(row -> ("~@" + row).replace("@", "2025-10-26 "))
            .collect(Collectors.toList());
    for (int pass = 0; pass < 2; pass++) {
      assertThat(slow("start,end,link,bps" + String.join("", rows), BERLIN))
          .containsExactly("23:00 00:00 00:00 1", "00:00 01:00 01:00 2", "01:00 02:00 02:00 3");
      Collections.reverse(rows);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,a->b~1748854800,1 | its span is unknown",
        "time,a->b~1748854800,1~1748858400,1~1748858400,2 | :4: the time",
        "start,end,link,volume~1748851200,1748854800,a->b,1 | has no rate of a link"
      })
  void refuses(String text, String cause) {
    assertThatThrownBy(() -> slow(text, FileHints.NONE)).hasMessageContaining(cause);
  }
}
