package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.daemon.Cli;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  @TempDir Path folder;

  private List<String> warnings(String yaml) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("n.yaml"), "credentials: {c: {version: 2c, community: x}}\n" + yaml);
    return Cli.run("check", "--config", config)
        .out()
        .lines()
        .filter(
            line ->
                line.startsWith("Warning: these interfaces")
                    || line.startsWith("Warning: these routers"))
        .toList();
  }

  @Test
  void warnsOfAnInterfaceThatMeasuresNothingButNotIfTheOtherEndIsRead() throws IOException {
    assertThat(
            warnings(
                """
        routers: {a: {address: 127.0.0.1}, b: {}, c: {}}
        links:
          - {from: a, to: b, capacity: 1G, from_interface: e0, to_interface: e0}
          - {from: a, to: c, capacity: 1G, to_interface: e0}
          - {from: b, to: c, capacity: 1G, from_interface: e1}
        """))
        .singleElement()
        .asString()
        .endsWith(": to_interface of a->c, from_interface of b->c.");
  }

  @Test
  void warnsOfAPolledRouterWithNoPortButNotOfAPlainCollectorsLackOfLinks() throws IOException {
    assertThat(
            warnings(
                """
        routers:
          a: {address: 127.0.0.1}
          b: {address: 127.0.0.2, edge: [e0]}
          c: {address: 127.0.0.3, interfaces: ['*']}
          d: {}
        """))
        .singleElement()
        .asString()
        .contains("record no port")
        .endsWith(": a.");
  }

  @Test
  void namesManyRoutersWithNoLinkInOneLine() throws IOException {
    String routers =
        IntStream.range(0, 2000).mapToObj(i -> "r" + i + ": {}").collect(Collectors.joining(", "));
    assertThat(warnings("routers: {" + routers + "}\nlinks: [{from: r0, to: r2, capacity: 1G}]"))
        .singleElement()
        .asString()
        .contains("have no link", ": r1, r3, ")
        .endsWith(" and 1988 more.");
  }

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

  @Test
  void aUsageErrorRepeatsNoSecret() {
    assertThat(Cli.run("check", "--url=http://me:hunter2@localhost", "--token=hunter2").err())
        .contains("Unknown option: '--url'")
        .doesNotContain("hunter2");
  }
}
