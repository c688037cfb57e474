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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.datasource.source.NetworkSource;
import netkrige.datasource.source.NetworkSource.Link;
import netkrige.datasource.source.NetworkSource.Router;
import netkrige.datasource.source.NetworkSource.Span;

/**
 * One target of a request. Its methods check what they read, and throw {@link Refusal}.
 *
 * @param payload the target's own settings
 * @param filters Grafana's ad hoc filters
 * @param pointBudget how many points all of its series may have together
 */
public record Question(
    NetworkSource source, JsonNode payload, JsonNode filters, Span span, int pointBudget) {
  public static final int MAX_POINTS_PER_SERIES = 20_000;
  public static final int MAX_POINTS_PER_REQUEST = 200_000;
  public static final List<String> FILTER_KEYS = List.of("kind", "router", "link");
  public static final List<String> ROUTER_KINDS = List.of("polled", Router.UNPOLLED);
  private static final int MAX_SERIES = 200;
  private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");
  private static final Pattern DURATION = Pattern.compile("(\\d{1,6})([smhd])");

  /** A question with no range. */
  public Question(NetworkSource source, JsonNode payload) {
    this(
        source,
        payload,
        MissingNode.getInstance(),
        new Span(Instant.EPOCH, Instant.EPOCH, 1, 0),
        0);
  }

  /**
   * Checks a range. Times are RFC 3339 or Unix milliseconds. More points than the limit get the
   * limit.
   */
  public static Span span(JsonNode from, JsonNode to, JsonNode maxPoints, int usualPoints) {
    Instant start = time(from, "from");
    Instant end = time(to, "to");
    if (start.isAfter(end)) {
      throw new Refusal("the range ends before it starts");
    }
    double points =
        maxPoints.isMissingNode() || maxPoints.isNull() ? usualPoints : maxPoints.asDouble(0);
    if (!(points >= 1)) {
      throw new Refusal("the number of points must be 1 or more");
    }
    return new Span(start, end, (int) Math.min(points, MAX_POINTS_PER_SERIES), 0);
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
      throw new Refusal(
          "the range's "
              + end
              + " must be a time such as 2026-03-01T12:00:00Z, or Unix milliseconds");
    }
  }

  /** The range, in steps that keep this many series within the budget. */
  Span spanFor(int series) {
    requireFew(series);
    return new Span(
        span.from(),
        span.to(),
        Math.max(1, Math.min(span.maxPoints(), pointBudget / Math.max(1, series))),
        0);
  }

  static void requireFew(int series) {
    if (series > MAX_SERIES) {
      throw new Refusal(
          series
              + " series match, and a target may have "
              + MAX_SERIES
              + "; choose fewer, or set top");
    }
  }

  /**
   * The links that {@code link}, {@code kind}, {@code router}, {@code top} and the filters leave.
   */
  public List<Link> links() {
    return links(source.links());
  }

  /** The same, but {@code link} may also name an edge total. */
  List<Link> linksOrEdgeTotals() {
    List<Link> all = new ArrayList<>(source.links());
    Set<String> totals = new HashSet<>(source.edgeTotals());
    Set<String> names = all.stream().map(Link::name).collect(Collectors.toSet());
    for (String name :
        Names.chosen(
                payload.path("link"), "link", each -> names.contains(each) || totals.contains(each))
            .orElse(Set.of())) {
      if (totals.contains(name)) {
        String[] ends = name.split("->", 2);
        double none = Double.NaN;
        all.add(
            new Link(
                name,
                ends[0],
                ends[1],
                none,
                NetworkSource.KINDS.get(0),
                null,
                none,
                none,
                none,
                none,
                none,
                null,
                false,
                null,
                none));
      }
    }
    return links(all);
  }

  private List<Link> links(List<Link> all) {
    Map<String, Link> byName = new HashMap<>();
    all.forEach(link -> byName.put(link.name(), link));
    Stream<Link> links =
        Names.chosen(payload.path("link"), "link", byName::containsKey)
            .map(names -> names.stream().map(byName::get))
            .orElseGet(all::stream);
    Optional<Set<String>> kinds =
        Names.chosen(payload.path("kind"), "kind", NetworkSource.KINDS::contains);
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
      links =
          links
              .sorted(
                  Comparator.comparingDouble(
                      link -> Double.isNaN(link.utilization()) ? 1 : -link.utilization()))
              .limit(top);
    }
    return links.toList();
  }

  private static Predicate<Link> adHoc(JsonNode filter) {
    String key = filter.path("key").asText();
    String operator = filter.path("operator").asText();
    if (!FILTER_KEYS.contains(key) || !List.of("=", "!=", "=|", "!=|").contains(operator)) {
      throw new Refusal("a filter needs the key kind, router or link, and the operator = or !=");
    }
    Set<String> values = new HashSet<>(Set.of(filter.path("value").asText()));
    filter.path("values").forEach(value -> values.add(value.asText()));
    return link -> matches(link, key, values) != operator.startsWith("!");
  }

  private static boolean matches(Link link, String key, Set<String> values) {
    return switch (key) {
      case "kind" -> values.contains(link.kind());
      case "router" -> values.contains(link.src()) || values.contains(link.dst());
      default -> values.contains(link.name());
    };
  }

  private Optional<Set<String>> routerNames() {
    if (!payload.has("router")) {
      return Optional.empty();
    }
    return Names.chosen(
        payload.path("router"),
        "router",
        source.routers().stream().map(Router::name).collect(Collectors.toSet())::contains);
  }

  /** The routers that {@code router} and {@code kind}, which here is polled or unpolled, leave. */
  public List<Router> routers() {
    Optional<Set<String>> names = routerNames();
    Set<String> kinds =
        Names.chosen(payload.path("kind"), "kind of router", ROUTER_KINDS::contains)
            .orElse(Set.copyOf(ROUTER_KINDS));
    return source.routers().stream()
        .filter(router -> names.map(chosen -> chosen.contains(router.name())).orElse(true))
        .filter(
            router ->
                kinds.contains(ROUTER_KINDS.get(router.state().equals(Router.UNPOLLED) ? 1 : 0)))
        .toList();
  }

  /** Router and interface of the ports that {@code router} and {@code interface} leave. */
  public List<List<String>> ports() {
    List<List<String>> ports = new ArrayList<>();
    routers()
        .forEach(
            router ->
                source
                    .interfaces(router.name())
                    .forEach(name -> ports.add(List.of(router.name(), name))));
    Set<String> known = ports.stream().map(port -> port.get(1)).collect(Collectors.toSet());
    // Any plain name is let through, since history may know a port that the router no longer shows.
    Optional<Set<String>> names =
        Names.chosen(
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
    Matcher parts = DURATION.matcher(text.isEmpty() ? "1h" : text);
    long seconds =
        parts.matches()
            ? Long.parseLong(parts.group(1))
                * new long[] {1, 60, 3600, 86_400}["smhd".indexOf(parts.group(2))]
            : 0;
    if (seconds < 1 || seconds > 86_400) {
      throw new Refusal("horizon must be a duration up to 1d, such as 15m or 6h");
    }
    return Duration.ofSeconds(seconds);
  }

  double number(String key, double usual, int least, int most) {
    JsonNode given = payload.path(key);
    double value = given.asDouble(Double.NaN);
    if (given.isValueNode() ? given.asText("").isEmpty() : given.isMissingNode()) {
      return usual;
    }
    if (!(value >= least && value <= most)) {
      throw new Refusal(
          key
              + " must be a number from "
              + least
              + (most == Integer.MAX_VALUE ? " up" : " to " + most));
    }
    return value;
  }
}
