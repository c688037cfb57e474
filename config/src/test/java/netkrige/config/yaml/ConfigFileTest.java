package netkrige.config.yaml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import netkrige.config.Cable;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.Router;
import netkrige.network.FindingType;
import netkrige.network.Silence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
  private static final String TWO_ROUTERS = "routers: {a: {}, b: {}}\n";
  @TempDir Path folder;

  private Config read(String yaml) throws IOException {
    return read(yaml.getBytes(UTF_8));
  }

  private Config read(byte[] yaml) throws IOException {
    return ConfigFile.read(
        Files.write(folder.resolve("n.yaml"), yaml), Map.of("COMMUNITY", "s3cret"));
  }

  private List<String> problems(String yaml) {
    return catchThrowableOfType(InputException.class, () -> read(yaml))
        .getMessage()
        .replace(folder + "/", "")
        .lines()
        .toList();
  }

  @Test
  void fillsInDefaults() throws IOException {
    Config config = read(TWO_ROUTERS + "links: [{from: a, to: b, capacity: 2.5Gb/s}]");
    assertThat(config.interval()).isEqualTo(Duration.ofSeconds(10));
    assertThat(config.storage().stateDir()).isEqualTo(folder.resolve("netkrige-state"));
    assertThat(config.http().listen()).hasToString("127.0.0.1:9470");
    assertThat(config.network().cables().get(0).to().metric()).isEqualTo(400);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          polled | dark   | interface | did you mean 'from_interface'? polled is the end that is read
          dark   | polled | interface | did you mean 'to_interface'? polled is the end that is read
          dark   | fed    | port      | did you mean 'to_interface'? fed is the end that is read
          polled | fed    | interface | write 'from_interface' for polled, or 'to_interface' for fed
          dark   | other  | ifName    | write 'from_interface' for dark, or 'to_interface' for other
          polled | dark   | rrd       | write 'from_rrd' for polled, or 'to_rrd' for dark
          """)
  void saysWhichEndOfALinkAKeyBelongsTo(String from, String to, String key, String advice) {
    String yaml =
        """
        credentials: {c: {version: 2c, community: x}}
        sources: {p: {type: prometheus, url: 'http://127.0.0.1:1'}}
        routers: {polled: {address: 127.0.0.1}, fed: {source: p}, dark: {}, other: {}}
        links: [{from: %s, to: %s, %s: e0, capacity: 1G}]
        """;
    assertThat(problems(yaml.formatted(from, to, key)))
        .containsExactly("n.yaml:4: links[1]: unknown key '" + key + "'; " + advice);
  }

  @Test
  void reportsEveryMistakeWithItsLine() {
    assertThat(
            problems(
                """
                intervall: 10s
                routers:
                  chicago: {}
                  kansas: {transit: maybe}
                  chicago: {}
                links:
                  - {from: chicago, to: kanzas, capacity: 10}
                http: {token: "${NOT_SET}"}
                """))
        .containsExactly(
            "n.yaml:1: unknown key 'intervall'; did you mean 'interval'?",
            "n.yaml:4: routers.kansas.transit: 'maybe': expected true or false",
            "n.yaml:5: routers.chicago: repeated; it is first on line 3",
            "n.yaml:7: links[1].to: 'kanzas': unknown router; did you mean 'kansas'?",
            "n.yaml:7: links[1].capacity: '10': the unit is missing; write 10M or 10G, or 10bps if that is meant",
            "n.yaml:8: http.token: the environment variable NOT_SET is not set");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          interval: 7s | divide a day
          interval: 10 | with a unit
          http: {listen: 0.0.0.0} | set http.token
          links: [{from: a, to: a, capacity: 1G}] | same router
          links: [{from: a, to: b}] | capacity: missing
          links: [{from: a, to: b, capacity: 1GB}] | bytes
          links: [{from: a, to: b, capacity: 1G}, {from: b, to: a, capacity: 1G}] | each need a name
          links: [{from: a, to: b, capacity: 1G, name: x, from_interface: e0}, {from: a, to: b, capacity: 1G, name: y, from_interface: e0}] | already used
          routes: [{path: [a, b]}] | no link joins a and b
          include: [other.yaml] | no such file
          demands: none.csv | none.csv: cannot read: no such file
          influxdb: {url: localhost} | expected a URL
          silence: [{}] | silence[1]: expected a type, a subject or both
          silence: [{type: port_sped}] | did you mean 'port_speed'?
          silence: [{subject: a->b}] | unknown link, edge total or router
          x-loop: &loop [*loop] | aliases expand past the limit
          """)
  void refuses(String yaml, String cause) {
    assertThat(problems(TWO_ROUTERS + yaml)).singleElement().asString().contains(cause);
  }

  @Test
  void readsSilences() throws IOException {
    String yaml =
        """
        links: [{from: a, to: b, capacity: 1G}]
        silence: [{type: port_speed, subject: a->b}, {type: never_read}, {subject: survey}]
        """;
    assertThat(read(TWO_ROUTERS + yaml).silences())
        .containsExactly(
            new Silence(FindingType.PORT_SPEED, "a->b"),
            new Silence(FindingType.NEVER_READ, null),
            new Silence(null, "survey"));
  }

  @ParameterizedTest
  @CsvSource({
    "4500, 10G, true",
    "90000, 100G, true",
    "8, 10M, true",
    "4500, 10M, false",
    "4500bps, 10G, false",
    "2500000000, 400G, false",
    "0, 10G, false"
  })
  void warnsOfAPlainTypicalRateThatIsTinyForItsLink(String typical, String capacity, boolean warns)
      throws IOException {
    String link =
        "links: [{from: a, to: b, capacity: %s, typical: %s}]".formatted(capacity, typical);
    assertThat(read(TWO_ROUTERS + link).warnings())
        .hasSize(warns ? 1 : 0)
        .allSatisfy(
            warning -> assertThat(warning).contains("typical: read as " + typical + " bit/s"));
  }

  @Test
  void namesATab() {
    assertThat(problems("routers:\n\ta: {}"))
        .containsExactly("n.yaml:2: a tab; YAML is indented with spaces");
  }

  @Test
  void refusesAnAliasBomb() {
    StringBuilder yaml = new StringBuilder("x-0: &a0 [x, x]\n");
    for (int i = 1; i < 15; i++) {
      yaml.append("x-%d: &a%d [%s]\n".formatted(i, i, ("*a" + (i - 1) + ", ").repeat(9)));
    }
    assertThat(problems(yaml.toString())).singleElement().asString().contains("aliases expand");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "credentials: {c: {version: 2c, community: pass,hunter2}}",
        "credentials: {c: {version: 2c, community: *hunter2 }}",
        "credentials: {c: {version: 2c, community: !hunter2 }}",
        "credentials: {c: {version: 2c, community: \"hunter2}}",
        "credentials: {c: {version: 2c community:hunter2}}",
        "credentials: {community:hunter2}",
        "credentials: {c: {version: 3, user: u, auth: hunter2}}",
        "credentials: {c: {version: 2c, community: \"hunter2\\UFFFFFFFF\"}}",
        "influxdb: {url: 'http://me:hunter2@localhost'}",
        "influxdb: {url: 'http://me:hunter2/'}",
        "influxdb: {url: 'http://localhost/?u=me&p=hunter2'}",
        "influxdb: {url: 'localhost/?u=me@home&p=hunter2'}",
        "influxdb: {url: 'http://localhost', password:hunter2: x}",
        "sources: {s: {type: prometheus, url: 'http://localhost#hunter2'}}",
        "include: ['https://me:hunter2@localhost/more.yaml']",
        "demands: https://localhost/survey.csv?hunter2",
        "slow: https://me:hunter2@localhost/slow.csv",
        "http: {listen: 'localhost:9470/?key=hunter2'}",
        "http:\n  listen: localhost\n    token hunter2",
        "http: {tls: {cert_file: c.pem, key_file: '-----BEGIN PRIVATE KEY----- hunter2'}}",
        "interval: ${COMMUNITY}"
      })
  void keepsSecretsOutOfErrors(String yaml) {
    assertThat(String.join("\n", problems(TWO_ROUTERS + yaml))).doesNotContain("hunter2", "s3cret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "ISO-8859-1"})
  void keepsNamesAsWrittenInAnyEncoding(String charset) throws IOException {
    Config config =
        read(
            "routers:\r\n  no: {}\r\n  010:\r\n  zürich: {}\r\n"
                .getBytes(Charset.forName(charset)));
    assertThat(config.network().routers())
        .extracting(Router::name)
        .containsExactly("no", "010", "zürich");
  }

  @Test
  void followsIncludesAnchorsAndVariables() throws IOException {
    Path included = Files.createDirectory(folder.resolve("conf.d"));
    Files.writeString(included.resolve("more.yaml"), "routers: {b: {}}");
    Files.writeString(folder.resolve("token"), "0123\n");
    Config config =
        read(
            """
            include: [conf.d/*.yaml]
            x-cable: &cable {capacity: 10 Gbps, metric: 5}
            credentials: {lab: {version: 2c, community: "${COMMUNITY}"}}
            routers: {a: {address: "[::1]:1161"}}
            links: [{<<: *cable, from: a, to: b, metric: 7, from_interface: e0}]
            http: {token: "${file:token}"}
            """);
    Cable cable = config.network().cables().get(0);
    assertThat(cable.capacityBps()).isEqualTo(1e10);
    assertThat(config.network().readEnds(cable))
        .containsExactly(new Cable.End("a", "e0", 7, Double.NaN, null));
    assertThat(config.http().token().reveal()).isEqualTo("0123");
    // The folder's random name may hold the same digits as the token.
    assertThat(config.toString().replace(folder.toString(), ""))
        .contains("[::1]:1161")
        .doesNotContain("s3cret", "0123");
  }

  @Test
  void bothSpellingsOfAnAccentAreOneName() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("n.yaml"),
            "routers: {e\u0301: {}, ü: {}}\nlinks: [{from: é, to: u\u0308, capacity: 1G}]");
    assertThat(ConfigFile.read(config, Map.of()).network().cables().get(0).forwardName())
        .isEqualTo("é->ü");
  }

  @Test
  void doesNotRepeatACommunityThatStandsInPlaceOfItsName() {
    assertThat(problems("routers: {a: {address: localhost, credentials: hunter2}}"))
        .singleElement()
        .asString()
        .contains("unknown credentials")
        .doesNotContain("hunter2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http://influx_db:8086", "https://[::1]:8086/proxy/a:b/", "http://h"})
  void takesPlainUrls(String url) throws IOException {
    assertThat(
            read(TWO_ROUTERS + "influxdb: {url: '" + url + "'}")
                .storage()
                .influxdb()
                .server()
                .url())
        .hasToString(url);
  }
}
