package netkrige.datasource.query;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a Grafana query can ask for. */
public enum Target {
  TRAFFIC("Traffic, with its band", "link kind router top"),
  UTILIZATION("Utilisation, with its band", "link kind router top"),
  EXPECTED("Measured against expected", "link kind router top"),
  FORECAST("Forecast, with its band", "link kind router top horizon"),
  P_VALUE("P-value", "link kind router top"),
  EVENTS("Events, as a table or annotations", "link kind router"),
  LINKS("Table of links, with 95th percentile", "link kind router top"),
  OVERLOAD("Chance of overload", "link kind router top horizon percent"),
  NODE_GRAPH("Node graph", "link kind router"),
  MAP_NODES("Map: routers (name the query nodes)", ""),
  MAP_EDGES("Map: links (name the query edges)", "link kind router"),
  INTERFACES("Interface rates", "router interface top"),
  ADVICE("Cables to measure next", ""),
  ROUTERS("Table of routers", "router kind"),
  HEALTH("Health of the daemon", "");

  private final String label;
  private final String keys;

  Target(String label, String keys) {
    this.label = label;
    this.keys = keys;
  }

  public static Target named(String word) {
    return Stream.of(values())
        .filter(target -> target.word().equals(word))
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    "unknown target "
                        + Refusal.quote(word)
                        + "; expected one of "
                        + Stream.of(values()).map(Target::word).collect(Collectors.joining(", "))));
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String label() {
    return label;
  }

  /** The keys of its payload. */
  public List<String> keys() {
    return keys.isEmpty() ? List.of() : List.of(keys.split(" "));
  }

  public List<Frame> answer(Question question) {
    return switch (this) {
      case TRAFFIC -> Charts.traffic(question);
      case UTILIZATION -> Charts.utilization(question);
      case EXPECTED -> Charts.expected(question);
      case FORECAST -> Charts.forecast(question);
      case P_VALUE -> Charts.pValue(question);
      case EVENTS -> List.of(Tables.annotations(question));
      case LINKS -> List.of(Tables.links(question));
      case OVERLOAD -> List.of(Tables.overload(question));
      case NODE_GRAPH -> Graphs.nodeGraph(question);
      case MAP_NODES -> List.of(Graphs.mapNodes(question));
      case MAP_EDGES -> List.of(Graphs.mapEdges(question));
      case INTERFACES -> Charts.interfaces(question);
      case ADVICE -> List.of(Tables.advice(question));
      case ROUTERS -> List.of(Tables.routers(question));
      case HEALTH -> List.of(Tables.health(question));
    };
  }
}
