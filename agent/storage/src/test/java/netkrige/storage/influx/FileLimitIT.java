package netkrige.storage.influx;

import static netkrige.storage.store.Slots.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Series;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Selection;
import netkrige.storage.store.Slots;
import netkrige.storage.store.Store;
import netkrige.testbed.FileLimitProxy;
import netkrige.testbed.Influxd;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Charts from a server that answers only about short ranges, as InfluxDB 3 Core does. */
class FileLimitIT {
  private static final Selection BOTH = Slots.select("s0", "s1");
  private static final TimeRange HOURS = new TimeRange(START + 25, START + 7990, 3600);

  @TempDir static Path folder;
  private static Influxd influxd;

  /** Moves 4 s whenever it is read. */
  private static final class SteppingClock implements Clock {
    private long nanos;

    @Override
    public long wallMillis() {
      return 0;
    }

    @Override
    public long monotonicNanos() {
      nanos += 4_000_000_000L;
      return nanos;
    }
  }

  @BeforeAll
  static void start() throws Exception {
    influxd = new Influxd(folder);
    try (Store store = new Store(Slots.config(folder));
        Shipper shipper = new Shipper(Influxes.config(influxd.url(), "db"), store, Clock.SYSTEM)) {
      Slots.fill(store, Slots.layout(1), 1, 300);
      Slots.fill(store, Slots.layout(2), 400, 800);
      Influxes.drain(shipper);
    }
  }

  @AfterAll
  static void stop() {
    influxd.close();
  }

  private static List<Series> read(String url, TimeRange range, Clock clock) throws Exception {
    try (InfluxHistory history = new InfluxHistory(Influxes.config(url, "db"), clock)) {
      return history.read(BOTH, range);
    }
  }

  @Test
  void partsGiveWhatTheWholeDoesEvenWhereOneStepIsTooLong() throws Exception {
    try (FileLimitProxy proxy = new FileLimitProxy(influxd, Duration.ofMinutes(20))) {
      for (long step : new long[] {10, 300, 3600}) {
        TimeRange range = new TimeRange(HOURS.after(), HOURS.until(), step);
        List<Series> whole = read(influxd.url(), range, Clock.SYSTEM);
        List<Series> joined = read(proxy.url(), range, new ManualClock(Instant.EPOCH));
        for (Aggregate column : Slots.COLUMNS) {
          Slots.assertClose(joined.get(0).values(column), whole.get(0).values(column));
          Slots.assertClose(joined.get(1).values(column), whole.get(1).values(column));
        }
      }
      assertThat(proxy.refusals()).isPositive();
    }
  }

  @Test
  void givesUpWhereNoRangeIsShortEnough() throws Exception {
    try (FileLimitProxy proxy = new FileLimitProxy(influxd, Duration.ZERO)) {
      assertThatThrownBy(() -> read(proxy.url(), HOURS, Clock.SYSTEM))
          .hasMessageContaining("file limit");
      assertThat(proxy.refusals()).isLessThan(12);
    }
  }

  @Test
  void thePartsTogetherGetTheTimeOfOneQuery() throws Exception {
    try (FileLimitProxy proxy = new FileLimitProxy(influxd, Duration.ofMinutes(20))) {
      assertThatThrownBy(() -> read(proxy.url(), HOURS, new SteppingClock()))
          .hasMessageContaining("needs too many");
    }
  }
}
