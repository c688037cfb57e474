package netkrige.config.yaml;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigDraftTest {
  @TempDir Path folder;

  private String completed(String yaml) throws IOException {
    Path file = Files.writeString(folder.resolve("n.yaml"), yaml);
    ConfigDraft draft = ConfigDraft.of(file);
    draft.link(0).set("metric", 7);
    draft.router("b");
    String text = draft.text(List.of());
    assertThat(
            ConfigFile.read(Files.writeString(file, text), Map.of())
                .network()
                .cables()
                .get(0)
                .from()
                .metric())
        .isEqualTo(7);
    return text;
  }

  @Test
  void keepsCommentsAroundEntriesInBraces() throws IOException {
    String text =
        completed(
            """
            # top
            routers:
              # first
              a: {} # empty
              b: {transit: true} # spine

              c: {}
            links:
              # main
              - {from: a, to: b, capacity: 1G} # leased

              # backup
              - {from: b, to: c, capacity: 1G} # radio
              - {from: a, to: c, capacity: 1G} # old
            # bottom
            """);
    assertThat(text)
        .containsSubsequence(
            "# top",
            "# first",
            "# empty",
            "# spine",
            "# main",
            "# leased",
            "# backup",
            "# radio",
            "# old",
            "# bottom");
    assertThat(completed(text)).isEqualTo(text);
  }

  @Test
  void saysWhenCommentsAreLost() throws IOException {
    assertThat(
            completed(
                "routers: {a: {}, # one\n  b: {}}\nlinks: [ # two\n {from: a, to: b, capacity: 1G}]\n"))
        .contains("comments could not be kept");
  }
}
