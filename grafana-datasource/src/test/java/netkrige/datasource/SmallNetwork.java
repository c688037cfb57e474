package netkrige.datasource;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.datasource.source.NetworkSource;
import netkrige.network.Event;
import netkrige.network.Evidence;
import netkrige.network.Finding;
import netkrige.network.FindingType;
import netkrige.network.Forecast;
import netkrige.network.Kind;
import netkrige.network.NodeKind;
import netkrige.network.PortStatus;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Samples;
import netkrige.network.series.Series;
import netkrige.network.time.TimeRange;
import org.jspecify.annotations.Nullable;

/**
 * Three routers in a row, with a fixed history of eight steps: a gap, three values, a gap, one
 * value, a gap.
 */
class SmallNetwork implements NetworkSource {
  static final Instant NOW = Instant.parse("2026-03-01T01:00:00Z");
  static final String ODD = "c.1|<b>,(x)";
  private static final float NONE = Float.NaN;

  volatile QueryRange lastSpan;
  volatile Duration lastHorizon;
  long stepSeconds = 300;
  String slowLink = "";

  private static LinkStatus link(String src, String dst, Kind kind, double bps) {
    return new LinkStatus(
        src + "->" + dst,
        src,
        dst,
        src.equals("a") ? "e0" : null,
        1e10,
        1e10,
        null,
        kind,
        NOW,
        bps,
        bps / 2,
        bps * 2,
        bps,
        NONE,
        kind == Kind.MEASURED ? null : Evidence.SURVEY,
        false,
        null,
        NONE);
  }

  @Override
  public String whyNotReady() {
    return null;
  }

  @Override
  public List<LinkStatus> links() {
    return List.of(
        link("a", "b", Kind.MEASURED, 1e9),
        link("b", "a", Kind.FILLED, 9e9),
        link("b", ODD, Kind.VIRTUAL, 3e9),
        link(ODD, "b", Kind.VIRTUAL, NONE));
  }

  @Override
  public List<String> edgeTotals() {
    return List.of("edge->a");
  }

  @Override
  public List<RouterSummary> routers() {
    return List.of(
        new RouterSummary("a", NodeKind.ROUTER, false, 1, 2, "up", null, NOW, 0.01, 2, 0, 10),
        new RouterSummary(
            "b",
            NodeKind.ROUTER,
            false,
            3,
            4,
            RouterSummary.UNPOLLED,
            null,
            null,
            NONE,
            0,
            0,
            NONE),
        new RouterSummary(
            ODD,
            NodeKind.ROUTER,
            false,
            NONE,
            NONE,
            RouterSummary.UNPOLLED,
            null,
            null,
            NONE,
            0,
            0,
            NONE));
  }

  @Override
  public Stream<PortStatus> ports() {
    return Stream.of(
        new PortStatus(
            "a", "e0", "to b", "a->b", "b->a", 1e10, true, true, (float) 9e9, 1e9f, 0, 2, NOW),
        new PortStatus(
            "a", "e1.5", null, null, null, NONE, null, false, NONE, NONE, NONE, NONE, null));
  }

  @Override
  public Samples linkHistory(List<String> links, List<Aggregate> aggregates, QueryRange span) {
    lastSpan = span;
    TimeRange range = new TimeRange(0, 8 * stepSeconds, stepSeconds);
    List<Series> all = new ArrayList<>();
    for (String link : links) {
      Series series = new Series(range, aggregates);
      aggregates.forEach(
          each ->
              System.arraycopy(history(link, each.field().name()), 0, series.values(each), 0, 8));
      all.add(series);
    }
    return new Samples(range, all, null);
  }

  private static float[] history(String link, String field) {
    float kind = link.contains(ODD) ? 2 : 0;
    return switch (field) {
      case "kind" -> new float[] {NONE, kind, Math.max(1, kind), kind, NONE, NONE, kind, NONE};
      case "lower" -> new float[] {NONE, 5, 15, 25, NONE, NONE, 35, NONE};
      case "upper", "out_bps" -> new float[] {NONE, 15, 99, 35, NONE, NONE, 45, NONE};
      // The capacity was 40, and then 160.
      case "utilization" -> new float[] {NONE, 0.25f, 0.5f, 0.75f, NONE, NONE, 0.25f, NONE};
      default -> new float[] {NONE, 10, 20, 30, NONE, NONE, 40, NONE};
    };
  }

  @Override
  public float @Nullable [] slowHistory(String link, TimeRange range) {
    return link.equals(slowLink) ? new float[] {NONE, 18, 18, 18, NONE, NONE, NONE, NONE} : null;
  }

  @Override
  public float truthBps(String link, TimeRange range, int step) {
    return history(link, "bps")[step];
  }

  @Override
  public Samples interfaceHistory(
      List<List<String>> ports, List<Aggregate> aggregates, QueryRange span) {
    return linkHistory(ports.stream().map(Object::toString).toList(), aggregates, span);
  }

  @Override
  public Outlook forecast(String link, Duration horizon) {
    lastHorizon = horizon;
    return new Outlook(
        IntStream.rangeClosed(1, 4)
            .mapToObj(i -> new Prediction(NOW.plusSeconds(i), new Forecast(i, 0, 9)))
            .toList(),
        "needs more history");
  }

  @Override
  public double chanceAbove(String link, Duration horizon, double capacityShare) {
    return 1 - capacityShare;
  }

  @Override
  public List<Event> events(Instant from, Instant to) {
    return List.of(
        new Event(Event.Type.LINK_DOWN, "b->" + ODD, NOW.minusSeconds(60), null, 2.5e9, 0),
        new Event(
            Event.Type.SURGE, "a->b", NOW.minusSeconds(900), NOW.minusSeconds(800), NONE, NONE));
  }

  @Override
  public List<Event> openEvents() {
    return events(NOW, NOW).subList(0, 1);
  }

  @Override
  public List<CableAdvice> advice() {
    return List.of(new CableAdvice(links().get(2), 1e8, 0.5, 0.2, 0.1));
  }

  @Override
  public FlowTable matrix(String link) {
    return new FlowTable(
        List.of(
            new RouterFlow(
                NOW, "a", "b", new Forecast(3e8, 2e8, 5e8), link == null ? Double.NaN : 1e8),
            new RouterFlow(
                NOW, ODD, "b", new Forecast(1e8, 0, 4e8), link == null ? Double.NaN : 5e7)),
        null);
  }

  @Override
  public FailureTable worstFailures() {
    return new FailureTable(
        List.of(
            new LinkFailure(
                links().get(0), null, null, new Forecast(1e9, 1e9, 1e9), "unprotected", 3e9, NOW),
            new LinkFailure(
                links().get(1), "router", ODD, new Forecast(9e9, 8e9, 2e10), "at_risk", NONE, NOW)),
        null);
  }

  @Override
  public List<Finding> findings() {
    return List.of(new Finding(FindingType.PORT_SPEED, "b->" + ODD, "1G, but \"10G\"", NOW));
  }

  @Override
  public List<Check> health() {
    return List.of(new Check("store", true, "fine"), new Check(Check.SLOTS, true, "on time"));
  }
}
