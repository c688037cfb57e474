package netkrige.datasource.query;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.datasource.source.NetworkSource.Link;
import netkrige.datasource.source.NetworkSource.Router;

/** The frames of Grafana's Node graph panel, and of the Geomap panel's network layer. */
final class Graphs {
  /** As on the status page: the colour of utilisation below each bound. */
  private static final NavigableMap<Double, String> COLORS =
      new TreeMap<>(
          Map.of(
              0.1,
              "#5b9bd5",
              0.25,
              "#22a699",
              0.5,
              "#c9a800",
              0.8,
              "#ef7d1a",
              Double.POSITIVE_INFINITY,
              "#e0315b"));

  private static final String GREY = "#8a93a3";

  private Graphs() {}

  static List<Frame> nodeGraph(Question question) {
    List<Link> links = question.links();
    Set<String> ends =
        links.stream()
            .flatMap(link -> Stream.of(link.src(), link.dst()))
            .collect(Collectors.toSet());
    List<Router> routers =
        question.source().routers().stream()
            .filter(router -> ends.contains(router.name()))
            .toList();
    return List.of(nodes(routers).frame().shownAs("nodeGraph"), edges(links).shownAs("nodeGraph"));
  }

  static Frame mapNodes(Question question) {
    return nodes(located(question))
        .number("latitude", "none", Router::latitude)
        .number("longitude", "none", Router::longitude)
        .frame();
  }

  /** The layer fails on an edge whose end it does not have. */
  static Frame mapEdges(Question question) {
    Set<String> known = located(question).stream().map(Router::name).collect(Collectors.toSet());
    return edges(
        question.links().stream()
            .filter(link -> known.contains(link.src()) && known.contains(link.dst()))
            .toList());
  }

  private static List<Router> located(Question question) {
    return question.source().routers().stream()
        .filter(router -> !Double.isNaN(router.latitude()))
        .toList();
  }

  private static Table<Router> nodes(List<Router> routers) {
    return new Table<>("nodes", routers)
        .text("id", Router::name)
        .text("title", Router::name)
        .text("mainstat", Router::state)
        .text(
            "color",
            router ->
                switch (router.state()) {
                  case "up" -> "#22a699";
                  case "down" -> "#e0315b";
                  default -> GREY;
                });
  }

  private static Frame edges(List<Link> links) {
    return new Table<>("edges", links)
        .text("id", Link::name)
        .text("source", Link::src)
        .text("target", Link::dst)
        .text(
            "mainstat",
            link ->
                link.isDown()
                    ? "down"
                    : Double.isNaN(link.bps())
                        ? "no rate"
                        : (link.isMeasured() ? "" : "≈") + Tables.rate(link.bps()))
        .text("secondarystat", Link::kind)
        .text(
            "color",
            link ->
                link.isDown() || !Double.isFinite(link.utilization())
                    ? GREY
                    : COLORS.higherEntry(link.utilization()).getValue())
        .number(
            "thickness",
            "none",
            link -> Double.isNaN(link.bps()) ? 1 : 1 + 5 * Math.min(1, link.utilization()))
        .text(
            "strokedasharray",
            link -> link.isMeasured() ? "0" : link.kind().equals("filled") ? "2 4" : "8 5")
        .share("utilization", Link::utilization)
        .text("detail__evidence", Link::evidence)
        .frame();
  }
}
