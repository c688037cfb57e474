package netkrige.datasource;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import netkrige.datasource.source.NetworkSource;

/**
 * Three routers in a row, with a fixed history of eight steps: a gap, three values, a gap, one
 * value, a gap.
 */
class SmallNetwork implements NetworkSource {
  static final Instant NOW = Instant.parse("2026-03-01T01:00:00Z");
  static final String ODD = "c.1|<b>,(x)";
  private static final float NONE = Float.NaN;

  volatile Span lastSpan;

  private static Link link(String src, String dst, String kind, double bps) {
    return new Link(
        src + "->" + dst,
        src,
        dst,
        1e10,
        kind,
        NOW,
        bps,
        bps / 2,
        bps * 2,
        bps,
        NONE,
        kind.equals("measured") ? null : "survey",
        false,
        null,
        NONE);
  }

  @Override
  public boolean isReady() {
    return true;
  }

  @Override
  public List<Link> links() {
    return List.of(
        link("a", "b", "measured", 1e9),
        link("b", "a", "filled", 9e9),
        link("b", ODD, "virtual", 3e9),
        link(ODD, "b", "virtual", NONE));
  }

  @Override
  public List<String> edgeTotals() {
    return List.of("edge->a");
  }

  @Override
  public List<Router> routers() {
    return List.of(
        new Router("a", 1, 2, "up", null, NOW, 0.01, 2, 0),
        new Router("b", 3, 4, Router.UNPOLLED, null, null, NONE, 0, 0),
        new Router(ODD, NONE, NONE, Router.UNPOLLED, null, null, NONE, 0, 0));
  }

  @Override
  public List<String> interfaces(String router) {
    return router.equals("a") ? List.of("e0", "e1.5") : List.of();
  }

  @Override
  public Samples linkHistory(List<String> links, List<Quantity> quantities, Span span) {
    lastSpan = span;
    float[][][] values = new float[links.size()][][];
    Arrays.setAll(
        values,
        i ->
            quantities.stream()
                .map(quantity -> history(links.get(i), quantity))
                .toArray(float[][]::new));
    return new Samples(LongStream.range(0, 8).map(i -> 1000 * i).toArray(), 300, values, null);
  }

  private static float[] history(String link, Quantity quantity) {
    float kind = link.contains(ODD) ? 2 : 0;
    return switch (quantity) {
      case KIND -> new float[] {NONE, kind, Math.max(1, kind), kind, NONE, NONE, kind, NONE};
      case LOWER -> new float[] {NONE, 5, 15, 25, NONE, NONE, 35, NONE};
      case UPPER -> new float[] {NONE, 15, 99, 35, NONE, NONE, 45, NONE};
      // The capacity was 40, and then 160.
      case UTILIZATION -> new float[] {NONE, 0.25f, 0.5f, 0.75f, NONE, NONE, 0.25f, NONE};
      default -> new float[] {NONE, 10, 20, 30, NONE, NONE, 40, NONE};
    };
  }

  @Override
  public Samples interfaceHistory(List<List<String>> ports, Span span) {
    return linkHistory(
        ports.stream().map(Object::toString).toList(), List.of(Quantity.BPS, Quantity.UPPER), span);
  }

  @Override
  public Outlook forecast(String link, Duration horizon) {
    return new Outlook(
        IntStream.rangeClosed(1, 4)
            .mapToObj(i -> new Prediction(NOW.plusSeconds(i), i, 0, 9))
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
        new Event("b->" + ODD, "link_down", NOW.minusSeconds(60), null, 2.5e9, 0),
        new Event("a->b", "surge", NOW.minusSeconds(900), NOW.minusSeconds(800), NONE, NONE));
  }

  @Override
  public List<Advice> advice() {
    return List.of(new Advice("b->" + ODD, "b", ODD, 1e8, 0.5));
  }

  @Override
  public List<Check> health() {
    return List.of(new Check("store", true, "fine"));
  }
}
