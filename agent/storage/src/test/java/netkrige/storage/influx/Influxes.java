package netkrige.storage.influx;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import netkrige.config.InfluxConfig;

/** Settings for tests. */
final class Influxes {
  static final InfluxConfig.Reading READING =
      new InfluxConfig.Reading(Duration.ofSeconds(20), Duration.ofDays(2), null);

  private Influxes() {}

  static InfluxConfig config(String url, String database) {
    return new InfluxConfig(URI.create(url), database, null, null, null, null, READING);
  }

  /** Ships until nothing waits, and fails on any pause. */
  static void drain(Shipper shipper) {
    for (Optional<Duration> pause = shipper.shipSome();
        pause.isPresent();
        pause = shipper.shipSome()) {
      assertThat(pause.get()).as(shipper.status().problem()).isZero();
    }
  }
}
