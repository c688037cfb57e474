package netkrige.datasource.query;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.datasource.source.LinkState;
import netkrige.datasource.source.NetworkSource;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.datasource.source.NetworkSource.QueryRange;
import netkrige.datasource.source.NetworkSource.RouterSummary;
import netkrige.network.Forecast;
import netkrige.network.Kind;
import netkrige.network.Labelled;
import netkrige.network.Units;

/**
 * One target of a request. Its methods check what they read, and throw {@link RequestException}.
 *
 * @param payload the target's own settings
 * @param filters Grafana's ad hoc filters
 * @param pointBudget how many points all of its series may have together
 */
public record Query(
    NetworkSource source, JsonNode payload, JsonNode filters, QueryRange span, int pointBudget) {
  public static final int MAX_POINTS_PER_SERIES = 20_000;
  public static final int MAX_POINTS_PER_REQUEST = 200_000;
  public static final List<String> FILTER_KEYS = List.of("kind", "router", "link");
  public static final List<String> LINK_KINDS = Labelled.labels(Kind.values());
  public static final List<String> ROUTER_KINDS = List.of("polled", RouterSummary.UNPOLLED);
  private static final int MAX_SERIES = 200;
  private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

  /** A query with no range. */
  public Query(NetworkSource source, JsonNode payload) {
    this(
        source,
        payload,
        MissingNode.getInstance(),
        new QueryRange(Instant.EPOCH, Instant.EPOCH, 1, 0),
        0);
  }

  /**
   * Checks a range. Times are RFC 3339 or Unix milliseconds. More points than the limit get the
   * limit.
   */
  public static QueryRange span(JsonNode from, JsonNode to, JsonNode maxPoints, int usualPoints) {
    Instant start = time(from, "from");
    Instant end = time(to, "to");
    if (start.isAfter(end)) {
      throw new RequestException("the range ends before it starts");
    }
    double points =
        maxPoints.isMissingNode() || maxPoints.isNull() ? usualPoints : maxPoints.asDouble(0);
    if (!(points >= 1)) {
      throw new RequestException("the number of points must be 1 or more");
    }
    return new QueryRange(start, end, (int) Math.min(points, MAX_POINTS_PER_SERIES), 0);
  }

  private static Instant time(JsonNode value, String end) {
    String text = value.asText();
    try {
      Instant time =
          text.matches("-?\\d{1,15}")
              ? Instant.ofEpochMilli(Long.parseLong(text))
              : OffsetDateTime.parse(text).toInstant();
      return time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time.isAfter(LATEST) ? LATEST : time;
    } catch (DateTimeParseException e) {
      throw new RequestException(
          "the range's "
              + end
              + " must be a time such as 2026-03-01T12:00:00Z, or Unix milliseconds");
    }
  }

  /** The range, in steps that keep this many series within the budget. */
  QueryRange spanFor(int series) {
    requireFew(series);
    return new QueryRange(
        span.from(),
        span.to(),
        Math.max(1, Math.min(span.maxPoints(), pointBudget / Math.max(1, series))),
        0);
  }

  static void requireFew(int series) {
    if (series > MAX_SERIES) {
      throw new RequestException(
          "%s series match, and a target may have %s; choose fewer, or set top"
              .formatted(series, MAX_SERIES));
    }
  }

  /**
   * The links that {@code link}, {@code kind}, {@code router}, {@code top} and the filters leave.
   */
  public List<LinkStatus> links() {
    return links(source.links());
  }

  /** The same, but {@code link} may also name an edge total. */
  List<LinkStatus> linksOrEdgeTotals() {
    List<LinkStatus> all = new ArrayList<>(source.links());
    Set<String> totals = new HashSet<>(source.edgeTotals());
    Set<String> names = all.stream().map(LinkStatus::name).collect(Collectors.toSet());
    for (String name :
        NameChoice.chosen(
                payload.path("link"), "link", each -> names.contains(each) || totals.contains(each))
            .orElse(Set.of())) {
      if (totals.contains(name)) {
        String[] ends = name.split("->", 2);
        all.add(
            LinkStatus.blank(name, ends[0], ends[1], null, Double.NaN, null, Kind.MEASURED, null));
      }
    }
    return links(all);
  }

  private List<LinkStatus> links(List<LinkStatus> all) {
    Map<String, LinkStatus> byName = new HashMap<>();
    all.forEach(link -> byName.put(link.name(), link));
    Stream<LinkStatus> links =
        NameChoice.chosen(payload.path("link"), "link", byName::containsKey)
            .map(names -> names.stream().map(byName::get))
            .orElseGet(all::stream);
    Optional<Set<String>> kinds =
        NameChoice.chosen(payload.path("kind"), "kind", LINK_KINDS::contains);
    Optional<Set<String>> routers = routerNames();
    links =
        links.filter(
            link ->
                kinds.map(names -> matches(link, "kind", names)).orElse(true)
                    && routers.map(names -> matches(link, "router", names)).orElse(true));
    for (JsonNode filter : filters) {
      links = links.filter(adHoc(filter));
    }
    int top = (int) number("top", 0, 1, Integer.MAX_VALUE);
    if (top > 0) {
      ToDoubleFunction<LinkStatus> idleness =
          link ->
              link.state() == LinkState.UNKNOWN || Double.isNaN(link.utilization())
                  ? 1
                  : -link.utilization();
      links = links.sorted(Comparator.comparingDouble(idleness)).limit(top);
    }
    return links.toList();
  }

  private static Predicate<LinkStatus> adHoc(JsonNode filter) {
    String key = filter.path("key").asText();
    String operator = filter.path("operator").asText();
    if (!FILTER_KEYS.contains(key) || !List.of("=", "!=", "=|", "!=|").contains(operator)) {
      throw new RequestException(
          "a filter needs the key kind, router or link, and the operator = or !=");
    }
    Set<String> values = new HashSet<>(Set.of(filter.path("value").asText()));
    filter.path("values").forEach(value -> values.add(value.asText()));
    return link -> matches(link, key, values) != operator.startsWith("!");
  }

  private static boolean matches(LinkStatus link, String key, Set<String> values) {
    return switch (key) {
      case "kind" -> values.contains(link.kind().label());
      case "router" -> values.contains(link.src()) || values.contains(link.dst());
      default -> values.contains(link.name());
    };
  }

  /** The link that {@code link} names; empty if it names none, or all. */
  Optional<String> oneLink() {
    Set<String> known = source.links().stream().map(LinkStatus::name).collect(Collectors.toSet());
    Set<String> names =
        NameChoice.chosen(payload.path("link"), "link", known::contains).orElse(known);
    if (names.size() > 1 && !names.equals(known)) {
      throw new RequestException("link must name one link, such as a->b");
    }
    return names.size() == 1 ? names.stream().findAny() : Optional.empty();
  }

  Optional<Set<String>> routerNames() {
    if (!payload.has("router")) {
      return Optional.empty();
    }
    return NameChoice.chosen(
        payload.path("router"),
        "router",
        source.routers().stream().map(RouterSummary::name).collect(Collectors.toSet())::contains);
  }

  /** The routers that {@code router} and {@code kind}, which here is polled or unpolled, leave. */
  public List<RouterSummary> routers() {
    Optional<Set<String>> names = routerNames();
    Set<String> kinds =
        NameChoice.chosen(payload.path("kind"), "kind of router", ROUTER_KINDS::contains)
            .orElse(Set.copyOf(ROUTER_KINDS));
    return source.routers().stream()
        .filter(router -> names.map(chosen -> chosen.contains(router.name())).orElse(true))
        .filter(
            router ->
                kinds.contains(
                    ROUTER_KINDS.get(router.state().equals(RouterSummary.UNPOLLED) ? 1 : 0)))
        .toList();
  }

  /** Router and interface of the ports that {@code router} and {@code interface} leave. */
  public List<List<String>> ports() {
    Set<String> routers = routers().stream().map(RouterSummary::name).collect(Collectors.toSet());
    List<List<String>> ports =
        source
            .ports()
            .filter(port -> routers.contains(port.router()))
            .map(port -> List.of(port.router(), port.name()))
            .collect(Collectors.toCollection(ArrayList::new));
    Set<String> known = ports.stream().map(port -> port.get(1)).collect(Collectors.toSet());
    // Any plain name is let through, since history may know a port that the router no longer shows.
    Optional<Set<String>> names =
        NameChoice.chosen(
            payload.path("interface"),
            "interface",
            name -> known.contains(name) || !name.matches("[({].*|.*\\\\.*"));
    if (names.isPresent()) {
      ports.removeIf(port -> !names.get().contains(port.get(1)));
      for (String router : routerNames().orElse(Set.of())) {
        names.get().stream()
            .filter(name -> !known.contains(name))
            .limit(MAX_SERIES)
            .forEach(name -> ports.add(List.of(router, name)));
      }
    }
    return ports;
  }

  /** How far ahead to look: an hour unless {@code horizon} says otherwise. */
  Duration horizon() {
    String text = payload.path("horizon").asText("");
    String expected = "horizon must be a duration up to 1d, such as 15m or 6h";
    try {
      long seconds = Units.parseDuration(text.isEmpty() ? "1h" : text).toSeconds();
      if (seconds < 1 || seconds > Forecast.MAX_HORIZON_SECONDS) {
        throw new RequestException(expected);
      }
      return Duration.ofSeconds(seconds);
    } catch (IllegalArgumentException e) {
      throw new RequestException(expected);
    }
  }

  /** The values of a key, as they are. An empty one counts as none. */
  List<String> texts(String key) {
    JsonNode given = payload.path(key);
    return (given.isArray() ? given.valueStream() : Stream.of(given))
        .map(JsonNode::asText)
        .filter(text -> !text.isEmpty())
        .toList();
  }

  Optional<String> text(String key) {
    List<String> texts = texts(key);
    if (texts.size() > 1) {
      throw new RequestException(key + " may be given only once");
    }
    return texts.stream().findFirst();
  }

  double number(String key, double usual, int least, int most) {
    JsonNode given = payload.path(key);
    double value = given.asDouble(Double.NaN);
    if (given.isValueNode() ? given.asText("").isEmpty() : given.isMissingNode()) {
      return usual;
    }
    if (!(value >= least && value <= most)) {
      throw new RequestException(
          "%s must be a number from %s%s"
              .formatted(key, least, most == Integer.MAX_VALUE ? " up" : " to " + most));
    }
    return value;
  }
}
