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
import netkrige.datasource.query.Query;
import netkrige.datasource.query.RequestException;
import netkrige.datasource.query.Tables;
import netkrige.datasource.source.NetworkSource;

/**
 * The routes under {@code /api/v1}. Each gives a list of flat objects; openapi.json describes them.
 */
final class RestApi {
  private static final int USUAL_POINTS = 1000;
  private static final Duration USUAL_RANGE = Duration.ofHours(1);

  private record Resource(Function<Query, Frame> answer, List<String> parameters) {}

  private static final Map<String, Resource> ROUTES =
      Map.of(
          "/api/v1/links",
          new Resource(Tables::linksNow, List.of("link", "kind", "router", "top")),
          "/api/v1/routers",
          new Resource(Tables::routers, List.of("router", "kind")),
          "/api/v1/traffic",
          new Resource(Charts::history, List.of("link", "from", "to", "points")),
          "/api/v1/percentiles",
          new Resource(Tables::percentiles, List.of("link", "router", "from", "to")),
          "/api/v1/forecast",
          new Resource(Charts::outlook, List.of("link", "horizon")),
          "/api/v1/events",
          new Resource(Tables::events, List.of("link", "router", "from", "to")),
          "/api/v1/advice",
          new Resource(Tables::advice, List.of()),
          "/api/v1/matrix",
          new Resource(Tables::matrix, List.of("link", "router", "top")),
          "/api/v1/findings",
          new Resource(Tables::findings, List.of()),
          "/api/v1/health",
          new Resource(Tables::health, List.of()));

  private RestApi() {}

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
    if (route.parameters().contains("points") && !payload.has("link")) {
      throw new RequestException("link must name one link, such as a->b");
    }
    Query query =
        new Query(source, payload, MissingNode.getInstance(), span, Query.MAX_POINTS_PER_REQUEST);
    Frame frame = route.answer().apply(query);
    return Answer.json(frame::writeAsRows).with(frame.notices());
  }
}
