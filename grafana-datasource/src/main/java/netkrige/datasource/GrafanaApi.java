package netkrige.datasource;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.datasource.query.Frame;
import netkrige.datasource.query.Query;
import netkrige.datasource.query.RequestException;
import netkrige.datasource.query.Target;
import netkrige.datasource.source.NetworkSource;

/** The calls of the JSON datasource contract. */
final class GrafanaApi {
  private static final int MAX_TARGETS = 26;
  private static final Map<String, String> PLACEHOLDERS =
      Map.of("top", "no limit", "horizon", "1h", "percent", "80", "order", "empty, or trouble");

  private GrafanaApi() {}

  static Answer metrics() {
    ArrayNode metrics = Answer.JSON.createArrayNode();
    for (Target target : Target.values()) {
      ArrayNode payloads =
          metrics
              .addObject()
              .put("value", target.label())
              .put("label", target.title())
              .putArray("payloads");
      for (String key : target.keys()) {
        payloads
            .addObject()
            .put("name", key)
            .put("label", Character.toUpperCase(key.charAt(0)) + key.substring(1))
            .put("type", PLACEHOLDERS.containsKey(key) ? "input" : "multi-select")
            .put("placeholder", PLACEHOLDERS.getOrDefault(key, "all"));
      }
    }
    return Answer.of(metrics);
  }

  static Answer payloadOptions(NetworkSource source, JsonNode request) {
    String key = request.path("name").asText();
    if (key.equals("link")) {
      Stream<Map<String, String>> links = source.links().stream().map(GrafanaApi::option);
      return Answer.of(
          Stream.concat(links, source.edgeTotals().stream().map(name -> option(name, name)))
              .toList());
    }
    ObjectNode router = Answer.JSON.createObjectNode();
    if (key.equals("interface")) {
      router.set("router", payload(request).get("router"));
    }
    boolean isRouterKind =
        key.equals("kind") && request.path("metric").asText().equals(Target.ROUTERS.label());
    return Answer.of(
        (isRouterKind ? Query.ROUTER_KINDS : names(key + "s", new Query(source, router)))
            .stream().map(name -> option(name, name)).toList());
  }

  private static Map<String, String> option(NetworkSource.LinkStatus link) {
    String mark = link.isMeasured() ? "" : " (" + link.kind().label() + ")";
    return option(link.name(), link.name() + mark);
  }

  private static Map<String, String> option(String value, String label) {
    return Map.of("value", value, "label", label);
  }

  /**
   * A variable's query is a list and what narrows it: {@code links virtual}, or {@code interfaces
   * chicago}.
   */
  static Answer variable(NetworkSource source, JsonNode request) {
    ObjectNode payload = payload(request).deepCopy();
    String[] words = payload.path("target").asText("").strip().split("\\s+", 2);
    if (words.length > 1 && words[0].equals("interfaces")) {
      payload.put("router", words[1]);
    } else if (words.length > 1) {
      String kinds = words[1].replaceFirst("^kind=", "");
      Stream.of(kinds.matches("[({].*") ? new String[] {kinds} : kinds.split("[\\s,]+"))
          .forEach(payload.putArray("kind")::add);
    }
    return Answer.of(
        names(words[0], new Query(source, payload)).stream()
            .map(name -> Map.of("__text", name, "__value", name))
            .toList());
  }

  static Answer tagKeys() {
    return Answer.of(
        Query.FILTER_KEYS.stream().map(key -> Map.of("type", "string", "text", key)).toList());
  }

  static Answer tagValues(NetworkSource source, JsonNode request) {
    Query all = new Query(source, Answer.JSON.createObjectNode());
    return Answer.of(
        names(request.path("key").asText() + "s", all).stream()
            .map(name -> Map.of("text", name))
            .toList());
  }

  private static List<String> names(String list, Query query) {
    return switch (list) {
      case "links" -> query.links().stream().map(NetworkSource.LinkStatus::name).toList();
      case "routers" -> query.routers().stream().map(NetworkSource.RouterSummary::name).toList();
      case "interfaces" -> query.ports().stream().map(port -> port.get(1)).distinct().toList();
      case "kinds" -> Query.LINK_KINDS;
      default ->
          throw new RequestException(
              "unknown list "
                  + RequestException.quote(list)
                  + "; expected links, routers, interfaces or kinds");
    };
  }

  static Answer query(NetworkSource source, JsonNode request) {
    NetworkSource.QueryRange span =
        Query.span(
            request.at("/range/from"),
            request.at("/range/to"),
            request.path("maxDataPoints"),
            Query.MAX_POINTS_PER_SERIES);
    JsonNode targets = request.path("targets");
    if (!targets.isArray() || targets.size() > MAX_TARGETS) {
      throw new RequestException("targets must be a list of at most " + MAX_TARGETS + " queries");
    }
    JsonNode filters =
        request.has("filters") ? request.path("filters") : request.path("adhocFilters");
    return Answer.json(
        json -> {
          json.writeStartArray();
          for (JsonNode target : targets) {
            // A query that was just added to a panel has no target yet.
            if (target.isObject()
                && (target.path("hide").asBoolean()
                    || target.path("target").asText("").isEmpty())) {
              continue;
            }
            Query query =
                new Query(
                    source,
                    payload(target),
                    filters,
                    span,
                    Query.MAX_POINTS_PER_REQUEST / targets.size());
            for (Frame frame : Target.named(target.path("target").asText()).answer(query)) {
              frame.writeForGrafana(json, target.path("refId").asText());
            }
          }
          json.writeEndArray();
        });
  }

  /** The JSON plugin's code mode may leave a payload as text. */
  private static ObjectNode payload(JsonNode holder) {
    JsonNode payload = holder.path("payload");
    return object(
        payload.isTextual()
            ? payload.asText().getBytes(StandardCharsets.UTF_8)
            : Answer.of(payload).body(),
        "payload");
  }

  /** Nothing at all counts as an empty object. */
  static ObjectNode object(byte[] text, String what) {
    try {
      JsonNode value = Answer.JSON.readTree(text);
      if (value instanceof ObjectNode object) {
        return object;
      }
      if (value.isMissingNode() || value.isNull()) {
        return Answer.JSON.createObjectNode();
      }
      throw new RequestException("the " + what + " must be a JSON object");
    } catch (IOException e) {
      throw new RequestException(
          "the "
              + what
              + " is not JSON"
              + (e instanceof JsonProcessingException syntax
                  ? ": " + syntax.getOriginalMessage()
                  : ""));
    }
  }
}
