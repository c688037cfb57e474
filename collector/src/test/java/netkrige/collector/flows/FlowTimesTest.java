package netkrige.collector.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;

class FlowTimesTest {
  private static final ZoneId ZONE = ZoneId.of("America/New_York");

  @Property(seed = "5", tries = 300)
  void everyWayToWriteATimeReadsBack(
      @ForAll @LongRange(min = 1_000_000_000_000L, max = 2_000_000_000_000L) long millis) {
    FlowTimes times = new FlowTimes(ZONE);
    Instant time = Instant.ofEpochMilli(millis);
    for (String text :
        List.of(
            Long.toString(millis),
            millis + "999",
            millis + "123456",
            "%d.%03d".formatted(millis / 1000, millis % 1000),
            time.toString(),
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSS").format(time.atZone(ZONE)),
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSZ").format(time.atZone(ZONE)),
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss,SSS").format(time.atZone(ZONE)))) {
      assertThat(times.millis(text, millis - 60_000)).as(text).isEqualTo(millis);
    }
  }
}
