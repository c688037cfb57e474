package netkrige.config.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import netkrige.config.Config;
import netkrige.config.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OddSpacesTest {
  private static final String CONFIG =
      """
      interval: 10s
      routers:
        a: {}
        b:
          transit: false
      links:
        - from: a
          to: b
          capacity: 1G
          name: w
        - {from: a, to: b, name: x, capacity: 1G}
      """;

  @TempDir Path folder;

  private Config read(String yaml) throws IOException {
    return ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of());
  }

  @ParameterizedTest
  @ValueSource(chars = {0xa0, 0x202f, 0x2003, 0x3000, 0x200b, 0xfeff})
  void namesOneInPlaceOfAnySpaceWithItsLine(char odd) throws IOException {
    for (int at = CONFIG.indexOf(' '); at >= 0; at = CONFIG.indexOf(' ', at + 1)) {
      String said;
      try {
        said =
            String.join(
                "\n", read(CONFIG.substring(0, at) + odd + CONFIG.substring(at + 1)).warnings());
      } catch (InputException e) {
        said = e.getMessage();
      }
      assertThat(said)
          .contains("n.yaml:" + CONFIG.substring(0, at + 1).lines().count() + ": a")
          .contains("(U+%04X)".formatted((int) odd))
          .doesNotContain("indentation", "unknown key");
    }
  }

  @Test
  void namesOneAtTheEndOfAValueOrInsideAKey() {
    assertThatThrownBy(() -> read(CONFIG.replace("to: b\n", "to: b\u00a0\n")))
        .hasMessageEndingWith(
            ":8: a no-break space (U+00A0) at column 10; replace it with a plain space");
    assertThatThrownBy(() -> read(CONFIG.replace("interval", "inter\u00adval")))
        .hasMessageEndingWith(
            ":1: a soft hyphen (U+00AD) at column 6; it is invisible, so delete it");
  }

  @Test
  void leavesThoseThatDoNoHarm() throws IOException {
    String yaml =
        CONFIG.replace("1G\n", "1\u00a0G # so\u00a0far\n").replace("name: x", "name: 'x\u00a0y'");
    assertThat(read(yaml).warnings()).isEqualTo(List.of());
    assertThatThrownBy(() -> read(yaml + "intervall: 1s"))
        .hasMessageContaining("unknown key")
        .hasMessageNotContaining("U+");
  }
}
