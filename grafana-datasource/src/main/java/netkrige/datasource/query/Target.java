package netkrige.datasource.query;

import java.util.List;
import netkrige.network.Labelled;

/** What a Grafana query can ask for. */
public enum Target implements Labelled {
  TRAFFIC("Traffic, with its band", "link kind router top"),
  UTILIZATION("Utilisation, with its band", "link kind router top"),
  EXPECTED("Measured against expected", "link kind router top"),
  FORECAST("Forecast, with its band", "link kind router top horizon"),
  P_VALUE("P-value", "link kind router top"),
  EVENTS("Events, as a table or annotations", "link kind router"),
  LINKS("Table of links, with 95th percentile", "link kind router top order"),
  OVERLOAD("Chance of overload", "link kind router top horizon percent"),
  NODE_GRAPH("Node graph: an edge for each direction", "link kind router"),
  MAP_NODES("Map: routers (name the query nodes)", ""),
  MAP_EDGES("Map: links (name the query edges)", "link kind router"),
  INTERFACES("Interface rates", "router interface top"),
  ADVICE("Cables to measure next", ""),
  ROUTERS("Table of routers", "router kind"),
  HEALTH("Health of the daemon", ""),
  FINDINGS("Findings: where config and readings disagree", ""),
  MATRIX("Traffic matrix: estimated flows between routers", "link router top"),
  CABLE_GRAPH("Node graph: an edge for each cable", "link kind router"),
  MAP_CABLES("Map: routers and cables", "link kind router"),
  TROUBLE("Trouble: all that is wrong now", "");

  private final String title;
  private final String keys;

  Target(String title, String keys) {
    this.title = title;
    this.keys = keys;
  }

  public static Target named(String word) {
    List<String> words = Labelled.labels(values());
    if (!words.contains(word)) {
      throw new RequestException(
          "unknown target "
              + RequestException.quote(word)
              + "; expected one of "
              + String.join(", ", words));
    }
    return List.of(values()).get(words.indexOf(word));
  }

  public String title() {
    return title;
  }

  /** The keys of its payload. */
  public List<String> keys() {
    return keys.isEmpty() ? List.of() : List.of(keys.split(" "));
  }

  public List<Frame> answer(Query query) {
    return switch (this) {
      case TRAFFIC -> Charts.traffic(query);
      case UTILIZATION -> Charts.utilization(query);
      case EXPECTED -> Charts.expected(query);
      case FORECAST -> Charts.forecast(query);
      case P_VALUE -> Charts.pValue(query);
      case EVENTS -> List.of(Tables.annotations(query));
      case LINKS -> List.of(Tables.links(query));
      case OVERLOAD -> List.of(Tables.overload(query));
      case NODE_GRAPH -> Graphs.nodeGraph(query);
      case MAP_NODES -> List.of(Graphs.mapNodes(query));
      case MAP_EDGES -> List.of(Graphs.mapEdges(query));
      case INTERFACES -> PortCharts.rates(query);
      case ADVICE -> List.of(Tables.advice(query));
      case ROUTERS -> List.of(Tables.routers(query));
      case HEALTH -> List.of(Tables.health(query));
      case FINDINGS -> List.of(Tables.findings(query));
      case MATRIX -> List.of(Tables.matrix(query));
      case CABLE_GRAPH -> Graphs.cableGraph(query);
      case MAP_CABLES -> Graphs.mapCables(query);
      case TROUBLE -> List.of(Trouble.table(query.source()));
    };
  }
}
