package netkrige.storage.influx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import netkrige.config.InfluxConfig;
import netkrige.network.Kind;
import netkrige.network.series.LinkField;
import netkrige.network.series.Samples;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.history.History;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.LinkBlocks;
import netkrige.storage.slot.Selection;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.Slots;
import netkrige.storage.store.Store;
import netkrige.testbed.VictoriaMetrics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real VictoriaMetrics as {@code influxdb.url}. */
class VictoriaMetricsIT {
  private static final Layout LINK =
      new Layout(
          LinkBlocks.MEASUREMENT,
          LinkBlocks.TAGS,
          List.of(LinkField.BPS.field(), LinkField.KIND.field()),
          List.of(List.of("a->b", "a", "b")));

  @TempDir Path folder;

  @Test
  void anEstimateIsMarkedByANumberAndChartsComeFromTheStore() throws Exception {
    // The server drops what is older than a month.
    long start = TimeRange.roundDown(Instant.now().getEpochSecond(), 10) - 600;
    try (VictoriaMetrics server = new VictoriaMetrics(folder);
        Store store = new Store(Slots.config(folder))) {
      for (Kind kind : List.of(Kind.MEASURED, Kind.FILLED, Kind.VIRTUAL)) {
        float word = LinkField.KIND.field().valueOf(kind.label());
        Block block = new Block(LINK, new float[] {100 + word, word});
        Slots.write(
            store, new Slot(Instant.ofEpochSecond(start + 10 + 10 * (long) word), List.of(block)));
      }
      InfluxConfig config = Influxes.config("http://" + server.address(), "db");
      try (Shipper shipper = new Shipper(config, store, Clock.SYSTEM);
          History history =
              new History(
                  store,
                  new InfluxHistory(config),
                  Set.of(),
                  Duration.ofSeconds(10),
                  Clock.SYSTEM)) {
        Influxes.drain(shipper);
        await().until(() -> server.values("netkrige_link_estimated").size() == 3);
        assertThat(server.values("netkrige_link_estimated")).containsExactly("0", "1", "1");

        Selection rate =
            new Selection(
                LINK.measurement(),
                LINK.tagKeys(),
                LINK.series(),
                LinkField.aggregates(LinkField.BPS));
        Samples chart = history.read(rate, new TimeRange(start - 3600, start + 30, 10));
        assertThat(chart.notice()).isNull();
        assertThat(chart.series().get(0).values(rate.aggregates().get(0))).endsWith(100, 101, 102);
      }
    }
  }
}
