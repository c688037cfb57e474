package netkrige.datasource.query;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.datasource.source.NetworkSource.Advice;
import netkrige.datasource.source.NetworkSource.Check;
import netkrige.datasource.source.NetworkSource.Event;
import netkrige.datasource.source.NetworkSource.Link;
import netkrige.datasource.source.NetworkSource.Router;

/** The targets that are tables. */
public final class Tables {
  private static final int MAX_EVENTS = 1000;

  private Tables() {}

  /** The links as of the last slot. */
  public static Frame linksNow(Question question) {
    return new Table<>("links", question.links())
        .text("link", Link::name)
        .text("src", Link::src)
        .text("dst", Link::dst)
        .text("kind", Link::kind)
        .time("time", Link::time)
        .bps("capacity_bps", Link::capacityBps)
        .bps("bps", Link::bps)
        .bps("lower", Link::lower)
        .bps("upper", Link::upper)
        .share("utilization", Link::utilization)
        .bps("expected", Link::expected)
        .number("p_value", "none", Link::pValue)
        .text("evidence", Link::evidence)
        .flag("down", Link::isDown)
        .text("note", Link::note)
        .bps("truth_bps", Link::truthBps)
        .frame();
  }

  /** The links as of the last slot, with their percentiles over the range. */
  static Frame links(Question question) {
    List<Link> links = question.links();
    Percentiles range = new Percentiles(question, links);
    return new Table<>("links", links)
        .text("link", Link::name)
        .text("kind", Link::kind)
        .text("evidence", Link::evidence)
        .share("utilization", Link::utilization)
        .bps("bps", Link::bps)
        .bps("lower", Link::lower)
        .bps("upper", Link::upper)
        .bps("p95_bps", link -> range.of(link).p95())
        .bps("p95_lower", link -> range.of(link).p95Lower())
        .bps("p95_upper", link -> range.of(link).p95Upper())
        .bps("peak_bps", link -> range.of(link).peak())
        .bps("capacity_bps", Link::capacityBps)
        .text("note", link -> link.isDown() ? "down" : link.note())
        .frame()
        .notice(range.notice());
  }

  static Frame overload(Question question) {
    Duration horizon = question.horizon();
    double share = question.number("percent", 80, 1, 100) / 100;
    return new Table<>("overload", question.links())
        .text("link", Link::name)
        .text("kind", Link::kind)
        .share("utilization", Link::utilization)
        .share("chance", link -> question.source().chanceAbove(link.name(), horizon, share))
        .frame();
  }

  public static Frame routers(Question question) {
    return new Table<>("routers", question.routers())
        .text("router", Router::name)
        .text("state", Router::state)
        .time("last_answer", Router::lastAnswer)
        .number("reply_seconds", "s", Router::replySeconds)
        .number("interfaces", "none", Router::interfaces)
        .number("timeouts", "none", router -> (double) router.timeouts())
        .text("problem", Router::problem)
        .number("latitude", "none", Router::latitude)
        .number("longitude", "none", Router::longitude)
        .frame();
  }

  public static Frame advice(Question question) {
    return new Table<>("advice", question.source().advice())
        .text("link", Advice::link)
        .text("from", Advice::src)
        .text("to", Advice::dst)
        .bps("gain_bps", Advice::gainBps)
        .share("gain_share", Advice::gainShare)
        .frame();
  }

  public static Frame health(Question question) {
    return new Table<>("health", question.source().health())
        .text("component", Check::component)
        .flag("ok", Check::isOk)
        .text("detail", Check::detail)
        .frame();
  }

  public static Frame events(Question question) {
    return eventFacts(
            new Table<>("events", chosenEvents(question))
                .time("start", Event::start)
                .time("end", Event::end))
        .frame();
  }

  /**
   * Serves as a table and as annotations. Grafana renders title and text as HTML, so names go only
   * in tags.
   */
  static Frame annotations(Question question) {
    List<Event> events = chosenEvents(question);
    Table<Event> table =
        new Table<>("events", events)
            .time("time", Event::start)
            .time(
                "timeEnd",
                event ->
                    event.end() != null ? event.end() : question.source().links().get(0).time());
    return eventFacts(table)
        .text("title", event -> event.type().replace('_', ' '))
        .text("text", Tables::describe)
        .text("tags", event -> event.link().replace(',', ' ') + "," + event.type())
        .frame()
        .notice(
            events.size() < MAX_EVENTS
                ? null
                : "only the newest " + MAX_EVENTS + " events are shown");
  }

  private static Table<Event> eventFacts(Table<Event> table) {
    return table
        .text("link", Event::link)
        .text("type", Event::type)
        .flag("open", event -> event.end() == null)
        .bps("expected_bps", Event::expectedBps)
        .bps("seen_bps", Event::seenBps);
  }

  private static String describe(Event event) {
    String rates =
        Double.isNaN(event.expectedBps() + event.seenBps())
            ? ""
            : "expected " + rate(event.expectedBps()) + ", seen " + rate(event.seenBps()) + "; ";
    return rates + (event.end() == null ? "still open" : "ended");
  }

  static String rate(double bps) {
    int power = Math.max(0, Math.min(4, (int) Math.log10(Math.max(1, bps)) / 3));
    return String.format(
            Locale.ROOT,
            "%.3g %sb/s",
            bps / Math.pow(1000, power),
            " kMGT".substring(power, power + 1).strip())
        .replace("1.00e+03", "1000");
  }

  /** With nothing chosen, the events of edge totals and of links that are gone are among them. */
  private static List<Event> chosenEvents(Question question) {
    Set<String> chosen =
        question.linksOrEdgeTotals().stream().map(Link::name).collect(Collectors.toSet());
    boolean isAll = question.source().links().stream().map(Link::name).allMatch(chosen::contains);
    return question.source().events(question.span().from(), question.span().to()).stream()
        .filter(event -> !chosen.isEmpty() && (isAll || chosen.contains(event.link())))
        .limit(MAX_EVENTS)
        .toList();
  }
}
