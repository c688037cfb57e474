package netkrige.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import netkrige.config.yaml.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReloadedConfigTest {
  private static final String FIRST =
      """
      influxdb: {url: 'http://127.0.0.1:1', token: old-influx}
      http: {listen: '127.0.0.1:2', token: old-token-of-the-endpoint}
      """;

  @TempDir Path folder;

  private Config read(String yaml) throws IOException {
    Files.writeString(folder.resolve("any.pem"), "");
    return ConfigFile.read(
        Files.writeString(folder.resolve("n.yaml"), "routers: {a: {}}\n" + yaml), Map.of());
  }

  @Test
  void takesNewTokens() throws IOException {
    Config next = read(FIRST.replace("old", "new"));
    Config running = read(FIRST).reloadedFrom(next);
    assertThat(running.storage()).isEqualTo(next.storage()).isNotEqualTo(read(FIRST).storage());
    assertThat(running.http()).isEqualTo(next.http()).isNotEqualTo(read(FIRST).http());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "influxdb: {url: 'http://127.0.0.1:9', token: new}\nhttp: {listen: '127.0.0.1:9'}",
        "influxdb: {url: 'http://127.0.0.1:1', database: other, token: new}\n"
            + "http: {listen: '127.0.0.1:2', tls: {cert_file: any.pem, key_file: any.pem}}",
        ""
      })
  void keepsItsOwnWhereTheNewAreMeantForSomewhereElse(String yaml) throws IOException {
    Config first = read(FIRST);
    Config running = first.reloadedFrom(read(yaml));
    assertThat(running.storage()).isEqualTo(first.storage());
    assertThat(running.http()).isEqualTo(first.http());
  }
}
