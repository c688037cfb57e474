package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import netkrige.testbed.IsisDatabase;
import netkrige.testbed.RoutingTables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How {@code discover} joins what two routers say of their IGP links. */
class DiscoverAdjacenciesTest extends WithScriptedNetwork {
  private static final String ISIS = "1.3.6.1.2.1.138.1.";

  private RoutingTables router(String name, String... interfaces) throws IOException {
    return network.router(name, name, "0.0.0.0", interfaces);
  }

  /** On the circuit with that ifIndex, to the router whose system ID ends with that digit. */
  private static RoutingTables adjacency(RoutingTables tables, int ifIndex, int far) {
    return tables
        .number(ISIS + "3.2.1.2." + ifIndex, ifIndex)
        .number(ISIS + "6.1.1.2." + ifIndex + "." + far, 3)
        .hex(ISIS + "6.1.1.6." + ifIndex + "." + far, "00000000000" + far);
  }

  private RoutingTables isisRouter(String name, int id) throws IOException {
    return router(name, "1 e1 6", "2 e2 6", "3 e3 6").hex(ISIS + "1.1.3.0", "00000000000" + id);
  }

  private RoutingTables withTwoCables(String name, int id, int far) throws IOException {
    return adjacency(adjacency(isisRouter(name, id), 1, far), 2, far);
  }

  private static void hearsCrossed(RoutingTables tables, String far) {
    tables.neighbour(1, far, "e2", 0x08).neighbour(2, far, "e1", 0x08);
  }

  @ParameterizedTest
  @CsvSource({"a, false", "b, false", "ab, false", "a, true", "b, true", "ab, true"})
  void lldpPairsParallelCables(String hearing, boolean hasPrintout) throws IOException {
    RoutingTables a = hasPrintout ? isisRouter("a", 1) : withTwoCables("a", 1, 2);
    RoutingTables b = hasPrintout ? isisRouter("b", 2) : withTwoCables("b", 2, 1);
    if (hasPrintout) {
      network.printout = new IsisDatabase(2).cable("a", "b", 5, 5).cable("a", "b", 5, 5).print();
    }
    if (hearing.contains("a")) {
      hearsCrossed(a, "b");
    }
    if (hearing.contains("b")) {
      hearsCrossed(b, "a");
    }
    assertThat(network.discover("")).containsExactlyInAnyOrder("a:e1 b:e2", "a:e2 b:e1");
    assertThat(network.output).doesNotContain("shows no link", "not measured");
  }

  @Test
  void lldpPairsUnnumberedOspfCables() throws IOException {
    for (int id = 1; id <= 2; id++) {
      String name = id == 1 ? "a" : "b";
      hearsCrossed(
          network
              .router(name, name, "10.0.0." + id, "1 e1 6", "2 e2 6")
              .router("10.0.0.1", "1 10.0.0.2 0.0.0.1 5", "1 10.0.0.2 0.0.0.2 5")
              .router("10.0.0.2", "1 10.0.0.1 0.0.0.1 5", "1 10.0.0.1 0.0.0.2 5"),
          id == 1 ? "b" : "a");
    }
    assertThat(network.discover("")).containsExactlyInAnyOrder("a:e1 b:e2", "a:e2 b:e1");
  }

  @Test
  void cablesThatNothingPairsMeasureAtOneRouterUnlessTheConfigKnows() throws IOException {
    withTwoCables("a", 1, 2);
    withTwoCables("b", 2, 1);
    assertThat(network.discover("")).containsExactlyInAnyOrder("a:e1 b:null", "a:e2 b:null");
    assertThat(network.output).contains("face each other", "# edge: ['e3']");
    String link = "links: [{from: a, to: b, name: x, capacity: 1G, to_interface: e2%s}]";
    assertThat(network.discover(link.formatted("")))
        .containsExactlyInAnyOrder("a:null b:e2", "a:null b:e1");
    assertThat(network.discover(link.formatted(", from_interface: e1")))
        .containsExactlyInAnyOrder("a:e1 b:e2", "a:e2 b:e1");
  }

  @Test
  void aPortIsNotSaidToHaveNoLinkWhileALinkHasNoPort() throws IOException {
    network.printout = new IsisDatabase(2).cable("a", "b", 5, 5).cable("a", "b", 9, 9).print();
    hearsCrossed(isisRouter("a", 1), "b");
    assertThat(network.discover("")).containsExactly("a:null b:null", "a:null b:null");
    assertThat(network.output).doesNotContain("shows no link", "# edge");
  }

  @Test
  void aLanWithoutAnIdIsOneSegmentAndEachSuchLanItsOwn() throws IOException {
    RoutingTables a = isisRouter("a", 1);
    RoutingTables b = isisRouter("b", 2);
    for (int port : List.of(1, 2)) {
      adjacency(adjacency(a, port, 2), port, 2 + port);
      adjacency(adjacency(b, 3 - port, 1), 3 - port, 2 + port);
    }
    assertThat(network.discover(""))
        .hasSize(6)
        .contains(
            "a:e1 lan-a.1:null", "b:e2 lan-a.1:null", "a:e2 lan-a.2:null", "b:e1 lan-a.2:null");
  }

  @ParameterizedTest
  @CsvSource({"0, true", "1, true", "2, false"})
  void aNarrowMetricCountsUnlessTheStyleIsWide(int style, boolean counts) throws IOException {
    RoutingTables tables = adjacency(isisRouter("a", 1), 1, 2).number(ISIS + "4.1.1.2.1.2", 20);
    if (style > 0) {
      tables.number(ISIS + "2.1.1.7.2", style);
    }
    network.cables("");
    assertThat(network.output.contains("metric: 20")).isEqualTo(counts);
  }

  @Test
  void theWayOutOfASegmentGetsNoMetric() throws IOException {
    network.printout = new IsisDatabase(2).lan("a.01", 7, "a", "b", "c").print();
    network.cables(
        """
          a: {}
          b: {}
          sw: {segment: true}
        links: [{from: sw, to: a, capacity: 1G}, {from: b, to: sw, capacity: 1G}]
        """);
    assertThat(network.output.lines().filter(line -> line.contains("metric: ")).map(String::strip))
        .containsExactly("reverse_metric: 7", "metric: 7", "metric: 7");
  }
}
