package netkrige.datasource.query;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import netkrige.datasource.source.LinkState;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.network.Kind;
import netkrige.network.Units;

/**
 * One line of a graph or a map, and how it is drawn.
 *
 * @param links one direction, or both of a cable with the forward one first
 */
record GraphEdge(List<LinkStatus> links) {
  static final String GREY = "#8a93a3";
  static final String GREEN = "#22a699";
  static final String RED = "#e0315b";
  private static final String PURPLE = "#a352cc";

  // As on the status page.
  private static final double[] LOAD_LIMITS = {0.1, 0.25, 0.5, 0.8};
  private static final List<String> LOAD_COLORS =
      List.of("#5b9bd5", GREEN, "#c9a800", "#ef7d1a", RED);

  static final List<String> COLORS =
      Stream.concat(LOAD_COLORS.stream(), Stream.of(GREY, PURPLE)).toList();

  private static final Comparator<LinkStatus> WORST_FIRST =
      Comparator.comparing(LinkStatus::state).thenComparingDouble(link -> -link.utilization());

  /**
   * The edges between each pair of nodes, with the worst last. Both panels draw them on one line,
   * the later on top. The pairs keep their order, so that a graph's layout holds still.
   */
  static List<List<GraphEdge>> byPair(List<GraphEdge> edges) {
    return edges.stream()
        .collect(Collectors.groupingBy(GraphEdge::ends, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            parallel ->
                parallel.stream()
                    .sorted(Comparator.comparing(GraphEdge::worse, WORST_FIRST.reversed()))
                    .toList())
        .toList();
  }

  /** In the order of their names, whichever way the edge points. */
  List<String> ends() {
    return Stream.of(first().src(), first().dst()).sorted().toList();
  }

  LinkStatus first() {
    return links.get(0);
  }

  LinkStatus last() {
    return links.get(links.size() - 1);
  }

  LinkStatus worse() {
    return Collections.min(links, WORST_FIRST);
  }

  /** The least sure of its directions. */
  Kind kind() {
    return Collections.max(links.stream().map(LinkStatus::kind).toList());
  }

  String color() {
    LinkStatus link = worse();
    return switch (link.state()) {
      case DOWN -> PURPLE;
      case UNKNOWN -> GREY;
      case OVERLOADED, AT_RISK, OK ->
          LOAD_COLORS.get(
              (int)
                  DoubleStream.of(LOAD_LIMITS)
                      .filter(limit -> link.utilization() >= limit)
                      .count());
    };
  }

  /** As SVG's stroke-dasharray. */
  String dashes() {
    if (worse().isDown()) {
      return "18 6 4 6";
    }
    return switch (kind()) {
      case MEASURED -> "0";
      case FILLED -> "2 4";
      case VIRTUAL -> "8 5";
    };
  }

  double thicknessByLoad() {
    return switch (worse().state()) {
      case DOWN -> 6;
      case UNKNOWN -> 1;
      case OVERLOADED, AT_RISK, OK -> 1 + 5 * Math.min(1, worse().utilization());
    };
  }

  /** Geomap draws no dashes, so there a thin line marks an estimate. */
  double thicknessByKind() {
    return worse().isDown() ? 8 : kind() == Kind.MEASURED ? 5 : 2;
  }

  static String rate(LinkStatus link) {
    if (link.isDown()) {
      return "down";
    }
    if (Double.isNaN(link.bps())) {
      return "no rate";
    }
    return link.state() == LinkState.UNKNOWN
        ? "unknown"
        : (link.isMeasured() ? "" : "≈") + Units.formatBps(link.bps());
  }
}
