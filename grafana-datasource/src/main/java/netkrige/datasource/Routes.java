package netkrige.datasource;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers one request. */
final class Routes {
  private static final ObjectMapper JSON = new ObjectMapper();

  record Answer(int status, String contentType, String body) {
    Answer(int status, JsonNode body) {
      this(status, "application/json", body.toString());
    }

    static Answer message(int status, String message) {
      return new Answer(status, JSON.createObjectNode().put("message", message));
    }
  }

  private final Supplier<LinkSource> source;
  private final GrafanaApi grafana;
  private final @Nullable String token;

  private final PrometheusRegistry metrics;

  Routes(Supplier<LinkSource> source, @Nullable String token, PrometheusRegistry metrics) {
    this.metrics = metrics;
    this.source = source;
    this.token = token;
    grafana = new GrafanaApi(source);
  }

  Answer answer(String method, String path, String authorization, byte[] body) {
    if (token != null
        && !path.equals("/healthz")
        && !MessageDigest.isEqual(
            authorization.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8))) {
      return Answer.message(401, "expected the header Authorization: Bearer, with the token");
    }
    try {
      return switch (method + " " + path) {
        case "GET /healthz", "GET /grafana", "GET /grafana/" -> Answer.message(200, "ok");
        case "GET /readyz" ->
            source.get().isReady()
                ? Answer.message(200, "ok")
                : Answer.message(503, "no slot is stored yet");
        case "GET /metrics" -> metrics();
        case "GET /api/v1/links" -> new Answer(200, links());
        case "POST /grafana/metrics" -> new Answer(200, grafana.metrics());
        case "POST /grafana/query" -> new Answer(200, grafana.query(JSON.readTree(body)));
        default -> Answer.message(404, "no such route");
      };
    } catch (Refusal e) {
      return Answer.message(e.status(), String.valueOf(e.getMessage()));
    } catch (IOException e) {
      return Answer.message(400, "the body is not JSON");
    }
  }

  private Answer metrics() throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, metrics.scrape());
    return new Answer(200, PrometheusTextFormatWriter.CONTENT_TYPE, text.toString(UTF_8));
  }

  private JsonNode links() {
    ArrayNode links = JSON.createArrayNode();
    for (LinkSource.LinkState link : source.get().links()) {
      ObjectNode row =
          links
              .addObject()
              .put("link", link.link())
              .put("src", link.src())
              .put("dst", link.dst())
              .put("kind", link.kind())
              .put("time", link.time() == null ? null : link.time().toString())
              .put("capacity_bps", link.capacityBps());
      row.set("bps", number(link.bps()));
      row.set("lower", number(link.lower()));
      row.set("upper", number(link.upper()));
      row.set("expected", number(link.expected()));
      row.set("p_value", number(link.pValue()));
    }
    return links;
  }

  static JsonNode number(double value) {
    return Double.isFinite(value) ? DoubleNode.valueOf(value) : NullNode.getInstance();
  }
}
