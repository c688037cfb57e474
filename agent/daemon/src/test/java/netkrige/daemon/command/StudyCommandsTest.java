package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.daemon.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that work on recorded loads, fed by {@code simulate}. */
class StudyCommandsTest {
  private static final String RING =
      """
      interval: 5m
      routers: {a: {}, b: {}, c: {}, d: {}, '<e&': {}}
      links:
        - {from: a, to: b, capacity: 10G}
        - {from: b, to: c, capacity: 10G}
        - {from: c, to: d, capacity: 10G}
        - {from: d, to: '<e&', capacity: 10G}
        - {from: '<e&', to: a, capacity: 10G}
      """;

  @TempDir static Path folder;
  private static Path bare;
  private static Path surveyed;
  private static Path loads;

  @BeforeAll
  static void simulate() throws IOException {
    bare = Files.writeString(folder.resolve("bare.yaml"), RING);
    surveyed = Files.writeString(folder.resolve("surveyed.yaml"), RING + "demands: flows.csv\n");
    loads = folder.resolve("loads.csv");
    assertThat(
            Cli.run(
                    "simulate",
                    "-c",
                    bare,
                    "--out",
                    loads,
                    "--flows",
                    folder.resolve("flows.csv"),
                    "--duration",
                    "7d",
                    "--hurst",
                    "0.8")
                .status())
        .isZero();
  }

  private static Path firstSlots(int count) throws IOException {
    return Files.write(
        folder.resolve("short" + count + ".csv"), Files.readAllLines(loads).subList(0, count + 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fgn", "stable", "on-off", "mg-infinity"})
  void simulationIsSeeded(String traffic) throws IOException {
    List<String> files = new ArrayList<>();
    for (int seed : new int[] {5, 5, 6}) {
      Cli.run(
          "simulate",
          "-c",
          bare,
          "--out",
          folder.resolve("s.csv"),
          "--traffic",
          traffic,
          "--seed",
          seed,
          "--duration",
          "2h");
      files.add(Files.readString(folder.resolve("s.csv")));
    }
    assertThat(files.get(0)).hasLineCount(25).isEqualTo(files.get(1)).isNotEqualTo(files.get(2));
  }

  @Test
  void auditShowsThatASurveyHelps() throws IOException {
    JsonNode with =
        Cli.run("audit", "-c", surveyed, "--loads", firstSlots(600), "--format", "json").json();
    JsonNode without =
        Cli.run("audit", "-c", bare, "--loads", firstSlots(600), "--format", "json").json();

    assertThat(with.get("links").findValuesAsText("evidence")).hasSize(10).containsOnly("survey");
    assertThat(with.at("/total/0/in_band_share").asDouble()).isGreaterThan(0.9);
    assertThat(with.at("/total/0/error_share").asDouble())
        .isPositive()
        .isLessThan(without.at("/total/0/error_share").asDouble());
  }

  @Test
  void adviceWorksWithNothingMeasured() throws IOException {
    JsonNode cables = Cli.run("advise", "-c", bare, "--add", 9, "--format", "json").json();
    JsonNode routers =
        Cli.run("advise", "-c", surveyed, "--add", 2, "--by", "routers", "--format", "json").json();

    assertThat(cables.get("add").findValuesAsText("from")).hasSize(5).doesNotHaveDuplicates();
    assertThat(
            cables.get("add").findValues("gain_share").stream()
                .mapToDouble(JsonNode::asDouble)
                .sum())
        .isCloseTo(1, within(1e-6));
    assertThat(cables.at("/add/0/gain_bps").isNull()).isTrue();
    assertThat(routers.at("/add/1/gain_bps").asDouble()).isPositive();
    assertThat(
            Cli.run("advise", "-c", bare, "--loads", loads, "--drop", 2, "--format", "json")
                .json()
                .get("drop"))
        .hasSize(2);
  }

  @Test
  void whatIfMovesTrafficAndNamesOverloads() throws IOException {
    JsonNode links =
        Cli.run(
                "what-if",
                "-c",
                surveyed,
                "--loads",
                loads,
                "--fail",
                "a->b",
                "--grow",
                "300%",
                "--format",
                "json")
            .json()
            .get("links");

    assertThat(links.findValuesAsText("state")).startsWith("overloaded").endsWith("down", "down");
    assertThat(Cli.run("what-if", "-c", surveyed, "--loads", loads, "--fail", "c").out())
        .contains("is left with no path");
    assertThat(
            Cli.run("what-if", "-c", surveyed, "--format", "json")
                .json()
                .get("worst")
                .findValuesAsText("worst_failure"))
        .hasSize(10)
        .doesNotContain("null");
  }

  @Test
  void analyzeFindsTheExponentAndDrawsValidSvg() throws Exception {
    Path svg = folder.resolve("spectrum.svg");
    JsonNode network =
        Cli.run("analyze", "-c", bare, "--loads", loads, "--svg", svg, "--format", "json")
            .json()
            .at("/network/0");

    assertThat(network.get("hurst").asDouble()).isCloseTo(0.8, within(0.1));
    assertThat(network.get("regime").asText()).isEqualTo("gaussian");
    assertThat(
            javax.xml.parsers.DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(svg.toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("d-><e&");
  }

  @Test
  void replayWritesForecastsAndEvents() throws IOException {
    List<String> lines = Files.readAllLines(loads);
    for (int line = 1500; line < 1512; line++) {
      lines.set(line, lines.get(line).replaceFirst(",\\d+", ",0"));
    }
    Path faulty = Files.write(folder.resolve("faulty.csv"), lines);

    Cli cli =
        Cli.run(
            "replay",
            "-c",
            bare,
            "--loads",
            faulty,
            "--out",
            folder.resolve("f.csv"),
            "--forecast",
            "1h",
            "--events",
            folder.resolve("e.csv"));

    assertThat(cli.status()).isZero();
    assertThat(Files.readAllLines(folder.resolve("f.csv")))
        .hasSize(1 + 2016 * 10)
        .last()
        .asString()
        .matches(".*,measured(,\\d+){4},");
    assertThat(Files.readString(folder.resolve("e.csv")))
        .contains(
            lines.get(1500).substring(0, 21) + lines.get(1511).substring(0, 21) + "a->b,drop,");
  }

  @Test
  void tooLittleHistorySaysHowMuchIsNeeded() throws IOException {
    Path few = firstSlots(10);
    assertThat(Cli.run("analyze", "-c", bare, "--loads", few).err())
        .contains("has 10 slots", "needs 512");
    assertThat(Cli.run("audit", "-c", bare, "--loads", few).err())
        .contains("needs 24, which is 2h of history");
    assertThat(
            Cli.run(
                    "replay",
                    "-c",
                    bare,
                    "--loads",
                    few,
                    "--out",
                    folder.resolve("x.csv"),
                    "--forecast",
                    "1h")
                .err())
        .contains("1h ahead needs 5h of history");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          what-if --fail a-             | put a link's name in quotes
          what-if --fail a->c           | unknown link
          what-if --metric a->b=0       | expected a metric
          what-if --grow lots           | expected a percentage
          what-if                       | has no readings
          advise --add -1               | expected a count
          audit                         | nothing to hide
          simulate --out - --hurst 1    | expected a number from 0.5 to 0.99
          simulate --out - --traffic fg | fgn
          """)
  void badUsageGetsOneLine(String command, String message) {
    Cli cli = Cli.run((Object[]) (command + " -c " + bare).split(" ", -1));
    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).hasLineCount(1).contains(message);
  }

  @Test
  void aNetworkTooLargeIsRefusedWithAdvice() throws IOException {
    String routers =
        IntStream.range(0, 601).mapToObj(i -> "r" + i + ": {}").collect(Collectors.joining(", "));
    String links =
        IntStream.range(1, 601)
            .mapToObj(i -> "{from: r0, to: r" + i + ", capacity: 1G}")
            .collect(Collectors.joining(", "));
    Path large =
        Files.writeString(
            folder.resolve("large.yaml"), "routers: {" + routers + "}\nlinks: [" + links + "]");
    assertThat(Cli.run("check", "-c", large).err()).contains("601 routers", "split the network");
  }
}
