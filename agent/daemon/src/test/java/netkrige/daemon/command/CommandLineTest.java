package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import netkrige.daemon.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways to name a config and to ask for help, and what a mistake on the command line prints. */
class CommandLineTest {
  @TempDir Path folder;

  @BeforeEach
  void writeConfig() throws IOException {
    Files.writeString(
        folder.resolve("n.yaml"),
        "routers: {a: {}, b: {}}\nlinks: [{from: a, to: b, capacity: 1G}]");
  }

  private Cli run(String line) {
    return Cli.run((Object[]) line.replace("~", folder.toString()).split(" "));
  }

  @Test
  void aConfigNeedsNoFlag() {
    Cli flagged = run("check --config ~/n.yaml");
    assertThat(flagged.out()).contains("a->b");
    assertThat(run("check ~/n.yaml")).isEqualTo(flagged);
    assertThat(run("check ~/n.yaml -c ~/./n.yaml")).isEqualTo(flagged);
    Cli both = run("check ~/n.yaml -c ~/other.yaml");
    assertThat(both.status()).isEqualTo(2);
    assertThat(both.err()).contains("two configs");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "check",
        "probe",
        "discover",
        "audit",
        "advise",
        "matrix",
        "what-if --grow 5",
        "analyze",
        "simulate --out ~/o",
        "export"
      })
  void aBareFileIsReadAsTheConfig(String command) {
    assertThat(run(command + " ~/absent.yaml").err()).contains("absent.yaml: cannot read");
  }

  @Test
  void helpIsACommandToo() {
    assertThat(run("help check")).isEqualTo(run("check --help"));
    assertThat(run("help")).isEqualTo(run("--help"));
    assertThat(run("help").out()).contains("what-if");
    Cli unknown = run("help chek");
    assertThat(unknown.status()).isEqualTo(2);
    assertThat(unknown.err()).contains("'chek'; see");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          probe -v2c -c hunter2 127.0.0.1                  | give a community with --community
          probe -chunter2 127.0.0.1                        | give a community with --community
          probe -c ~/hunter2 127.0.0.1                     | give a community with --community
          probe --config ~/n.yaml -c hunter2 127.0.0.1     | give a community with --community
          probe --comunity=hunter2 127.0.0.1               | --comunity
          probe -Chunter2 127.0.0.1                        | Unknown option
          -v2c -c hunter2 probe 127.0.0.1                  | Unknown option
          prob -c hunter2 127.0.0.1                        | Unknown command: 'prob'
          probe -u -Ahunter2 127.0.0.1                     | --user
          probe -u u -a hunter2 -A hunter2-2 127.0.0.1     | --auth: expected one of md5, sha1
          probe -u u -A hunter2-2 127.0.0.1                | --auth or SNMP_AUTH: missing
          probe -u u -l authPriv -a SHA -A hunter2-2 ::1   | SNMP_PRIVACY_PASSWORD: missing
          probe -u u -l hunter2 ::1                        | --level: expected noAuthNoPriv
          probe -v3 --community hunter2 127.0.0.1          | version 3 has a user
          probe -v2c -X hunter2 127.0.0.1                  | --privacy-password: needs version
          probe --community x hunter2@127.0.0.1            | expected host
          probe --community hunter2 tcp:127.0.0.1:161      | TCP is not supported
          probe --community hunter2 -t 0 127.0.0.1         | --timeout: expected a timeout from
          probe ~/n.yaml --community hunter2               | name the routers or addresses
          probe ~/n.yaml --credentials hunter2 127.0.0.1   | no such entry
          """)
  void aMistakeIsNamedButNeverTheSecret(String line, String cause) throws IOException {
    Files.createDirectory(folder.resolve("hunter2"));
    Cli result = run(line);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.out() + result.err()).contains(cause).doesNotContain("hunter2");
  }

  @Test
  void aMissingConfigIsStillNamed() {
    assertThat(run("probe -c ~/absent.yaml a").err()).contains("absent.yaml: cannot read");
    assertThat(run("probe --config ~/absent a").err()).contains("absent: cannot read");
  }
}
