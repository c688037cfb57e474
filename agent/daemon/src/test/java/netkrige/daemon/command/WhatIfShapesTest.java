package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.Cli;
import netkrige.daemon.service.Daemon;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.testbed.Loopback;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Planning with upstreams, segments, risks, and the routes and capacities that the daemon saw. */
class WhatIfShapesTest {
  private static final String PROVIDERS =
      """
      routers:
        {br1: {transit: true}, br2: {transit: true}, core: {}, A: {upstream: true}, B: {upstream: true}%s}
      links:
        - {from: br1, to: A, capacity: 100G}
        - {from: br2, to: B, capacity: 100G}
        - {from: br1, to: core, capacity: 10G, risks: [duct]}
        - {from: br2, to: core, capacity: 10G, risks: [duct]}
        - {from: br1, to: br2, capacity: 10G}
      """;
  private static final String TRIANGLE =
      """
      credentials: {c: {version: 2c, community: x}}
      routers: {a: {address: 127.0.0.1}, b: {}, c: {}}
      demands: survey.csv
      links:
        - {from: a, to: b, capacity: 20G, metric: 10, from_interface: [e0, e1]}
        - {from: b, to: c, capacity: 10G, metric: 10}
        - {from: a, to: c, capacity: 10G, metric: 10}
      """;

  @TempDir Path folder;

  private void write(String yaml, String columns, String rates) throws IOException {
    Files.writeString(folder.resolve("n.yaml"), yaml);
    Files.writeString(folder.resolve("in.csv"), "time," + columns + "\n1772366400," + rates + "\n");
    Files.writeString(
        folder.resolve("survey.csv"), "source,destination,mean_bps\na,b,8e9\nb,c,3e9\n");
  }

  private Cli run(String command, Object... flags) {
    Stream<Object> usual =
        Stream.of(command, "--config", folder.resolve("n.yaml"), "--format", "json");
    return Cli.run(Stream.concat(usual, Stream.of(flags)).toArray());
  }

  private JsonNode whatIf(String... flags) throws IOException {
    Stream<Object> loads = Stream.of("--loads", folder.resolve("in.csv"));
    return run("what-if", Stream.concat(loads, Stream.of(flags)).toArray()).json();
  }

  private static double of(JsonNode report, String link, String key) {
    int row = report.get("links").findValuesAsText("link").indexOf(link);
    return report.get("links").get(row).get(key).asDouble();
  }

  @Test
  void oneUpstreamTakesAllOfTheOthersTraffic() throws IOException {
    write(PROVIDERS.formatted(""), "A->br1,br1->A,B->br2,br2->B", "6e9,1e9,3e9,5e8");
    for (String failed : List.of("A", "br1", "br1->A")) {
      JsonNode after = whatIf("--fail", failed);
      assertThat(of(after, "B->br2", "after_bps")).isCloseTo(9e9, withinPercentage(3));
      assertThat(of(after, "br2->B", "after_bps")).isCloseTo(1.5e9, withinPercentage(3));
      assertThat(after.get("notes").toString()).doesNotContain("stranded");
    }
  }

  @Test
  void withSeveralUpstreamsLeftTheBandRunsFromNoneOfItToAll() throws IOException {
    write(
        PROVIDERS.formatted(", C: {upstream: true}") + "  - {from: br2, to: C, capacity: 100G}\n",
        "A->br1,B->br2,C->br2",
        "6e9,3e9,1e9");
    JsonNode after = whatIf("--fail", "A");
    assertThat(of(after, "B->br2", "after_bps")).isCloseTo(6e9, withinPercentage(3));
    assertThat(of(after, "B->br2", "lower_bps")).isBetween(1e9, 3e9);
    assertThat(of(after, "B->br2", "upper_bps")).isBetween(9e9, 11e9);
  }

  @Test
  void aRiskFailsAllItsCables() throws IOException {
    write(PROVIDERS.formatted(""), "A->br1,br1->A,B->br2,br2->B", "6e9,1e9,3e9,5e8");
    JsonNode after = whatIf("--fail", "duct");
    assertThat(after.get("links").findValuesAsText("state")).filteredOn("down"::equals).hasSize(4);
    assertThat(after.get("notes").toString())
        .containsPattern("About 10(\\.\\d+)? Gb/s .* stranded");
    assertThat(run("what-if", "--fail", "dukt").err()).contains("router or risk", "duct");
  }

  @Test
  void aPortOnASegmentHasADetourForAllItsTraffic() throws IOException {
    write(
        """
        routers: {a: {}, b: {}, c: {}, lan: {segment: true}}
        links: [{from: a, to: lan, capacity: 10G}, {from: b, to: lan, capacity: 10G},
                {from: c, to: lan, capacity: 10G}, {from: a, to: b, capacity: 1G}]
        """,
        "a->lan,lan->b,lan->c,a->b",
        "4e9,3e9,2e9,0");
    assertThat(of(whatIf("--fail", "a->lan"), "a->b", "after_bps"))
        .isCloseTo(4e9, withinPercentage(3));
    assertThat(run("check").out()).contains("Routers: 3,");
    assertThat(run("advise", "--by", "routers", "--add", 4).out()).doesNotContain("lan");
  }

  @Test
  void theWorstCaseNamesTheCutsThatStrandTraffic() throws IOException {
    write(
        TRIANGLE.replace("c: {}}", "c: {}, d: {}}").replace("demands: survey.csv\n", "")
            + "  - {from: c, to: d, capacity: 10G}\n",
        "c->d,d->c",
        "3e9,1e9");
    JsonNode stranded = whatIf().get("stranded");
    assertThat(stranded.findValuesAsText("failure")).containsExactly("c", "c->d");
    assertThat(stranded.at("/1/stranded_bps").asDouble()).isCloseTo(4e9, withinPercentage(3));
    assertThat(whatIf("--overload", "c").get("notes").toString()).contains("stranded");
  }

  @Test
  void checkNamesRoutersThatNoRouteJoins() throws IOException {
    write(
        """
        routers: {a: {}, b: {overload: true}, c: {}}
        links: [{from: a, to: b, capacity: 10G}, {from: b, to: c, capacity: 10G}]
        """,
        "a->b",
        "1");
    assertThat(run("check").out()).contains("but no route does", "a to c");
  }

  /** A printout in the layout of IOS, from lines such as "a: b 10, c 10". */
  private void print(String... routers) throws IOException {
    StringBuilder text = new StringBuilder("IS-IS Level-2 Link State Database:\n");
    text.append(
        "LSPID                 LSP Seq Num  LSP Checksum  LSP Holdtime/Rcvd      ATT/P/OL\n");
    for (String router : routers) {
      String[] parts = router.split(": ", -1);
      text.append(parts[0] + ".00-00   0x00000005   0x1234   900/1200      0/0/0\n");
      text.append("  Hostname: " + parts[0] + "\n");
      for (String reach : parts[1].split(", ", -1)) {
        text.append(
            "  Metric: %s   IS-Extended %s.00\n".formatted(reach.substring(2), reach.charAt(0)));
      }
    }
    Files.writeString(folder.resolve("isis.txt"), text + "a#\n");
  }

  @Test
  void aLoadsFileIsRoutedAsTheIgpRoutesNow() throws IOException {
    write(TRIANGLE + "routing: lsdb\nlsdb: [isis.txt]", "a->b", "8e9");
    assertThat(whatIf("--grow", "1").get("notes").toString())
        .contains("routed by the config", "isis.txt");

    print("a: b 10, c 10", "b: a 10, c 500", "c: a 10, b 10");
    assertThat(of(whatIf("--grow", "1"), "a->c", "now_bps")).isCloseTo(3e9, withinPercentage(20));
    assertThat(run("advise").out()).contains("as the IGP routes now");

    print("a: c 10", "b: c 10", "c: a 10, b 10");
    assertThat(whatIf("--grow", "1").get("links").findValuesAsText("state")).doesNotContain("down");
    print("a: b 10, c 10", "b: a 10", "c: a 10");
    assertThat(whatIf("--grow", "1").get("links").findValuesAsText("state")).contains("down");
  }

  @Test
  void planningTakesTheMetricsAndCapacitiesThatTheDaemonSaw() throws IOException {
    write(
        TRIANGLE + "http: {listen: '127.0.0.1:%d'}".formatted(Loopback.freeTcpPort()), "a->b", "0");
    Config config = ConfigFile.read(folder.resolve("n.yaml"), Map.of());
    Instant start = Instant.parse("2026-03-01T00:00:00Z");
    Overrides live = new Overrides(Map.of(2, 500L), Map.of(), Map.of(0, 1e10, 1, 1e10));
    try (Daemon daemon = new Daemon(config, new ManualClock(start.plusSeconds(36_000)))) {
      for (int slot = 1; slot <= 30; slot++) {
        Readings readings = Readings.blank(start.plusSeconds(10L * slot), 12);
        readings.bps()[0] = 8e9;
        readings.bps()[1] = 3e9;
        daemon.backfill(readings.with(live));
      }
    }
    JsonNode grown = run("what-if", "--grow", "10").json();
    assertThat(of(grown, "a->b", "utilization_share")).isCloseTo(0.88, withinPercentage(1));
    assertThat(of(grown, "a->c", "now_bps")).isCloseTo(3e9, withinPercentage(10));
    assertThat(of(grown, "b->c", "now_bps")).isLessThan(2e8);
    assertThat(of(run("audit").json(), "b->a", "error_share")).isLessThan(0.1);
  }
}
