package netkrige.datasource.query;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.datasource.source.NetworkSource.RouterSummary;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.Units;

/** The frames of Grafana's Node graph panel, and of the Geomap panel's network layer. */
final class Graphs {

  private static final String GREY = "#8a93a3";

  private static final double[] COLOR_LIMITS = {0.1, 0.25, 0.5, 0.8};
  private static final String[] COLORS = {"#5b9bd5", "#22a699", "#c9a800", "#ef7d1a", "#e0315b"};

  private Graphs() {}

  static List<Frame> nodeGraph(Query query) {
    List<LinkStatus> links = query.links();
    Set<String> ends =
        links.stream()
            .flatMap(link -> Stream.of(link.src(), link.dst()))
            .collect(Collectors.toSet());
    List<RouterSummary> routers =
        query.source().routers().stream().filter(router -> ends.contains(router.name())).toList();
    return List.of(nodes(routers).frame().shownAs("nodeGraph"), edges(links).shownAs("nodeGraph"));
  }

  static Frame mapNodes(Query query) {
    return nodes(located(query))
        .number("latitude", "none", RouterSummary::latitude)
        .number("longitude", "none", RouterSummary::longitude)
        .frame();
  }

  /** The layer fails on an edge whose end it does not have. */
  static Frame mapEdges(Query query) {
    Set<String> known =
        located(query).stream().map(RouterSummary::name).collect(Collectors.toSet());
    return edges(
        query.links().stream()
            .filter(link -> known.contains(link.src()) && known.contains(link.dst()))
            .toList());
  }

  private static List<RouterSummary> located(Query query) {
    return query.source().routers().stream()
        .filter(router -> !Double.isNaN(router.latitude()))
        .toList();
  }

  private static TableFrame<RouterSummary> nodes(List<RouterSummary> routers) {
    return new TableFrame<>("nodes", routers)
        .text("id", RouterSummary::name)
        .text("title", RouterSummary::name)
        .text("mainstat", Graphs::state)
        .text(
            "color",
            router ->
                switch (router.state()) {
                  case "up" -> "#22a699";
                  case "down" -> "#e0315b";
                  default -> GREY;
                });
  }

  /** What a node is says more than that nobody polls it. */
  private static String state(RouterSummary router) {
    boolean isOutside =
        !router.role().isOwnRouter() && router.state().equals(RouterSummary.UNPOLLED);
    return (isOutside ? router.role().label() : router.state())
        + (router.isOverloaded() ? ", overload bit" : "");
  }

  /** As on the status page. */
  private static String color(double utilization) {
    int passed = (int) DoubleStream.of(COLOR_LIMITS).filter(limit -> utilization >= limit).count();
    return Double.isFinite(utilization) ? COLORS[passed] : GREY;
  }

  private static String rate(LinkStatus link) {
    String mark = link.isMeasured() ? "" : "≈";
    return Double.isNaN(link.bps()) ? "no rate" : mark + Units.formatBps(link.bps());
  }

  private static Frame edges(List<LinkStatus> links) {
    return new TableFrame<>("edges", links)
        .text("id", LinkStatus::name)
        .text("source", LinkStatus::src)
        .text("target", LinkStatus::dst)
        .text("mainstat", link -> link.isDown() ? "down" : rate(link))
        .text("secondarystat", link -> link.kind().label())
        .text("color", link -> link.isDown() ? GREY : color(link.utilization()))
        .number(
            "thickness",
            "none",
            link -> Double.isNaN(link.bps()) ? 1 : 1 + 5 * Math.min(1, link.utilization()))
        .text(
            "strokedasharray",
            link -> link.isMeasured() ? "0" : link.kind() == Kind.FILLED ? "2 4" : "8 5")
        .share("utilization", LinkStatus::utilization)
        .text("detail__evidence", link -> Evidence.labelOf(link.evidence()))
        .text("detail__area", LinkStatus::area)
        .frame();
  }
}
