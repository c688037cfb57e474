package netkrige.storage.influx;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static netkrige.storage.store.Slots.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import netkrige.config.InfluxConfig;
import netkrige.config.InputException;
import netkrige.network.time.TimeRange;
import netkrige.storage.history.History;
import netkrige.storage.store.Slots;
import netkrige.storage.store.Store;
import netkrige.testbed.Influxd;
import netkrige.testbed.ManualClock;
import netkrige.testbed.SelfSigned;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A CA file that gets other contents while writes and charts use a real influxd. */
class ChangedAuthorityIT {
  @TempDir Path folder;
  private final ManualClock clock = new ManualClock(Instant.EPOCH);

  @Test
  void theNewFileAloneIsTrustedAndABadOneChangesNothing() throws Exception {
    SelfSigned right = SelfSigned.create(folder);
    SelfSigned wrong = SelfSigned.create(folder);
    Path caFile = Files.copy(wrong.certificate(), folder.resolve("ca.pem"));
    String settings =
        "https-enabled = true\nhttps-certificate = '%s'\nhttps-private-key = '%s'"
            .formatted(right.certificate(), right.key());
    try (Influxd influxd = new Influxd(folder, settings);
        Store store = new Store(Slots.config(folder))) {
      URI url = URI.create("https://127.0.0.1:" + influxd.port());
      InfluxConfig config = new InfluxConfig(url, "db", null, null, null, caFile, Influxes.READING);
      try (Shipper shipper = new Shipper(config, store, clock);
          History history =
              new History(
                  store, new InfluxHistory(config), Set.of("m"), Duration.ofSeconds(10), clock)) {
        TimeRange range = new TimeRange(START, START + 10, 10);
        Slots.fill(store, Slots.layout(1), 1, 1);
        shipper.shipSome();
        assertThat(shipper.status().problem()).contains("PKIX");
        assertThat(history.read(Slots.select("s0"), range).notice()).contains("PKIX");

        Files.copy(right.certificate(), caFile, REPLACE_EXISTING);
        shipper.prepareAccess(config).run();
        history.prepareAccess(config).run();
        Influxes.drain(shipper);
        assertThat(history.read(Slots.select("s0"), range).notice()).isNull();

        Files.writeString(caFile, "half a file");
        assertThatThrownBy(() -> shipper.prepareAccess(config))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("influxdb.ca_file");
        Slots.fill(store, Slots.layout(1), 2, 2);
        Influxes.drain(shipper);

        Files.copy(wrong.certificate(), caFile, REPLACE_EXISTING);
        shipper.prepareAccess(config).run();
        Slots.fill(store, Slots.layout(1), 3, 3);
        shipper.shipSome();
        assertThat(shipper.status().problem())
            .as("an open connection is not reused")
            .contains("PKIX");
      }
    }
  }
}
