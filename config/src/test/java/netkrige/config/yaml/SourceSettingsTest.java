package netkrige.config.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import netkrige.config.Cable;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.SourceConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceSettingsTest {
  private static final String MIX =
      """
      credentials: {c: {version: 2c, community: x}}
      influxdb: {url: 'http://127.0.0.1:1', token: hunter2}
      sources:
        prom: {type: prometheus, url: 'http://127.0.0.1:2', username: u, password: hunter3}
        old: {type: telegraf}
      slow: reports.csv
      routers:
        fast: {address: 127.0.0.1, interval: 10s}
        slow: {address: 127.0.0.2, interval: 5m, edge: [c*]}
        fed: {source: prom, address: 127.0.0.3}
        dark: {}
      links:
        - {from: fast, to: dark, capacity: 1G, from_interface: e0, from_rrd: unused.rrd}
        - {from: slow, to: dark, capacity: 1G, from_interface: e0}
        - {from: fed, to: dark, capacity: 1G, from_interface: e0}
        - {from: fast, to: slow, capacity: 1G, from_rrd: port.rrd}
      """;

  @TempDir Path folder;

  private Config read(String yaml) throws IOException {
    return ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of());
  }

  @Test
  void tellsPolledRoutersFromFedOnesAndFastRowsFromSlowOnes() throws IOException {
    NetworkConfig network = read(MIX).network();
    assertThat(network.polledRouters())
        .extracting(router -> router.agent().interval())
        .containsExactly(null, Duration.ofMinutes(5));
    assertThat(network.routersOf("prom")).extracting(Router::name).containsExactly("fed");
    assertThat(network.rrdEnds()).extracting(Cable.End::describe).containsExactly("fast port.rrd");
    assertThat(network.measuredRows().stream()).containsExactly(0, 1, 4, 5);
    assertThat(network.readRows().cardinality()).isEqualTo(10);
  }

  @Test
  void telegrafSharesTheServerOfInfluxDbAndNoSecretPrints() throws IOException {
    Config config = read(MIX);
    assertThat(config.outside().sources().get("old").server())
        .isEqualTo(config.storage().influxdb().server());
    assertThat(config.outside().slowFile()).isEqualTo(folder.resolve("reports.csv"));
    assertThat(config.toString()).doesNotContain("hunter");
  }

  @Test
  void theReleasedTelegrafKeysAreASourceOfEveryRouterWithAnAddress() throws IOException {
    Config config =
        read(
            """
            routers: {a: {address: r1}, b: {}}
            influxdb: {url: 'http://127.0.0.1:1', read_history: 1h, telegraf: {}}
            """);
    assertThat(config.network().routersOf(SourceConfig.INFLUXDB_TELEGRAF))
        .extracting(Router::name)
        .containsExactly("a");
    assertThat(config.outside().history()).isEqualTo(Duration.ofHours(1));
  }

  @Test
  void warnsThatOtherModelsIgnoreSlowReadings() throws IOException {
    assertThat(read(MIX).warnings()).isEmpty();
    assertThat(read(MIX + "model: paper").warnings()).singleElement().asString().contains("slow");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          type: graphite, url: x                                  | source: s                | unknown type
          type: prometheus                                        | source: s                | url: missing
          type: telegraf                                          | source: s                | url: missing
          type: prometheus, url: localhost                        | source: s                | 127.0.0.1:9090
          type: prometheus, url: 'http://h', in_field: x          | source: s                | unknown key 'in_field'
          type: prometheus, url: 'http://h', router_label: a-b    | source: s                | a label's name
          type: prometheus, url: 'http://h', labels: {'a=': b}    | source: s                | a label's name
          type: prometheus, url: 'http://h'                       | source: t                | unknown source
          type: prometheus, url: 'http://h'                       | source: s, interval: 15s | a multiple of
          type: prometheus, url: 'http://h'                       | source: s, interval: 70s | divides a day
          type: prometheus, url: 'http://h'                       | source: s, interval: 0s  | a multiple of
          """)
  void namesEachMistake(String source, String router, String cause) {
    assertThatThrownBy(
            () -> read("sources: {s: {%s}}\nrouters: {a: {%s}}".formatted(source, router)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
