package netkrige.datasource.query;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.datasource.source.LinkState;
import netkrige.datasource.source.NetworkSource;
import netkrige.datasource.source.NetworkSource.CableAdvice;
import netkrige.datasource.source.NetworkSource.Check;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.datasource.source.NetworkSource.RouterFlow;
import netkrige.datasource.source.NetworkSource.RouterSummary;
import netkrige.network.Event;
import netkrige.network.Evidence;
import netkrige.network.Finding;

/** The targets that are tables. */
public final class Tables {
  private static final int MAX_EVENTS = 1000;
  private static final int USUAL_FLOWS = 10_000;

  private Tables() {}

  /** The links as of the last slot. */
  public static Frame linksNow(Query query) {
    return new TableFrame<>("links", query.links())
        .text("link", LinkStatus::name)
        .text("src", LinkStatus::src)
        .text("dst", LinkStatus::dst)
        .text("kind", link -> link.kind().label())
        .time("time", LinkStatus::time)
        .bps("capacity_bps", LinkStatus::capacityBps)
        .bps("bps", LinkStatus::bps)
        .bps("lower", LinkStatus::lower)
        .bps("upper", LinkStatus::upper)
        .share("utilization", LinkStatus::utilization)
        .bps("expected", LinkStatus::expected)
        .number("p_value", "none", LinkStatus::pValue)
        .text("evidence", link -> Evidence.labelOf(link.evidence()))
        .flag("down", LinkStatus::isDown)
        .text("note", LinkStatus::note)
        .bps("truth_bps", LinkStatus::truthBps)
        .bps("full_capacity_bps", LinkStatus::fullCapacityBps)
        .text("area", LinkStatus::area)
        .text("state", link -> link.state().label())
        .text("src_interface", LinkStatus::srcInterface)
        .frame();
  }

  /** The links as of the last slot, with their percentiles over the range. */
  static Frame links(Query query) {
    List<LinkStatus> links = inOrder(query);
    Percentiles range = new Percentiles(query, links);
    TableFrame<LinkStatus> table =
        new TableFrame<>("links", links)
            .text("link", LinkStatus::name)
            .text("kind", link -> link.kind().label())
            .text("evidence", link -> Evidence.labelOf(link.evidence()))
            .share("utilization", LinkStatus::utilization)
            .bps("bps", LinkStatus::bps)
            .bps("lower", LinkStatus::lower)
            .bps("upper", LinkStatus::upper);
    return range
        .addTo(table)
        .bps("capacity_bps", LinkStatus::capacityBps)
        .text("note", link -> link.isDown() ? "down" : link.note())
        .text("state", link -> link.state().label())
        .frame()
        .notice(range.notice());
  }

  /** Grafana's table cannot sort by state and then by load. */
  private static List<LinkStatus> inOrder(Query query) {
    JsonNode order = query.payload().path("order");
    if (order.asText().equals("trouble")) {
      return query.links().stream().sorted(Trouble.RANKING).toList();
    }
    if (order.isContainerNode() || !order.asText("").isEmpty()) {
      throw new RequestException("order must be trouble, or be left out");
    }
    return query.links();
  }

  public static Frame percentiles(Query query) {
    List<LinkStatus> links = query.linksOrEdgeTotals();
    Percentiles range = new Percentiles(query, links);
    return range
        .addTo(new TableFrame<>("percentiles", links).text("link", LinkStatus::name))
        .frame()
        .notice(range.notice());
  }

  static Frame overload(Query query) {
    Duration horizon = query.horizon();
    double share = query.number("percent", 80, 1, 100) / 100;
    return new TableFrame<>("overload", query.links())
        .text("link", LinkStatus::name)
        .text("kind", link -> link.kind().label())
        .share("utilization", LinkStatus::utilization)
        .share(
            "chance",
            link ->
                link.state() == LinkState.UNKNOWN
                    ? Double.NaN
                    : query.source().chanceAbove(link.name(), horizon, share))
        .text("state", link -> link.state().label())
        .frame();
  }

  public static Frame routers(Query query) {
    return new TableFrame<>("routers", query.routers())
        .text("router", RouterSummary::name)
        .text("state", RouterSummary::state)
        .time("last_answer", RouterSummary::lastAnswer)
        .number("reply_seconds", "s", RouterSummary::replySeconds)
        .number("interfaces", "none", RouterSummary::interfaces)
        .number("timeouts", "none", router -> (double) router.timeouts())
        .text("problem", RouterSummary::problem)
        .number("latitude", "none", RouterSummary::latitude)
        .number("longitude", "none", RouterSummary::longitude)
        .number("cadence_seconds", "s", RouterSummary::cadenceSeconds)
        .text("role", router -> router.role().label())
        .flag("overload", RouterSummary::isOverloaded)
        .frame();
  }

  public static Frame advice(Query query) {
    return new TableFrame<>("advice", query.source().advice())
        .text("link", advice -> advice.link().name())
        .text("from", advice -> advice.link().src())
        .text("to", advice -> advice.link().dst())
        .bps("gain_bps", CableAdvice::gainBps)
        .share("gain_share", CableAdvice::gainShare)
        .share("error_before_share", CableAdvice::errorBeforeShare)
        .share("error_after_share", CableAdvice::errorAfterShare)
        .frame();
  }

  /** With {@code router}, the flows that start or end at one. */
  public static Frame matrix(Query query) {
    NetworkSource.FlowTable all = query.source().matrix(query.oneLink().orElse(null));
    Optional<Set<String>> routers = query.routerNames();
    List<RouterFlow> flows =
        all.flows().stream()
            .filter(
                flow ->
                    routers
                        .map(
                            names ->
                                names.contains(flow.source()) || names.contains(flow.destination()))
                        .orElse(true))
            .limit((long) query.number("top", USUAL_FLOWS, 1, Integer.MAX_VALUE))
            .toList();
    boolean isCut = flows.size() == USUAL_FLOWS && all.flows().size() > USUAL_FLOWS;
    return new TableFrame<>("matrix", flows)
        .text("source", RouterFlow::source)
        .text("destination", RouterFlow::destination)
        .bps("bps", flow -> flow.rate().bps())
        .bps("lower", flow -> flow.rate().lower())
        .bps("upper", flow -> flow.rate().upper())
        .bps("on_link_bps", RouterFlow::linkBps)
        .time("time", RouterFlow::time)
        .frame()
        .notice(isCut ? "only the largest " + USUAL_FLOWS + " are shown; set top" : all.notice());
  }

  public static Frame findings(Query query) {
    return new TableFrame<>("findings", query.source().findings())
        .text("type", finding -> finding.type().label())
        .text("subject", Finding::subject)
        .text("message", Finding::message)
        .time("since", Finding::since)
        .frame();
  }

  public static Frame health(Query query) {
    return new TableFrame<>("health", query.source().health())
        .text("component", Check::component)
        .flag("ok", Check::isOk)
        .text("detail", Check::detail)
        .frame();
  }

  public static Frame events(Query query) {
    return eventFacts(
            new TableFrame<>("events", chosenEvents(query))
                .time("start", Event::start)
                .time("end", Event::end))
        .frame();
  }

  /**
   * Serves as a table and as annotations. Grafana renders title and text as HTML, so names go only
   * in tags.
   */
  static Frame annotations(Query query) {
    List<Event> events = chosenEvents(query);
    TableFrame<Event> table =
        new TableFrame<>("events", events)
            .time("time", Event::start)
            .time(
                "timeEnd",
                event -> event.end() != null ? event.end() : query.source().links().get(0).time());
    String notice = "only the newest " + MAX_EVENTS + " events are shown";
    return eventFacts(table)
        .text("title", event -> event.type().label().replace('_', ' '))
        .text("text", Tables::describe)
        .text("tags", event -> event.link().replace(',', ' ') + "," + event.type().label())
        .frame()
        .notice(events.size() < MAX_EVENTS ? null : notice);
  }

  private static TableFrame<Event> eventFacts(TableFrame<Event> table) {
    return table
        .text("link", Event::link)
        .text("type", event -> event.type().label())
        .flag("open", event -> event.end() == null)
        .bps("expected_bps", Event::expectedBps)
        .bps("seen_bps", Event::seenBps);
  }

  static String describe(Event event) {
    String rates =
        Double.isNaN(event.expectedBps() + event.seenBps()) ? "" : event.describeRates() + "; ";
    return rates + (event.end() == null ? "still open" : "ended");
  }

  /** With nothing chosen, the events of edge totals and of links that are gone are among them. */
  private static List<Event> chosenEvents(Query query) {
    Set<String> chosen =
        query.linksOrEdgeTotals().stream().map(LinkStatus::name).collect(Collectors.toSet());
    boolean isAll =
        query.source().links().stream().map(LinkStatus::name).allMatch(chosen::contains);
    return query.source().events(query.span().from(), query.span().to()).stream()
        .filter(event -> !chosen.isEmpty() && (isAll || chosen.contains(event.link())))
        .limit(MAX_EVENTS)
        .toList();
  }
}
