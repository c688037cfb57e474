package netkrige.storage.influx;

import static netkrige.storage.store.Slots.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import netkrige.config.InfluxConfig;
import netkrige.config.InputException;
import netkrige.config.Secret;
import netkrige.network.series.Series;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.Selection;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.Slots;
import netkrige.storage.store.Store;
import netkrige.storage.store.StoreReader;
import netkrige.testbed.Influxd;
import netkrige.testbed.SelfSigned;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipper and the archive against a real influxd. */
class InfluxIT {
  private static final List<String> ODD_NAMES =
      List.of(
          "a b,c=d",
          "line\nevil,t=1 f=1",
          "ends\\",
          "quote\"and'tick",
          "' OR ''='",
          "Zürich→東京",
          "#hash",
          "/slash/",
          "<img src=x>");

  @TempDir Path folder;

  @Test
  void namesStayTextAndTheArchiveAnswersAsTheStoreDoes() throws Exception {
    try (Influxd influxd = new Influxd(folder);
        Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      InfluxConfig config = Influxes.config(influxd.url(), "odd \"db\"; name");
      Slots.fill(store, Slots.layout(ODD_NAMES), 1, 300);
      Slots.fill(store, Slots.layout(ODD_NAMES), 400, 800);
      try (Shipper shipper = new Shipper(config, store, Clock.SYSTEM);
          InfluxHistory archive = new InfluxHistory(config)) {
        Influxes.drain(shipper);
        assertThat(shipper.status())
            .isEqualTo(new Shipper.ShipperStatus(null, 701L * ODD_NAMES.size(), 0));
        assertThat(influxd.rows(config.database(), "SHOW MEASUREMENTS")).hasToString("[[\"m\"]]");
        Selection all = Slots.select(ODD_NAMES.toArray(String[]::new));
        for (long step : new long[] {10, 60, 300, 3600}) {
          TimeRange window = new TimeRange(START + 25, START + 7990, step);
          List<Series> local = reader.read(all, window);
          List<Series> remote = archive.read(all, window);
          for (int series = 0; series < ODD_NAMES.size(); series++) {
            for (int column = 0; column < Slots.COLUMNS.size(); column++) {
              Slots.assertClose(
                  remote.get(series).values(Slots.COLUMNS.get(column)),
                  local.get(series).values(Slots.COLUMNS.get(column)));
            }
          }
        }
      }
    }
  }

  @Test
  void compressesOnlyForAnotherHost() throws Exception {
    assertThat(List.of("http://localhost:8086", "http://127.0.0.1", "https://[::1]:8086/x"))
        .allMatch(url -> InfluxClient.isOnThisHost(URI.create(url)));
    assertThat(List.of("http://influx.example.net", "http://192.0.2.1", "http://[2001:db8::1]"))
        .noneMatch(url -> InfluxClient.isOnThisHost(URI.create(url)));
    try (Influxd influxd = new Influxd(folder);
        InfluxClient client =
            new InfluxClient(
                Influxes.config(influxd.url(), "db").server(),
                "db",
                "influxdb",
                Duration.ofSeconds(20),
                true)) {
      client.createDatabase();
      client.write("m,link=Zürich bps=7 1000\n");
      assertThat(influxd.rows("db", "SELECT bps FROM m WHERE link = 'Zürich'").at("/0/1").asInt())
          .isEqualTo(7);
    }
  }

  @Test
  void getsPastABodyLimitAndATypeConflict() throws Exception {
    try (Influxd influxd = new Influxd(folder, "max-body-size = 5000");
        Store store = new Store(Slots.config(folder));
        Shipper shipper = new Shipper(Influxes.config(influxd.url(), "db"), store, Clock.SYSTEM)) {
      Slots.fill(store, Slots.layout(50), 1, 20);
      Influxes.drain(shipper);
      assertThat(influxd.rows("db", "SELECT count(up) FROM m").at("/0/1").asInt()).isEqualTo(1000);
      influxd.write("db", "other bps=\"text\" " + START + "000");
      Layout clashing =
          new Layout("other", List.of("link"), List.of(Slots.BPS), List.of(List.of("a")));
      Slot good = Slots.noisy(Slots.layout(5), START + 300);
      Slots.write(
          store,
          new Slot(
              good.end(), List.of(good.blocks().get(0), new Block(clashing, new float[] {1}))));
      Influxes.drain(shipper);
      assertThat(shipper.status().problem()).contains("field type conflict");
      assertThat(shipper.status().rejectedPoints()).isOne();
      assertThat(influxd.rows("db", "SELECT count(up) FROM m").at("/0/1").asLong())
          .isEqualTo(shipper.status().writtenPoints())
          .isEqualTo(1005);
    }
  }

  @Test
  void needsTheRightPasswordAndAuthorityAndLosesNothingMeanwhile() throws Exception {
    SelfSigned tls = SelfSigned.create(folder);
    String settings =
        "auth-enabled = true\nhttps-enabled = true\nhttps-certificate = '%s'\nhttps-private-key = '%s'"
            .formatted(tls.certificate(), tls.key());
    try (Influxd influxd = new Influxd(folder, settings);
        Store store = new Store(Slots.config(folder))) {
      URI url = URI.create("https://127.0.0.1:" + influxd.port());
      HttpRequest createUser =
          HttpRequest.newBuilder(
                  url.resolve(
                      "/query?q="
                          + URLEncoder.encode(
                              "CREATE USER ops WITH PASSWORD 'pä:ss' WITH ALL PRIVILEGES",
                              StandardCharsets.UTF_8)))
              .POST(HttpRequest.BodyPublishers.noBody())
              .build();
      assertThat(
              HttpClient.newBuilder()
                  .sslContext(tls.trustingContext())
                  .build()
                  .send(createUser, HttpResponse.BodyHandlers.discarding())
                  .statusCode())
          .isEqualTo(200);
      Slots.fill(store, Slots.layout(2), 1, 5);
      assertThat(attempt(store, url, "pä:ss", null).problem()).contains("certification path");
      assertThat(attempt(store, url, "wrong", tls.certificate()).problem())
          .contains("401")
          .doesNotContain("wrong");
      assertThat(attempt(store, URI.create(influxd.url()), "pä:ss", null).rejectedPoints())
          .isZero();
      assertThat(attempt(store, url, "pä:ss", tls.certificate()))
          .isEqualTo(new Shipper.ShipperStatus(null, 10, 0));
      assertThatThrownBy(() -> attempt(store, url, "x", tls.key()))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("ca_file");
    }
  }

  private static Shipper.ShipperStatus attempt(Store store, URI url, String password, Path caFile) {
    InfluxConfig config =
        new InfluxConfig(url, "db", null, "ops", new Secret(password), caFile, Influxes.READING);
    try (Shipper shipper = new Shipper(config, store, Clock.SYSTEM)) {
      shipper.shipSome();
      return shipper.status();
    }
  }
}
