package netkrige.collector.source;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.testbed.Influxd;
import netkrige.testbed.ManualClock;
import netkrige.testbed.SelfSigned;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutsideInputsIT {
  private static final String YAML =
      """
      sources: {t: {type: telegraf, url: 'https://127.0.0.1:%d', ca_file: ca.pem}}
      routers: {a: {source: t}, b: {}}
      links: [{from: a, to: b, from_interface: e0, capacity: 10G}]
      """;

  @TempDir Path folder;
  private final ManualClock clock = new ManualClock(Instant.parse("2026-03-01T00:00:00Z"));

  @Test
  void aReloadTakesTheNewContentsOfASourcesCaFile() throws Exception {
    SelfSigned tls = SelfSigned.create(folder);
    Path caFile = Files.copy(SelfSigned.create(folder).certificate(), folder.resolve("ca.pem"));
    String settings =
        "https-enabled = true\nhttps-certificate = '%s'\nhttps-private-key = '%s'"
            .formatted(tls.certificate(), tls.key());
    try (Influxd influxd = new Influxd(folder, settings);
        OutsideInputs inputs = new OutsideInputs(clock)) {
      Path file = Files.writeString(folder.resolve("n.yaml"), YAML.formatted(influxd.port()));
      Config config = ConfigFile.read(file, Map.of());
      long startMillis = clock.wallMillis() - 10_000;
      inputs.configure(config, startMillis, false);
      await().untilAsserted(() -> assertThat(inputs.statuses().get(0).problem()).contains("PKIX"));

      Files.copy(tls.certificate(), caFile, REPLACE_EXISTING);
      inputs.configure(config, startMillis, false);
      await()
          .untilAsserted(
              () -> assertThat(inputs.statuses().get(0).problem()).contains("database not found"));
    }
  }
}
