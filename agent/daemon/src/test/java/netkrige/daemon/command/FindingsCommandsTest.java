package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.daemon.Cli;
import netkrige.testbed.CapturedLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The findings of a recording in which a 10G link reads 30G. */
class FindingsCommandsTest {
  @TempDir Path folder;

  private Cli run(String moreConfig, String command, Object... flags) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("n.yaml"),
            "routers: {a: {}, b: {}}\nlinks: [{from: a, to: b, capacity: 10G}]\n" + moreConfig);
    Path loads =
        Files.writeString(
            folder.resolve("in.csv"),
            IntStream.range(0, 40)
                .mapToObj(i -> (1772366400 + 300 * i) + ",3e10,1e9\n")
                .collect(Collectors.joining("", "time,a->b,b->a\n", "")));
    return Cli.run(
        Stream.concat(Stream.of(command, "-c", config, "--loads", loads), Stream.of(flags))
            .toArray());
  }

  private List<String> replayedFindings(String moreConfig) throws IOException {
    Path findings = folder.resolve("f.csv");
    assertThat(
            run(moreConfig, "replay", "--out", folder.resolve("o.csv"), "--findings", findings)
                .status())
        .isZero();
    return Files.readAllLines(findings);
  }

  @Test
  void replayWritesEachFindingOnce() throws IOException {
    assertThat(replayedFindings(""))
        .startsWith("since,type,subject,message")
        .filteredOn(line -> line.matches("2026-03-01T[\\d:]+Z,over_capacity,a->b,.+"))
        .hasSize(1);
  }

  @Test
  void replayPrintsEachFindingOnceWithoutTheFlag() throws IOException {
    CapturedLog log = new CapturedLog();
    try (log) {
      run("", "replay", "--out", folder.resolve("o.csv"));
    }
    assertThat(log.text()).containsOnlyOnce("WARN a->b: over_capacity: ");
  }

  @Test
  void replayWritesOnlyTheHeaderIfAllIsSilenced() throws IOException {
    assertThat(replayedFindings("silence: [{subject: a->b}, {subject: b->a}]"))
        .containsExactly("since,type,subject,message");
  }

  @Test
  void replayRefusesToWriteTwoThingsToOneFile() throws IOException {
    Path one = folder.resolve("o.csv");
    assertThat(run("", "replay", "--out", one, "--findings", one).err())
        .contains("same file as --out");
    assertThat(run("", "replay", "--out", "-", "--events", one, "--findings", one).err())
        .contains("same file as --events");
  }

  @Test
  void auditListsThoseOfARunWithNothingHidden() throws IOException {
    JsonNode findings = run("", "audit", "--format", "json").json().get("findings");
    assertThat(findings.findValuesAsText("type")).containsOnlyOnce("over_capacity");
    assertThat(findings.get(0).fieldNames())
        .toIterable()
        .containsExactly("since", "type", "subject", "message");
  }
}
