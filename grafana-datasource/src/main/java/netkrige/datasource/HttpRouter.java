package netkrige.datasource;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import netkrige.datasource.query.RequestException;
import netkrige.datasource.source.NetworkSource;
import netkrige.datasource.source.SourceException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the answer to a request. Thread-safe. */
final class HttpRouter {
  private static final Logger LOG = LoggerFactory.getLogger(HttpRouter.class);
  private static final Answer OK = Answer.message(200, "ok");

  record Call(String method, String uri, String host, String authorization, byte[] body) {
    String path() {
      return new QueryStringDecoder(uri)
          .rawPath()
          .replaceFirst("^https?://[^/]*", "")
          .replaceFirst("(?<=.)/$", "");
    }
  }

  private record Handler(String method, boolean needsToken, Function<Call, Answer> answer) {}

  private final Map<String, Handler> routes = new HashMap<>();
  private final Supplier<NetworkSource> source;
  private final AccessControl access;

  HttpRouter(Supplier<NetworkSource> source, AccessControl access, PrometheusRegistry metrics) {
    this.source = source;
    this.access = access;
    PageFiles.resources()
        .forEach(
            (path, resource) ->
                routes.put(path, new Handler("GET", false, request -> PageFiles.read(resource))));
    routes.put("/healthz", new Handler("GET", false, request -> OK));
    get(
        "/readyz",
        request ->
            Optional.ofNullable(source.get().whyNotReady())
                .map(why -> Answer.message(503, why))
                .orElse(OK));
    get("/metrics", request -> scrape(metrics.scrape()));
    get("/metrics/links", request -> scrape(LinkGauges.of(source.get())));
    get("/api/v1/openapi.json", request -> PageFiles.read("openapi.json"));
    RestApi.paths()
        .forEach(
            path -> get(path, request -> RestApi.answer(source.get(), path, parameters(request))));
    get("/grafana", request -> OK);
    grafana("metrics", (network, body) -> GrafanaApi.metrics());
    grafana("metric-payload-options", GrafanaApi::payloadOptions);
    grafana("query", GrafanaApi::query);
    grafana("variable", GrafanaApi::variable);
    grafana("tag-keys", (network, body) -> GrafanaApi.tagKeys());
    grafana("tag-values", GrafanaApi::tagValues);
  }

  private void get(String path, Function<Call, Answer> answer) {
    routes.put(path, new Handler("GET", true, answer));
  }

  private void grafana(String call, BiFunction<NetworkSource, JsonNode, Answer> answer) {
    Function<Call, Answer> withBody =
        request -> answer.apply(source.get(), GrafanaApi.object(request.body(), "body"));
    routes.put("/grafana/" + call, new Handler("POST", true, withBody));
  }

  /** The method that a path takes. */
  String allowed(Call request) {
    Handler route = routes.get(request.path());
    return route == null || route.method().equals("GET") ? "GET, HEAD" : route.method();
  }

  /** A refusal, or the answer to a probe: what must not wait behind queries. Empty for all else. */
  Optional<Answer> answerAtOnce(Call request) {
    String path = request.path();
    Handler route = routes.get(path);
    try {
      access.checkHost(request.host());
      if (route == null || route.needsToken()) {
        access.checkToken(request.authorization());
      }
    } catch (RequestException e) {
      return Optional.of(refuse(e));
    }
    if (route == null) {
      boolean isGrafanaCall = routes.containsKey("/grafana" + path);
      return Optional.of(
          Answer.message(
              404,
              "no such route" + (isGrafanaCall ? "; a datasource's URL ends in /grafana" : "")));
    }
    if (!route.method().equals(request.method().equals("HEAD") ? "GET" : request.method())) {
      return Optional.of(Answer.message(405, "this route takes " + route.method()));
    }
    return path.equals("/healthz") || path.equals("/readyz")
        ? Optional.of(answer(request))
        : Optional.empty();
  }

  /** For a request that {@link #answerAtOnce} has let through. */
  Answer answer(Call request) {
    try {
      return Objects.requireNonNull(routes.get(request.path())).answer().apply(request);
    } catch (RequestException e) {
      return refuse(e);
    } catch (SourceException e) {
      return Answer.message(503, String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      LOG.error("cannot answer a request for {}", request.path(), e);
      return Answer.message(500, "internal error; see the daemon's log");
    }
  }

  private static Answer refuse(RequestException refusal) {
    return Answer.message(refusal.status(), String.valueOf(refusal.getMessage()));
  }

  private static Map<String, List<String>> parameters(Call request) {
    try {
      return QueryStringDecoder.builder()
          .semicolonIsNormalChar(true)
          .build(request.uri())
          .parameters();
    } catch (IllegalArgumentException e) {
      throw new RequestException("the query string has a broken percent escape");
    }
  }

  private static Answer scrape(MetricSnapshots metrics) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(text, metrics);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Answer(200, PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
  }
}
