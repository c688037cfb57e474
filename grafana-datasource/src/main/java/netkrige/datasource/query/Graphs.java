package netkrige.datasource.query;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.datasource.source.NetworkSource.RouterSummary;
import netkrige.network.Evidence;
import org.jspecify.annotations.Nullable;

/** The frames of Grafana's Node graph panel, and of the Geomap panel's network layer. */
final class Graphs {
  private Graphs() {}

  static List<Frame> nodeGraph(Query query) {
    List<GraphEdge> edges = directions(query);
    return graph(nodes(endsOf(edges, query)), directionEdges(edges));
  }

  static List<Frame> cableGraph(Query query) {
    List<GraphEdge> edges = cables(query);
    return graph(withRoles(nodes(endsOf(edges, query))), cableEdges(edges).notice(lateness(query)));
  }

  static Frame mapNodes(Query query) {
    return withLocations(nodes(located(query))).frame();
  }

  static Frame mapEdges(Query query) {
    return directionEdges(between(located(query), directions(query)));
  }

  static List<Frame> mapCables(Query query) {
    List<RouterSummary> routers = located(query);
    return List.of(
        withLocations(withRoles(nodes(routers))).frame(),
        cableEdges(between(routers, cables(query))).notice(lateness(query)));
  }

  private static @Nullable String lateness(Query query) {
    return query.source().isLate() ? "there is no recent slot, so these rates may be old" : null;
  }

  private static List<Frame> graph(TableFrame<RouterSummary> nodes, Frame edges) {
    return List.of(nodes.frame().shownAs("nodeGraph"), edges.shownAs("nodeGraph"));
  }

  private static List<GraphEdge> directions(Query query) {
    return query.links().stream().map(link -> new GraphEdge(List.of(link))).toList();
  }

  /** A cable is shown whole if either of its directions is chosen. */
  private static List<GraphEdge> cables(Query query) {
    Set<String> chosen = query.links().stream().map(LinkStatus::name).collect(Collectors.toSet());
    List<LinkStatus> all = query.source().links();
    return IntStream.range(0, all.size() / 2)
        .mapToObj(cable -> new GraphEdge(all.subList(2 * cable, 2 * cable + 2)))
        .filter(edge -> edge.links().stream().map(LinkStatus::name).anyMatch(chosen::contains))
        .toList();
  }

  private static List<RouterSummary> endsOf(List<GraphEdge> edges, Query query) {
    Set<String> ends =
        edges.stream().flatMap(edge -> edge.ends().stream()).collect(Collectors.toSet());
    return query.source().routers().stream()
        .filter(router -> ends.contains(router.name()))
        .toList();
  }

  private static List<RouterSummary> located(Query query) {
    return query.source().routers().stream()
        .filter(router -> !Double.isNaN(router.latitude()))
        .toList();
  }

  /** The layer fails on an edge whose end it does not have. */
  private static List<GraphEdge> between(List<RouterSummary> routers, List<GraphEdge> edges) {
    Set<String> known = routers.stream().map(RouterSummary::name).collect(Collectors.toSet());
    return edges.stream().filter(edge -> known.containsAll(edge.ends())).toList();
  }

  private static TableFrame<RouterSummary> nodes(List<RouterSummary> routers) {
    return new TableFrame<>("nodes", routers)
        .text("id", RouterSummary::name)
        .text("title", RouterSummary::name)
        .text("mainstat", Graphs::state)
        .color(
            GraphEdge.COLORS,
            router ->
                switch (router.state()) {
                  case "up" -> GraphEdge.GREEN;
                  case "down" -> GraphEdge.RED;
                  default -> GraphEdge.GREY;
                });
  }

  /** Neither panel has a shape for each node, so size and words tell the roles apart. */
  private static TableFrame<RouterSummary> withRoles(TableFrame<RouterSummary> nodes) {
    return nodes
        .number(
            "noderadius",
            "none",
            router ->
                switch (router.role()) {
                  case SEGMENT -> 30;
                  case ROUTER, TRANSIT -> 40;
                  case UPSTREAM -> 55;
                })
        .text(
            "label",
            router ->
                Set.of("up", RouterSummary.UNPOLLED).contains(state(router))
                    ? router.name()
                    : router.name() + " (" + state(router) + ")");
  }

  private static TableFrame<RouterSummary> withLocations(TableFrame<RouterSummary> nodes) {
    return nodes
        .number("latitude", "none", RouterSummary::latitude)
        .number("longitude", "none", RouterSummary::longitude);
  }

  /** What a node is says more than that nobody polls it. */
  private static String state(RouterSummary router) {
    boolean isOutside =
        !router.role().isOwnRouter() && router.state().equals(RouterSummary.UNPOLLED);
    return (isOutside ? router.role().label() : router.state())
        + (router.isOverloaded() ? ", overload bit" : "");
  }

  private static TableFrame<GraphEdge> edges(List<List<GraphEdge>> pairs) {
    return new TableFrame<>("edges", pairs.stream().flatMap(List::stream).toList())
        .text("id", edge -> edge.first().name())
        .text("source", edge -> edge.first().src())
        .text("target", edge -> edge.first().dst());
  }

  private static Frame directionEdges(List<GraphEdge> directions) {
    return edges(GraphEdge.byPair(directions))
        .text("mainstat", edge -> GraphEdge.rate(edge.first()))
        .text("secondarystat", edge -> edge.kind().label())
        .color(GraphEdge.COLORS, GraphEdge::color)
        .number("thickness", "none", GraphEdge::thicknessByLoad)
        .text("strokedasharray", GraphEdge::dashes)
        .share("utilization", edge -> edge.first().utilization())
        .text("detail__evidence", edge -> Evidence.labelOf(edge.first().evidence()))
        .text("detail__area", edge -> edge.first().area())
        .frame();
  }

  private static Frame cableEdges(List<GraphEdge> cables) {
    List<List<GraphEdge>> pairs = GraphEdge.byPair(cables);
    // The labels of parallel cables would lie on each other, so only the top one has one.
    Map<GraphEdge, String> labels =
        pairs.stream().collect(Collectors.toMap(pair -> pair.get(pair.size() - 1), Graphs::label));
    return edges(pairs)
        .text("mainstat", edge -> directedRate(edge.first()))
        .text("secondarystat", edge -> directedRate(edge.last()))
        .color(GraphEdge.COLORS, GraphEdge::color)
        .number("thickness", "none", GraphEdge::thicknessByKind)
        .text("strokedasharray", GraphEdge::dashes)
        .text("label", edge -> labels.getOrDefault(edge, ""))
        .text("detail__state", edge -> edge.worse().state().label())
        .text("detail__worse_link", edge -> edge.worse().name())
        .text("detail__kind", edge -> edge.kind().label())
        .text("detail__evidence", edge -> Evidence.labelOf(edge.worse().evidence()))
        .text("detail__area", edge -> edge.first().area())
        .frame();
  }

  private static String directedRate(LinkStatus link) {
    return "to " + link.dst() + ": " + GraphEdge.rate(link);
  }

  private static String label(List<GraphEdge> parallel) {
    GraphEdge top = parallel.get(parallel.size() - 1);
    return top.links().stream().map(Graphs::directedRate).collect(Collectors.joining("\n"))
        + (parallel.size() > 1 ? "\nworst of " + parallel.size() + " cables" : "");
  }
}
