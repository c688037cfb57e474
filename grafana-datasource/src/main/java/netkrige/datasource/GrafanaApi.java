package netkrige.datasource;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** The calls of Grafana's JSON datasource contract. */
final class GrafanaApi {
  private final Supplier<LinkSource> source;

  GrafanaApi(Supplier<LinkSource> source) {
    this.source = source;
  }

  JsonNode metrics() {
    ArrayNode metrics = JsonNodeFactory.instance.arrayNode();
    ArrayNode options =
        metrics
            .addObject()
            .put("value", "traffic")
            .put("label", "Traffic, with its band")
            .putArray("payloads")
            .addObject()
            .put("name", "link")
            .put("type", "select")
            .putArray("options");
    source.get().links().forEach(link -> options.addObject().put("value", link.link()));
    return metrics;
  }

  JsonNode query(JsonNode request) {
    Instant from = time(request, "from");
    Instant to = time(request, "to");
    ArrayNode frames = JsonNodeFactory.instance.arrayNode();
    for (JsonNode target : request.path("targets")) {
      String link = target.path("payload").path("link").asText();
      if (!target.path("target").asText().equals("traffic")) {
        throw new Refusal(400, "unknown target; expected traffic");
      }
      if (source.get().links().stream().noneMatch(each -> each.link().equals(link))) {
        throw new Refusal(400, "unknown link '" + link + "' in payload.link");
      }
      frames.add(frame(target.path("refId").asText(), link, source.get().traffic(link, from, to)));
    }
    return frames;
  }

  private static Instant time(JsonNode request, String end) {
    try {
      return Instant.parse(request.path("range").path(end).asText());
    } catch (DateTimeParseException e) {
      throw new Refusal(400, "range." + end + " must be a time such as 2026-03-01T12:00:00Z");
    }
  }

  private static ObjectNode frame(String refId, String link, LinkSource.Traffic traffic) {
    ObjectNode frame = JsonNodeFactory.instance.objectNode();
    ArrayNode fields =
        frame.putObject("schema").put("name", link).put("refId", refId).putArray("fields");
    ArrayNode columns = frame.putObject("data").putArray("values");
    fields.addObject().put("name", "time").put("type", "time");
    LongStream.of(traffic.timesMillis()).forEach(columns.addArray()::add);
    for (var field :
        List.of(
            Map.entry("bps", traffic.bps()),
            Map.entry("lower", traffic.lower()),
            Map.entry("upper", traffic.upper()))) {
      fields
          .addObject()
          .put("name", field.getKey())
          .put("type", "number")
          .putObject("config")
          .put("unit", "bps")
          .put("displayNameFromDS", link + " " + field.getKey());
      ArrayNode column = columns.addArray();
      for (float value : field.getValue()) {
        column.add(Routes.number(value));
      }
    }
    return frame;
  }
}
