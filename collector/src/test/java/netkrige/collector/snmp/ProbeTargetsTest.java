package netkrige.collector.snmp;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import netkrige.config.Credentials;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import netkrige.config.yaml.AgentFlags;
import netkrige.config.yaml.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whom a probe would ask, and how. Nothing is sent. */
class ProbeTargetsTest {
  private static final String ONE =
      """
      credentials: {lab: {version: 1, community: old}}
      routers: {chicago: {address: 127.0.0.2}, core1.lab: {address: gw}, denver: {}}
      """;
  private static final Map<String, String> CONFIGS =
      Map.of(
          "one",
          ONE,
          "two",
          """
          credentials: {lab: {version: 1, community: old}, core: {version: 3, user: u}}
          routers: {chicago: {address: 127.0.0.2, credentials: core}}
          """);

  @TempDir Path folder;

  private static Map<String, String> pairs(String text) {
    Map<String, String> pairs = new HashMap<>();
    for (String pair : text.equals("-") ? new String[0] : text.split(" ", -1)) {
      pairs.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
    return pairs;
  }

  private String asked(String config, String word, Map<String, String> flags, String variables)
      throws IOException {
    Path path = folder.resolve("n.yaml");
    String yaml = CONFIGS.get(config);
    ProbeTargets targets =
        new ProbeTargets(
            yaml == null ? null : ConfigFile.read(Files.writeString(path, yaml), Map.of()),
            path,
            List.of(word),
            new AgentFlags(new HashMap<>(flags), pairs(variables), path));
    return targets.network().polledRouters().stream()
        .map(ProbeTargetsTest::describe)
        .collect(Collectors.joining("; "));
  }

  private static String describe(Router router) {
    SnmpAgent agent = requireNonNull(router.agent());
    String how =
        agent.credentials() instanceof Credentials.Community community
            ? (community.isVersion1() ? "v1 " : "v2c ") + community.community().reveal()
            : "v3 " + ((Credentials.User) agent.credentials()).name();
    return router.name() + " " + agent.address() + " " + how;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          none | gw          | community=a      | -                            | gw gw:161 v2c a
          none | ::1         | -                | SNMP_COMMUNITY=e             | ::1 [::1]:161 v2c e
          none | gw:1161     | version=1        | SNMP_COMMUNITY=e SNMP_USER=v | gw:1161 gw:1161 v1 e
          none | gw          | -                | SNMP_COMMUNITY=e SNMP_USER=v | gw gw:161 v3 v
          none | gw          | community=a      | SNMP_COMMUNITY=e SNMP_USER=v | gw gw:161 v2c a
          one  | chicago     | -                | SNMP_COMMUNITY=e             | chicago 127.0.0.2:161 v1 old
          one  | chicago     | community=a      | -                            | chicago 127.0.0.2:161 v2c a
          one  | gw          | -                | -                            | core1.lab gw:161 v1 old
          one  | 127.0.0.3   | -                | -                            | 127.0.0.3 127.0.0.3:161 v1 old
          one  | new.example | -                | SNMP_COMMUNITY=e             | new.example new.example:161 v2c e
          one  | chicgo:161  | -                | SNMP_COMMUNITY=old           | chicgo:161 chicgo:161 v1 old
          one  | denver      | community=a      | -                            | denver denver:161 v2c a
          two  | 127.0.0.2   | -                | SNMP_COMMUNITY=e             | chicago 127.0.0.2:161 v3 u
          two  | ::1         | credentials=core | SNMP_COMMUNITY=e             | ::1 [::1]:161 v3 u
          """)
  void takesTheMostSpecificCredentials(
      String config, String word, String flags, String variables, String expected)
      throws IOException {
    assertThat(asked(config, word, pairs(flags), variables)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          none | 127.0.0.1 | -                           | no credentials to ask with
          one  | chicgo    | -                           | did you mean 'chicago'? To ask a host
          one  | core2.lab | -                           | did you mean 'core1.lab'?
          one  | denver    | -                           | no router with an address or a source
          two  | 127.0.0.1 | -                           | choose with --credentials, from lab, core
          two  | 127.0.0.1 | credentials=lab community=a | goes with no other flag
          """)
  void sendsNothingOnAGuess(String config, String word, String flags, String cause) {
    assertThatThrownBy(() -> asked(config, word, pairs(flags), "-")).hasMessageContaining(cause);
  }

  @Test
  void theFileOfSecretsComesAfterTheEnvironment() throws IOException {
    Files.writeString(folder.resolve("netkrige.env"), "SNMP_USER=f\nSNMP_COMMUNITY=f");
    assertThat(asked("none", "gw", Map.of(), "-")).endsWith("v3 f");
    assertThat(asked("none", "gw", Map.of(), "SNMP_COMMUNITY=e")).endsWith("v2c e");
  }

  @Test
  void aSecretIsTakenLetterForLetter() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      String secret =
          random
              .ints(1 + random.nextInt(8), 0, 10)
              .mapToObj(at -> "$${}a: !\\é".substring(at, at + 1))
              .collect(Collectors.joining());
      assertThat(asked("none", "gw", Map.of("community", secret), "-"))
          .isEqualTo("gw gw:161 v2c " + secret);
    }
  }
}
