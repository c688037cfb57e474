package netkrige.config.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import netkrige.config.Address;
import netkrige.config.Credentials;
import netkrige.config.InputException;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SnmpSettingsTest {
  @TempDir Path folder;

  private Router read(String credentials, String router) throws IOException {
    String yaml =
        "credentials: {c: {%s}}\nrouters: {z: {prefixes: 10.9.0.0/16}, a: {address: r1, %s}}"
            .formatted(credentials, router);
    return ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of())
        .network()
        .routers()
        .get(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp:10.0.0.1", "tcp://r.test:161", "tcp6:[::1]:161", "r.test:161/tcp"})
  void snmpOverTcpIsPlainlyRefused(String address) throws IOException {
    Path file =
        Files.writeString(folder.resolve("n.yaml"), "routers: {a: {address: '" + address + "'}}");
    assertThatThrownBy(() -> ConfigFile.read(file, Map.of()))
        .hasMessageContaining("SNMP over TCP is not supported");
  }

  @Test
  void readsProtocolsAsManualsSpellThemAndPrintsNoPassword() throws IOException {
    SnmpAgent agent =
        read(
                "version: v3, user: u, auth: SHA, auth_password: hunter22, privacy: AES-256-C, privacy_password: hunter23",
                "timeout: 1.5s, retries: 0, max_oids: 10, counters: errors, counter_refresh: 0s")
            .agent();
    Credentials.User user = (Credentials.User) agent.credentials();
    assertThat(user.auth().protocol()).isEqualTo(Credentials.Auth.SHA1);
    assertThat(user.privacy().protocol()).isEqualTo(Credentials.Privacy.AES256C);
    assertThat(agent)
        .isEqualTo(
            new SnmpAgent(
                new Address("r1", 161),
                "c",
                user,
                null,
                Duration.ofMillis(1500),
                0,
                10,
                Duration.ZERO,
                Set.of(SnmpAgent.Extra.ERRORS)));
    assertThat(agent.toString()).doesNotContain("hunter");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          version: 4, community: x                                        | retries: 1             | expected 1, 2c or 3
          version: 2c, community: x, user: u                              | retries: 1             | user: needs version: 3
          version: 3, user: u, community: x                               | retries: 1             | has a user, not a community
          version: 3, user: u, auth: sha256                               | retries: 1             | auth_password: missing
          version: 3, user: u, auth: sha3, auth_password: 12345678        | retries: 1             | expected one of md5, sha1
          version: 3, user: u, privacy: aes, privacy_password: 12345678   | retries: 1             | only together with auth
          version: 1, community: x                                        | timeout: 3             | with a unit
          version: 1, community: x                                        | router_id: 10.0.0.256  | expected an IPv4
          version: 1, community: x                                        | prefixes: 10.0.0.0/33  | length from 0 to 32
          version: 1, community: x                                        | exporters: example.net | expected an IPv4 or IPv6 address
          version: 1, community: x                                        | prefixes: 10.9.0.1/16  | 10.9.0.0/16 already belongs to z
          """)
  void namesEachMistake(String credentials, String router, String cause) {
    assertThatThrownBy(() -> read(credentials, router))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
