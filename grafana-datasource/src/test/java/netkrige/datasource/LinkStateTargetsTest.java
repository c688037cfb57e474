package netkrige.datasource;

import static netkrige.network.Kind.FILLED;
import static netkrige.network.Kind.MEASURED;
import static netkrige.network.Kind.VIRTUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.datasource.source.NetworkSource.Check;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.datasource.source.NetworkSource.RouterSummary;
import netkrige.network.Event;
import netkrige.network.Kind;
import netkrige.network.NodeKind;
import netkrige.network.PortStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How Grafana's graphs and tables show links that are down, busy, estimated or unknown. */
class LinkStateTargetsTest {
  private static final double NONE = Double.NaN;
  private static final String RED = "#e0315b";
  private static final String GREY = "#8a93a3";
  private static final String PURPLE = "#a352cc";

  private final List<LinkStatus> links =
      new ArrayList<>(
          List.of(
              link("a->b", MEASURED, 0.02, 0),
              link("b->a", MEASURED, 0.95, 0),
              link("b->a#2", MEASURED, 0.3, 0),
              link("a->b#2", MEASURED, 0.01, 0),
              link("b->lan", VIRTUAL, 0.99, 0.9),
              link("lan->b", VIRTUAL, 0.2, 0.05),
              link("a->lan", MEASURED, 0.05, 0),
              link("lan->a", FILLED, 0.85, 0.1),
              link("a->isp", MEASURED, 0, 0),
              link("isp->a", MEASURED, 0, 0)));
  private final List<RouterSummary> routers =
      new ArrayList<>(
          List.of(
              router("a", NodeKind.ROUTER, "up", 1),
              router("b", NodeKind.ROUTER, "down", 2),
              router("lan", NodeKind.SEGMENT, RouterSummary.UNPOLLED, 3),
              router("isp", NodeKind.UPSTREAM, RouterSummary.UNPOLLED, 4)));
  private final List<Event> events =
      new ArrayList<>(
          List.of(
              new Event(Event.Type.SURGE, "b->a", SmallNetwork.NOW, null, 1e8, 9.5e8),
              new Event(Event.Type.LINK_DOWN, "a->isp", SmallNetwork.NOW, null, 1e8, 0)));
  private final List<PortStatus> ports = new ArrayList<>();
  private Check check = new Check("store", false, "the disk is full");

  private final SmallNetwork network =
      new SmallNetwork() {
        @Override
        public List<LinkStatus> links() {
          return links;
        }

        @Override
        public List<RouterSummary> routers() {
          return routers;
        }

        @Override
        public List<Event> openEvents() {
          return events;
        }

        @Override
        public List<Check> health() {
          return List.of(check);
        }

        @Override
        public Stream<PortStatus> ports() {
          return ports.stream();
        }
      };

  /** Of 1 Gb/s. One that carries nothing is down. */
  private static LinkStatus link(String name, Kind kind, double share, double doubtShare) {
    String[] ends = name.split("->|#", -1);
    return new LinkStatus(
        name,
        ends[0],
        ends[1],
        null,
        1e9,
        1e9,
        null,
        kind,
        SmallNetwork.NOW,
        1e9 * share,
        1e9 * (share - doubtShare),
        1e9 * Math.min(1, share + doubtShare),
        NONE,
        NONE,
        null,
        share == 0,
        null,
        NONE);
  }

  private static RouterSummary router(String name, NodeKind role, String state, double latitude) {
    return new RouterSummary(name, role, false, latitude, 0, state, null, null, NONE, 0, 0, NONE);
  }

  private JsonNode frames(String target, Map<String, Object> payload) throws IOException {
    Map<String, Object> request =
        Map.of(
            "range", Map.of("from", 0, "to", SmallNetwork.NOW.toEpochMilli()),
            "targets", List.of(Map.of("refId", "A", "target", target, "payload", payload)));
    return Answer.JSON.readTree(GrafanaApi.query(network, Answer.JSON.valueToTree(request)).body());
  }

  private JsonNode lastFrame(String target) throws IOException {
    JsonNode frames = frames(target, Map.of());
    return frames.get(frames.size() - 1);
  }

  private static List<String> names(JsonNode frame) {
    return frame.at("/schema/fields").findValuesAsText("name");
  }

  /** Some columns of each row, joined by bars. */
  private static List<String> rows(JsonNode frame, String... columns) {
    List<String> rows = new ArrayList<>();
    for (int row = 0; row < frame.at("/data/values/0").size(); row++) {
      List<String> cells = new ArrayList<>();
      for (String column : columns) {
        cells.add(frame.at("/data/values").get(names(frame).indexOf(column)).get(row).asText());
      }
      rows.add(String.join("|", cells));
    }
    return rows;
  }

  @ParameterizedTest
  @ValueSource(strings = {"cable_graph", "map_cables"})
  void aCableIsOneEdgeInTheColourOfItsWorseDirection(String target) throws IOException {
    JsonNode edges = lastFrame(target);
    assertThat(rows(edges, "id", "mainstat", "secondarystat", "color"))
        .containsExactly(
            "b->a#2|to a: 300 Mb/s|to b: 10.0 Mb/s|#c9a800",
            "a->b|to b: 20.0 Mb/s|to a: 950 Mb/s|" + RED,
            "b->lan|to lan: unknown|to b: ≈200 Mb/s|" + GREY,
            "a->lan|to lan: 50.0 Mb/s|to a: ≈850 Mb/s|" + RED,
            "a->isp|to isp: down|to a: down|" + PURPLE);
    assertThat(rows(edges, "thickness", "strokedasharray"))
        .containsExactly("5|0", "5|0", "2|8 5", "2|2 4", "8|18 6 4 6");
    assertThat(rows(edges, "label"))
        .startsWith("", "to b: 20.0 Mb/s\nto a: 950 Mb/s\nworst of 2 cables")
        .endsWith("to isp: down\nto a: down");
  }

  @Test
  void oneChosenDirectionBringsItsWholeCable() throws IOException {
    JsonNode frames = frames("cable_graph", Map.of("kind", "filled"));
    assertThat(rows(frames.get(0), "id")).containsExactly("a", "lan");
    assertThat(rows(frames.get(1), "id", "detail__worse_link")).containsExactly("a->lan|lan->a");
  }

  @Test
  void aMapTellsRolesApartAndLeavesOutWhatHasNoPlace() throws IOException {
    assertThat(rows(frames("map_cables", Map.of()).get(0), "label", "noderadius"))
        .containsExactly("a|40", "b (down)|40", "lan (segment)|30", "isp (upstream)|55");
    routers.set(0, router("a", NodeKind.ROUTER, "up", NONE));
    assertThat(rows(lastFrame("map_cables"), "id")).containsExactly("b->lan");
  }

  @ParameterizedTest
  @ValueSource(strings = {"node_graph", "map_edges"})
  void theReleasedEdgesKeepTheirColumnsAndPutTheWorstOnTop(String target) throws IOException {
    JsonNode edges = lastFrame(target);
    assertThat(String.join(" ", names(edges)))
        .isEqualTo(
            "id source target mainstat secondarystat color thickness strokedasharray utilization"
                + " detail__evidence detail__area");
    assertThat(String.join(" ", rows(edges, "id")))
        .isEqualTo("a->b#2 a->b b->a#2 b->a lan->b b->lan a->lan lan->a a->isp isp->a");
    assertThat(rows(edges, "id", "mainstat", "color", "thickness"))
        .contains("b->lan|unknown|" + GREY + "|1", "a->isp|down|" + PURPLE + "|6");
  }

  @Test
  void linksCanBeRankedWithTheUnknownLast() throws IOException {
    JsonNode ranked = frames("links", Map.of("order", "trouble")).get(0);
    assertThat(names(ranked)).endsWith("note", "state");
    assertThat(rows(ranked, "link", "state"))
        .startsWith("a->isp|down", "isp->a|down", "b->a|overloaded", "lan->a|at_risk", "b->a#2|ok")
        .endsWith("a->b#2|ok", "b->lan|unknown");
    assertThat(rows(lastFrame("links"), "link"))
        .isEqualTo(links.stream().map(LinkStatus::name).toList());
    assertThatThrownBy(() -> frames("links", Map.of("order", "load")))
        .hasMessageContaining("order must be trouble");
  }

  @Test
  void anUnknownLinkHasNoChanceOfOverload() throws IOException {
    JsonNode table = frames("overload", Map.of("percent", 50, "router", "lan")).get(0);
    assertThat(names(table)).containsExactly("link", "kind", "utilization", "chance", "state");
    assertThat(rows(table, "link", "chance", "state"))
        .startsWith("b->lan|null|unknown", "lan->b|0.5|ok");
  }

  @Test
  void troubleListsEachProblemOnce() throws IOException {
    JsonNode table = lastFrame("trouble");
    assertThat(rows(table, "problem", "link", "detail"))
        .containsExactly(
            "failing|null|store: the disk is full",
            "down|a->isp|carries nothing",
            "down|isp->a|carries nothing",
            "overloaded|b->a|95% of 1.00 Gb/s",
            "at_risk|lan->a|estimated at 75% to 95% of 1.00 Gb/s",
            "surge|b->a|expected 100 Mb/s, seen 950 Mb/s; still open",
            "silent|null|b: no answer");
    assertThat(rows(table, "since").get(1)).isEqualTo("" + SmallNetwork.NOW.toEpochMilli());
  }

  private static PortStatus port(
      String name, String link, boolean isUp, float bps, float errorsPs) {
    return new PortStatus(
        "a", name, "uplink", link, link, 1e9, isUp, true, bps, 0, errorsPs, 0, SmallNetwork.NOW);
  }

  @Test
  void troubleHasThePortsThatNoLinkShows() throws IOException {
    ports.add(port("e0", null, true, 1e8f, 0));
    ports.add(port("e1", "b->a", true, 9.5e8f, 0));
    ports.add(port("e2", "a->b#2", true, 1e8f, 2.5f));
    ports.add(port("e3", null, true, 9e8f, 0));
    ports.add(port("e4", null, false, 0, 0));
    assertThat(rows(lastFrame("trouble"), "problem", "link", "detail"))
        .endsWith(
            "silent|null|b: no answer",
            "went_down|null|port a e4 (uplink)",
            "overloaded|null|port a e3 (uplink): 90% of 1.00 Gb/s",
            "errors|a->b#2|port a e2 (uplink): 2.50 errors/s");
    ports.addAll(Collections.nCopies(300, ports.get(4)));
    assertThat(rows(lastFrame("trouble"), "detail")).endsWith("103 more ports are in trouble");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cable_graph", "map_cables"})
  void cablesSayWhenSlotsAreLate(String target) throws IOException {
    assertThat(lastFrame(target).toString()).doesNotContain("may be old");
    check = new Check(Check.SLOTS, false, "");
    assertThat(lastFrame(target).toString()).contains("may be old");
  }

  @Test
  void aCollectorWithNoLinksAndNoTroubleSaysSo() throws IOException {
    links.clear();
    events.clear();
    routers.remove(1);
    check = new Check("store", true, "");
    assertThat(rows(lastFrame("trouble"), "problem")).containsExactly("none");
    assertThat(rows(lastFrame("cable_graph"), "id")).isEmpty();
  }
}
