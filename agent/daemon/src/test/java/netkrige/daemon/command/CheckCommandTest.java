package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import netkrige.daemon.Cli;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;

class CheckCommandTest {
  @Test
  void listsTheLinksOfTheExample() throws IOException {
    JsonNode links =
        Cli.run(
                "check",
                "--config",
                Project.root().resolve("config/examples/netkrige.yaml"),
                "--format",
                "json")
            .json()
            .get("links");
    assertThat(links.findValuesAsText("link"))
        .containsExactly(
            "chicago->kansas", "kansas->chicago", "kansas->houston", "houston->kansas");
    assertThat(links.findValuesAsText("kind"))
        .containsExactly("measured", "measured", "virtual", "virtual");
  }

  @Test
  void namesAMissingFileInOneLine() {
    assertThat(Cli.run("check", "--config", "none.yaml"))
        .isEqualTo(new Cli(2, "", "none.yaml: cannot read: no such file or directory\n"));
  }
}
