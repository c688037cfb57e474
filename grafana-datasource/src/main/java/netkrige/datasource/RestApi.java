package netkrige.datasource;

import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import netkrige.datasource.query.Charts;
import netkrige.datasource.query.Frame;
import netkrige.datasource.query.PortCharts;
import netkrige.datasource.query.PortTable;
import netkrige.datasource.query.Query;
import netkrige.datasource.query.RequestException;
import netkrige.datasource.query.Tables;
import netkrige.datasource.query.WorstFailures;
import netkrige.datasource.source.NetworkSource;

/**
 * The routes under {@code /api/v1}. Each gives a list of flat objects; openapi.json describes them.
 */
final class RestApi {
  private static final int USUAL_POINTS = 1000;
  private static final Duration USUAL_RANGE = Duration.ofHours(1);

  private record Resource(Function<Query, Frame> answer, List<String> parameters) {}

  private static final Map<String, Resource> ROUTES =
      Map.ofEntries(
          route("links", Tables::linksNow, "link", "kind", "router", "top"),
          route("routers", Tables::routers, "router", "kind"),
          route("traffic", Charts::history, "link", "from", "to", "points"),
          route("percentiles", Tables::percentiles, "link", "router", "from", "to"),
          route("forecast", Charts::outlook, "link", "horizon"),
          route("events", Tables::events, "link", "router", "from", "to"),
          route("advice", Tables::advice),
          route("matrix", Tables::matrix, "link", "router", "top"),
          route(
              "interfaces",
              PortTable::of,
              "router",
              "interface",
              "link",
              "state",
              "search",
              "sort",
              "top"),
          route(
              "interface-traffic",
              PortCharts::history,
              "router",
              "interface",
              "from",
              "to",
              "points"),
          route("worst-failure", WorstFailures::of, "link"),
          route("findings", Tables::findings),
          route("health", Tables::health));

  private RestApi() {}

  private static Map.Entry<String, Resource> route(
      String name, Function<Query, Frame> answer, String... parameters) {
    return Map.entry("/api/v1/" + name, new Resource(answer, List.of(parameters)));
  }

  static Set<String> paths() {
    return ROUTES.keySet();
  }

  static Answer answer(NetworkSource source, String path, Map<String, List<String>> parameters) {
    Resource route = Objects.requireNonNull(ROUTES.get(path));
    ObjectNode payload = Answer.JSON.createObjectNode();
    parameters.forEach(
        (name, values) -> {
          if (!route.parameters().contains(name)) {
            throw new RequestException(
                "unknown parameter "
                    + RequestException.quote(name)
                    + "; this route takes "
                    + (route.parameters().isEmpty()
                        ? "none"
                        : String.join(", ", route.parameters())));
          }
          payload.set(name, Answer.JSON.valueToTree(values.size() == 1 ? values.get(0) : values));
        });
    if (!payload.has("to")) {
      Optional<Instant> newest =
          source.links().stream().findFirst().map(NetworkSource.LinkStatus::time);
      payload.put("to", newest.orElseGet(Instant::now).toEpochMilli());
    }
    if (!payload.has("from")) {
      Instant to =
          Query.span(payload.path("to"), payload.path("to"), MissingNode.getInstance(), 1).to();
      payload.put("from", to.minus(USUAL_RANGE).toEpochMilli());
    }
    NetworkSource.QueryRange span =
        Query.span(payload.path("from"), payload.path("to"), payload.path("points"), USUAL_POINTS);
    if (path.equals("/api/v1/traffic") && !payload.has("link")) {
      throw new RequestException("link must name one link, such as a->b");
    }
    Query query =
        new Query(source, payload, MissingNode.getInstance(), span, Query.MAX_POINTS_PER_REQUEST);
    Frame frame = route.answer().apply(query);
    return Answer.json(frame::writeAsRows).with(frame.notices());
  }
}
