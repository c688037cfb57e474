package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.daemon.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The traffic matrix, planning at other times, and failures of routers and risks. */
class PlanningCommandsTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final String CHAIN =
      """
      routers: {a: {}, b: {}, c: {}}
      links: [{from: a, to: b, capacity: 10G}, {from: b, to: c, capacity: 10G}]
      """;
  private static final String TRIANGLE = CHAIN.replace("}]", "}, {from: a, to: c, capacity: 10G}]");
  private static final String BOTH_WAYS = "a->b,b->a,b->c,c->b,a->c,c->a";
  private static final String EVEN = "1e9,1e9,1e9,1e9,1e9,1e9";

  @TempDir Path folder;

  /** Slots are 10 s apart, and a null row is a gap. */
  private void write(String yaml, String columns, int slotCount, IntFunction<String> rates)
      throws IOException {
    Files.writeString(folder.resolve("n.yaml"), yaml);
    Files.writeString(
        folder.resolve("in.csv"),
        IntStream.range(0, slotCount)
            .filter(slot -> rates.apply(slot) != null)
            .mapToObj(slot -> time(slot) + "," + rates.apply(slot) + "\n")
            .collect(Collectors.joining("", "time," + columns + "\n", "")));
  }

  private static String time(int slot) {
    return START.plusSeconds(10L * slot).toString();
  }

  private Cli run(String command, Object... flags) {
    Stream<Object> usual =
        Stream.of(command, "-c", folder.resolve("n.yaml"), "--loads", folder.resolve("in.csv"));
    return Cli.run(Stream.concat(usual, Stream.of(flags)).toArray());
  }

  private JsonNode json(String command, Object... flags) throws IOException {
    return run(command, Stream.concat(Stream.of(flags), Stream.of("--format", "json")).toArray())
        .json();
  }

  private static JsonNode row(JsonNode table, String key, String name) {
    return table.get(table.findValuesAsText(key).indexOf(name));
  }

  private static void assertNear(JsonNode row, String key, double bps) {
    assertThat(row.get(key).asDouble()).as(row.toString()).isCloseTo(bps, withinPercentage(3));
  }

  /** The two peaks are in slots that thinning would drop. */
  private void writeTwoPeaks() throws IOException {
    write(
        TRIANGLE,
        "a->b,b->c,a->c,b->a,c->b,c->a",
        5_000,
        slot ->
            (slot == 1_001 ? "7e9,1e9,2e9" : slot == 3_003 ? "1e9,8e9,3e9" : "1e9,1e9,1e9")
                + ",1e8,1e8,1e8");
  }

  @Test
  void atThePeakEachLinkHasItsOwnWorstTime() throws IOException {
    writeTwoPeaks();
    JsonNode worst = json("what-if", "--at", "peak").get("worst");
    JsonNode grown = json("what-if", "--at", "peak", "--grow", 50).get("links");

    assertNear(row(worst, "link", "a->b"), "after_bps", 9e9);
    assertThat(row(worst, "link", "a->b").get("time").asText()).isEqualTo(time(1_001));
    assertNear(row(worst, "link", "b->c"), "after_bps", 11e9);
    assertThat(row(worst, "link", "b->c").get("time").asText()).isEqualTo(time(3_003));
    assertThat(row(worst, "link", "b->c").get("state").asText()).isEqualTo("overloaded");
    assertNear(row(grown, "link", "a->b"), "after_bps", 10.5e9);
    assertThat(json("what-if").get("notes").toString()).contains(time(4_999) + ", the newest");
  }

  @Test
  void aTimeIsAnsweredByTheSlotThatHoldsIt() throws IOException {
    writeTwoPeaks();
    JsonNode report = json("what-if", "--fail", "a->c", "--at", START.plusSeconds(10_004));

    assertNear(row(report.get("links"), "link", "a->b"), "after_bps", 9e9);
    assertThat(report.get("notes").toString()).contains("As of " + time(1_001));
  }

  @Test
  void theMatrixAtThePeakIsOfTheLinksPeakOrElseTheNetworks() throws IOException {
    writeTwoPeaks();

    assertThat(run("matrix", "--at", "peak").out()).contains(time(3_003) + ", when the network");
    JsonNode onLink = json("matrix", "--at", "peak", "--link", "a->b");
    assertThat(onLink.get("flows")).hasSize(1);
    assertNear(onLink.at("/flows/0"), "on_link_bps", 7e9);
    assertThat(onLink.get("notes").toString()).contains(time(1_001), "a->b reads 7");
  }

  @Test
  void aSlowLinksPeakCountsAlsoBeforeOtherLinksHaveBeenRead() throws IOException {
    write(TRIANGLE, "a->c", 600, slot -> "1e9");
    StringBuilder slow = new StringBuilder("start,end,link,bps\n");
    for (int slot = 30; slot < 600; slot += 30) {
      String span = time(slot - 30) + "," + time(slot);
      slow.append(span + ",a->b," + (slot == 90 ? 8e9 : 1e9) + "\n");
      slow.append(slot > 300 ? span + ",b->c,2e9\n" : "");
    }
    Path slowPath = Files.writeString(folder.resolve("slow.csv"), slow);
    JsonNode links = json("what-if", "--slow", slowPath, "--at", "peak", "--grow", 1).get("links");

    assertThat(links.findValuesAsText("state")).doesNotContain("unknown");
    assertThat(row(links, "link", "a->b").get("after_bps").asDouble()).isGreaterThan(4e9);
    assertThat(row(links, "link", "a->b").get("upper_bps").asDouble()).isGreaterThan(8e9);
  }

  @Test
  void anOutageThatTheFileDoesNotStateIsNotCountedTwice() throws IOException {
    write(TRIANGLE, BOTH_WAYS, 60, slot -> slot / 10 == 3 ? "0,0,2e9,2e9,2e9,2e9" : EVEN);
    JsonNode report = json("what-if", "--at", "peak");

    assertThat(report.get("worst"))
        .allSatisfy(link -> assertThat(link.get("after_bps").asDouble()).isBetween(1.9e9, 2.3e9));
    assertThat(report.get("notes").toString())
        .contains("zero both ways: a->b between " + time(30) + " and " + time(39));

    write(TRIANGLE, BOTH_WAYS, 60, slot -> slot > 50 ? "0,0,2e9,2e9,2e9,2e9" : EVEN);
    assertThat(run("what-if", "--fail", "b->c").out()).containsPattern("About 4\\.0.* stranded");
  }

  @Test
  void anImpossibleReadingIsNoPeakUnlessTheCapacityIsWrong() throws IOException {
    write(TRIANGLE, "a->b", 5_000, slot -> slot == 1_001 ? "4e12" : slot == 3_003 ? "6e9" : "1e9");
    JsonNode report = json("what-if", "--at", "peak", "--grow", 1);
    assertNear(row(report.get("links"), "link", "a->b"), "upper_bps", 6e9);
    assertThat(report.get("notes").toString()).contains("left out: a->b at " + time(1_001));

    write(TRIANGLE, "a->b", 50, slot -> slot == 7 ? "35e9" : "30e9");
    assertThat(run("matrix", "--at", "peak").out()).contains(time(7)).doesNotContain("left out");
  }

  @Test
  void deadCountersInAFileAreNamedAndNotFollowed() throws IOException {
    write(TRIANGLE, BOTH_WAYS, 1_500, slot -> "0,0,1e9,1e9,1e9,1e9");
    JsonNode report = json("matrix", "--link", "a->b");

    assertThat(report.get("notes").toString()).contains("disagree about a->b, b->a");
    assertThat(report.at("/flows/0/upper_bps").asDouble()).isGreaterThan(1e8);
  }

  @Test
  void aSurveyThatLacksPairsIsDoubted() throws IOException {
    Files.writeString(
        folder.resolve("part.csv"), "source,destination,mean_bps\na,b,1e9\na,c,1e9\n");
    write(CHAIN + "demands: part.csv", "a->b,b->a,b->c,c->b", 3, slot -> "2e9,2e9,1e9,2e9");
    JsonNode report = json("what-if", "--fail", "b->c");
    JsonNode back = row(report.get("links"), "link", "b->a");

    assertThat(report.get("notes").toString()).contains("lack pairs");
    assertThat(back.get("lower_bps").asDouble()).as("some may come from c").isLessThan(1e9);
  }

  @Test
  void aSecondFailureIsChargedOnlyWithWhatItStrands() throws IOException {
    writeChain();
    JsonNode stranded = json("what-if", "--fail", "b->c", "--worst").get("stranded");

    assertThat(stranded.findValuesAsText("failure")).containsExactly("a->b");
    assertThat(stranded.at("/0/stranded_bps").asDouble()).isBetween(2e8, 2e9);
  }

  @Test
  void theMatrixIsNotWrittenOverItsSlowReadings() throws IOException {
    writeChain();
    Path slow = Files.writeString(folder.resolve("slow.csv"), "start,end,link,bps\n");

    assertThat(run("matrix", "--slow", slow, "--out", slow).err()).contains("is also an input");
  }

  @Test
  void aPlainCollectorHasNoPeakToPlanOn() throws IOException {
    Path config = Files.writeString(folder.resolve("n.yaml"), "routers: {a: {}}");

    assertThat(Cli.run("matrix", "-c", config, "--at", "peak").err()).contains("has none");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          what-if --at 2026-03-01T00:00:25Z | has a gap from 2026-03-01T00:00:20Z to 2026-03-01T00:01:00Z
          matrix --at 2026-02-01T00:00:00Z  | has slots from 2026-03-01T00:00:00Z to 2026-03-01T00:01:30Z
          matrix --at 2026-03-02T00:00:00Z  | has slots from
          what-if --at busy                 | or give peak
          matrix --link a->c                | unknown link
          matrix --top 0                    | expected a count
          matrix --out - --format json      | writes only CSV
          replay --out - --flows -          | is the same file as --out
          """)
  void badUsageGetsOneLine(String command, String message) throws IOException {
    write(CHAIN, "a->b", 10, slot -> slot > 2 && slot < 6 ? null : "1e9");
    List<String> words = List.of(command.split(" "));
    Cli cli = run(words.get(0), words.subList(1, words.size()).toArray());

    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).hasLineCount(1).contains(message);
  }

  /** The flows are 1G from a to b, 3G from a to c, 2G from b to c, and 1G that stays at b. */
  private void writeChain() throws IOException {
    write(
        CHAIN,
        "a->b,b->c,b->a,c->b,edge->a,edge->b,edge->c,a->edge,b->edge,c->edge",
        3,
        slot -> "4e9,5e9,0,0,4e9,3e9,0,0,2e9,5e9");
  }

  @Test
  void aChainIsNotOkAndItsMiddleRouterCutsOthersOff() throws IOException {
    writeChain();
    JsonNode report = json("what-if");
    JsonNode stranded = report.get("stranded");

    assertThat(report.get("worst").findValuesAsText("state")).containsOnly("unprotected");
    assertThat(stranded.findValuesAsText("failure")).containsExactly("b", "b->c", "a->b");
    assertThat(stranded.findValuesAsText("failure_kind"))
        .containsExactly("router", "cable", "cable");
    assertNear(stranded.get(1), "stranded_bps", 5e9);
    assertNear(stranded.get(2), "stranded_bps", 4e9);
    assertThat(6e9)
        .isBetween(stranded.at("/0/lower_bps").asDouble(), stranded.at("/0/upper_bps").asDouble());
    assertThat(stranded.at("/0/own_bps").asDouble()).isBetween(2e9, 4e9);
  }

  @Test
  void aRiskOrARouterIsTheWorstFailureWhereNoSingleCableIs() throws IOException {
    write(
        """
        routers: {a: {}, b: {}}
        links:
          - {from: a, to: b, capacity: 10G, name: p, risks: [duct]}
          - {from: a, to: b, capacity: 10G, name: q, risks: [duct]}
          - {from: a, to: b, capacity: 5G, name: spare}
        """,
        "a->b#p,a->b#q,a->b#spare",
        3,
        slot -> "3e9,3e9,0");
    assertTheSpareIsOverloadedBy("duct");
    write(
        """
        routers: {a: {}, b: {}, m: {transit: true}}
        links:
          - {from: a, to: m, capacity: 10G, metric: 1, name: p}
          - {from: a, to: m, capacity: 10G, metric: 1, name: q}
          - {from: m, to: b, capacity: 10G, metric: 1, name: p}
          - {from: m, to: b, capacity: 10G, metric: 1, name: q}
          - {from: a, to: b, capacity: 5G, metric: 9, name: spare}
        """,
        "a->m#p,a->m#q,a->b#spare",
        3,
        slot -> "3e9,3e9,0");
    assertTheSpareIsOverloadedBy("m");
  }

  private void assertTheSpareIsOverloadedBy(String failure) throws IOException {
    JsonNode spare = row(json("what-if").get("worst"), "link", "a->b#spare");
    assertThat(spare.get("worst_failure").asText()).isEqualTo(failure);
    assertThat(spare.get("state").asText()).isEqualTo("overloaded");
    assertNear(spare, "after_bps", 6e9);
  }

  @Test
  void theMatrixReadsBackAsDemandsAndAgreesWithReplay() throws IOException {
    writeChain();
    Path survey = folder.resolve("survey.csv");
    Path replayed = folder.resolve("flows.csv");
    JsonNode flows = json("matrix").get("flows");
    assertThat(run("matrix", "--out", survey).status()).isZero();
    assertThat(run("replay", "--out", folder.resolve("out.csv"), "--flows", replayed).status())
        .isZero();

    assertThat(flows.findValues("bps").stream().map(bps -> -bps.asDouble()).toList()).isSorted();
    assertThat(3e9)
        .isBetween(flows.at("/0/lower_bps").asDouble(), flows.at("/0/upper_bps").asDouble());
    assertThat(Files.readString(survey)).isEqualTo(run("matrix", "--format", "csv").out());
    List<String> lines = Files.readAllLines(replayed);
    assertThat(lines).hasSize(1 + 3 * 9).startsWith("time,source,destination,bps,lower,upper");
    assertThat(Double.parseDouble(lines.get(21).split(",", -1)[3]))
        .isCloseTo(flows.at("/0/bps").asDouble(), withinPercentage(3));

    write(CHAIN + "demands: survey.csv", "a->b", 3, slot -> "4e9");
    JsonNode surveyed = json("what-if", "--grow", 1);
    assertNear(row(surveyed.get("links"), "link", "b->c"), "now_bps", 5e9);
  }
}
