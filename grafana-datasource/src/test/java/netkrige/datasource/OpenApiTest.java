package netkrige.datasource;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import netkrige.testbed.Loopback;
import org.junit.jupiter.api.Test;

/** Holds the served description against the server that it describes. */
class OpenApiTest {
  private JsonNode description;

  private JsonNode resolved(JsonNode reference) {
    return description.at(reference.get("$ref").asText().substring(1));
  }

  @Test
  void routesParametersAndPropertiesAreAsDescribed() throws Exception {
    HttpEndpoint.Settings settings =
        new HttpEndpoint.Settings(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            null,
            List.of(),
            null,
            null);
    try (HttpEndpoint endpoint =
        new HttpEndpoint(settings, SmallNetwork::new, new PrometheusRegistry())) {
      description = Loopback.json(Loopback.get(endpoint.port(), "/api/v1/openapi.json"));
      assertThat(description.get("paths").propertyStream().map(path -> "/api/v1" + path.getKey()))
          .containsExactlyInAnyOrderElementsOf(RestApi.paths());
      for (Map.Entry<String, JsonNode> path : description.get("paths").properties()) {
        checkRoute(endpoint.port(), "/api/v1" + path.getKey(), path.getValue().get("get"));
      }
    }
  }

  private void checkRoute(int port, String path, JsonNode operation) throws Exception {
    List<JsonNode> parameters =
        operation.get("parameters").valueStream().map(this::resolved).toList();
    String names =
        parameters.isEmpty()
            ? "none"
            : parameters.stream()
                .map(each -> each.get("name").asText())
                .collect(Collectors.joining(", "));
    assertThat(Loopback.get(port, path + "?other=1").body()).endsWith("takes " + names + "\"}");
    List<JsonNode> required =
        parameters.stream().filter(each -> each.get("required").asBoolean()).toList();
    assertThat(Loopback.get(port, path).statusCode()).isEqualTo(required.isEmpty() ? 200 : 400);
    JsonNode schema =
        resolved(operation.at("/responses/200/content/application~1json/schema/items"));
    for (List<JsonNode> given : List.of(required, parameters)) {
      String query =
          given.stream()
              .map(
                  each ->
                      each.get("name").asText()
                          + "="
                          + URLEncoder.encode(
                              each.at("/example/0").asText(each.get("example").asText()),
                              StandardCharsets.UTF_8))
              .collect(Collectors.joining("&"));
      assertThat(Loopback.json(Loopback.get(port, path + "?" + query)))
          .as(path)
          .isNotEmpty()
          .allSatisfy(row -> checkRow(row, schema));
    }
  }

  private static void checkRow(JsonNode row, JsonNode schema) {
    assertThat(row.propertyStream().map(Map.Entry::getKey))
        .containsExactlyElementsOf(
            schema.get("required").valueStream().map(JsonNode::asText).toList());
    for (Map.Entry<String, JsonNode> cell : row.properties()) {
      JsonNode property = schema.get("properties").get(cell.getKey());
      JsonNode value = cell.getValue();
      assertThat(property.get("type").toString())
          .as(cell.getKey())
          .contains(value.getNodeType().name().toLowerCase(Locale.ROOT));
      if (property.has("enum")) {
        assertThat(property.get("enum")).contains(value);
      }
      if (property.has("format") && !value.isNull()) {
        assertThat(Instant.parse(value.asText())).hasToString(value.asText());
      }
    }
  }
}
