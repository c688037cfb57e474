package netkrige.datasource;

import static netkrige.datasource.SmallNetwork.ODD;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.datasource.query.Query;
import netkrige.datasource.query.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class GrafanaApiTest {
  private static final Map<String, String> RANGE =
      Map.of("from", "2026-03-01T00:00:00.000Z", "to", "2026-03-01T01:00:00Z");

  private final SmallNetwork network = new SmallNetwork();
  private final HttpRouter routes =
      new HttpRouter(() -> network, new AccessControl(null, List.of()), new PrometheusRegistry());

  private Answer post(String call, Object body) {
    return routes.answer(
        new HttpRouter.Call("POST", "/grafana/" + call, "", "", Answer.of(body).body()));
  }

  private JsonNode call(String call, Object body) throws IOException {
    Answer answer = post(call, body);
    JsonNode json = Answer.JSON.readTree(answer.body());
    assertThat(answer.status()).as(json.toString()).isEqualTo(200);
    return json;
  }

  private static Map<String, Object> request(String target, Object payload) {
    return new HashMap<>(
        Map.of(
            "range",
            RANGE,
            "unknownKey",
            1,
            "targets",
            List.of(Map.of("refId", "Q", "target", target, "payload", payload))));
  }

  private JsonNode query(String target, Object payload) throws IOException {
    return call("query", request(target, payload));
  }

  private static List<String> texts(JsonNode list, String pointer) {
    return list.valueStream().map(each -> each.at(pointer).asText()).toList();
  }

  private static JsonNode column(JsonNode frame, String name) {
    return frame.at("/data/values/" + texts(frame.at("/schema/fields"), "/name").indexOf(name));
  }

  @Test
  void everyListedTargetAnswersWholeFramesAndEveryPickerHasChoices() throws IOException {
    JsonNode metrics = call("metrics", Map.of());
    assertThat(metrics).hasSize(Target.values().length);
    for (JsonNode metric : metrics) {
      assertThat(query(metric.get("value").asText(), Map.of()))
          .isNotEmpty()
          .allSatisfy(
              frame -> {
                assertThat(frame.at("/schema/refId").asText()).isEqualTo("Q");
                assertThat(frame.at("/data/values"))
                    .hasSameSizeAs(frame.at("/schema/fields"))
                    .allSatisfy(
                        values ->
                            assertThat(values)
                                .hasSameSizeAs(frame.at("/data/values/0"))
                                .isNotEmpty());
              });
      for (JsonNode setting : metric.get("payloads")) {
        if (setting.get("type").asText().equals("multi-select")) {
          String name = setting.get("name").asText();
          String first =
              call(
                      "metric-payload-options",
                      Map.of("metric", metric.get("value"), "name", name, "payload", Map.of()))
                  .at("/0/value")
                  .asText();
          assertThat(first).isNotEmpty();
          assertThat(query(metric.get("value").asText(), Map.of(name, List.of(first))))
              .isNotEmpty();
        }
      }
    }
  }

  @Test
  void theMatrixIsATableThatARouterOrTopNarrows() throws IOException {
    JsonNode all = query("matrix", Map.of("link", "*")).get(0);
    assertThat(texts(all.at("/schema/fields"), "/name"))
        .containsExactly("source", "destination", "bps", "lower", "upper", "on_link_bps", "time");
    assertThat(texts(all.at("/data/values/0"), "")).containsExactly("a", SmallNetwork.ODD);
    assertThat(all.at("/data/values/5/0").isNull()).isTrue();
    JsonNode onLink = query("matrix", Map.of("link", "a->b", "top", 1)).at("/0/data/values/5");
    assertThat(onLink.valueStream().map(JsonNode::asDouble)).containsExactly(1e8);
    assertThat(
            texts(query("matrix", Map.of("router", SmallNetwork.ODD)).at("/0/data/values/0"), ""))
        .containsExactly(SmallNetwork.ODD);
  }

  @Test
  void findingsAreATableOfText() throws IOException {
    JsonNode frame = query("findings", Map.of()).get(0);
    assertThat(texts(frame.at("/schema/fields"), "/name"))
        .containsExactly("type", "subject", "message", "since");
    assertThat(texts(frame.at("/data/values"), "/0"))
        .containsExactly(
            "port_speed",
            "b->" + SmallNetwork.ODD,
            "1G, but \"10G\"",
            "" + SmallNetwork.NOW.toEpochMilli());
  }

  @Test
  void onlyASlowLinkHasItsReadingsAsSteps() throws IOException {
    network.slowLink = "b->a";
    JsonNode frames = query("traffic", Map.of("link", List.of("b->a", "a->b")));
    assertThat(column(frames.get(0), "slow_bps").toString()).isEqualTo("[18,18,18,null,null,null]");
    assertThat(frames.at("/0/schema/fields").findValuesAsText("lineInterpolation"))
        .containsExactly("stepBefore");
    assertThat(texts(frames.at("/1/schema/fields"), "/name")).doesNotContain("slow_bps");
  }

  @Test
  void aGapStaysAGapAndEachBandHasItsOwnName() throws IOException {
    JsonNode frames = query("traffic", Map.of("link", List.of("b->" + ODD, "a->b")));
    JsonNode virtual = frames.get(0);
    assertThat(texts(virtual.at("/schema/fields"), "/name"))
        .containsExactly("time", "bps", "lower", "upper");
    assertThat(column(virtual, "time"))
        .hasToString("[600000,900000,1200000,1500000,2100000,2400000]");
    assertThat(column(virtual, "bps")).hasToString("[10,20,30,null,40,null]");
    assertThat(virtual.at("/schema/fields/1/config/displayNameFromDS").asText())
        .endsWith("(estimate)");
    assertThat(frames.findValuesAsText("displayNameFromDS"))
        .doesNotHaveDuplicates()
        .containsAll(frames.findValuesAsText("fillBelowTo"));
    assertThat(frames.findValuesAsText("fillBelowTo")).hasSize(2);
  }

  @Test
  void aFilledStepIsNeverShownAsAReading() throws IOException {
    assertThat(column(query("traffic", Map.of("link", "a->b")).get(0), "filled"))
        .hasToString("[null,20,null,null,null,null]");
    assertThat(column(query("expected", Map.of("link", "a->b")).get(0), "bps"))
        .hasToString("[10,null,30,null,40,null]");
  }

  @Test
  void pastUtilizationIsOfTheCapacityAtTheTime() throws IOException {
    JsonNode frame = query("utilization", Map.of("link", "a->b")).get(0);
    assertThat(column(frame, "utilization")).hasToString("[0.25,0.5,0.75,null,0.25,null]");
    assertThat(column(frame, "upper")).hasToString("[0.375,2.475,0.875,null,0.28125,null]");
  }

  static Stream<Arguments> choices() {
    List<String> all = List.of("a->b", "b->a", "b->" + ODD, ODD + "->b");
    return Stream.of(
        Arguments.of(
            Map.of("link", "(a\\->b|b\\->c\\.1\\|<b>,\\(x\\))"), List.of("a->b", "b->" + ODD)),
        Arguments.of(Map.of("link", "b\\->c\\.1\\|<b>,\\(x\\)"), List.of("b->" + ODD)),
        Arguments.of(Map.of("link", "{b->a,a->b}"), List.of("b->a", "a->b")),
        Arguments.of("{\"link\": [\"edge->a\"]}", List.of("edge->a")),
        Arguments.of(Map.of("link", "$__all", "router", "*", "top", ""), all),
        Arguments.of("", all),
        Arguments.of(Map.of("kind", List.of("measured", "filled")), List.of("a->b", "b->a")),
        Arguments.of(Map.of("router", ODD, "top", "1"), List.of("b->" + ODD)),
        // b->a has the highest estimate, but with a band wider than its capacity.
        Arguments.of(Map.of("top", 3), List.of("b->" + ODD, "a->b", "b->a")));
  }

  @ParameterizedTest
  @MethodSource("choices")
  void readsLinksInEveryFormThatGrafanaSends(Object payload, List<String> links)
      throws IOException {
    assertThat(texts(query("traffic", payload), "/schema/name")).isEqualTo(links);
  }

  @Test
  void keepsToMaxDataPointsAndToAdHocFilters() throws IOException {
    Map<String, Object> request = request("forecast", Map.of());
    request.put("maxDataPoints", 2);
    request.put("filters", List.of(Map.of("key", "kind", "operator", "!=", "value", "virtual")));
    JsonNode frames = call("query", request);
    assertThat(texts(frames, "/schema/name")).containsExactly("a->b", "b->a");
    assertThat(column(frames.get(0), "bps")).hasToString("[2,4]");
    assertThat(frames.at("/0/schema/meta/notices/0/text").asText()).isEqualTo("needs more history");
    request = request("traffic", Map.of());
    request.put("maxDataPoints", 1e12);
    call("query", request);
    assertThat(network.lastSpan.maxPoints()).isEqualTo(Query.MAX_POINTS_PER_SERIES);
  }

  @Test
  void aPercentileIsInDoubtOnlyWhereItWasEstimated() throws IOException {
    JsonNode table = query("links", Map.of("link", List.of("a->b", "b->" + ODD))).get(0);
    assertThat(column(table, "p95_bps")).hasToString("[40,40]");
    assertThat(column(table, "p95_lower")).hasToString("[40,35]");
    assertThat(column(table, "p95_upper")).hasToString("[99,99]");
    assertThat(column(table, "evidence")).hasToString("[null,\"survey\"]");
  }

  @Test
  void annotationsKeepNamesOutOfWhatGrafanaRendersAsHtml() throws IOException {
    JsonNode events = query("events", Map.of("kind", "virtual")).get(0);
    assertThat(column(events, "text"))
        .hasToString("[\"expected 2.50 Gb/s, seen 0 b/s; still open\"]");
    assertThat(column(events, "title")).hasToString("[\"link down\"]");
    assertThat(column(events, "timeEnd").get(0).asLong())
        .isEqualTo(SmallNetwork.NOW.toEpochMilli());
    assertThat(column(events, "tags").get(0).asText().split(",", -1)).hasSize(2);
  }

  @Test
  void anEdgeTotalDoesNotStandInForALinkThatWasNotChosen() throws IOException {
    List<String> chosen = List.of("edge->a", "b->a", "b->" + ODD, ODD + "->b");
    assertThat(column(query("events", Map.of("link", chosen)).get(0), "type"))
        .hasToString("[\"link_down\"]");
  }

  @Test
  void aMapHasNoEdgeToARouterWithNoPlace() throws IOException {
    assertThat(column(query("map_nodes", Map.of()).get(0), "id")).hasToString("[\"a\",\"b\"]");
    assertThat(column(query("map_edges", Map.of()).get(0), "id"))
        .hasToString("[\"a->b\",\"b->a\"]");
    assertThat(texts(query("node_graph", Map.of()), "/schema/name"))
        .containsExactly("nodes", "edges");
  }

  @ParameterizedTest
  @CsvSource({
    "links measured filled, a->b b->a",
    "links kind=filled, b->a",
    "links (measured|filled), a->b b->a",
    "routers polled, a",
    "interfaces a, e0 e1.5"
  })
  void listsVariables(String query, String names) throws IOException {
    assertThat(texts(call("variable", Map.of("payload", Map.of("target", query))), "/__value"))
        .containsExactly(names.split(" ", -1));
  }

  @Test
  void listsTags() throws IOException {
    for (String key : texts(call("tag-keys", Map.of()), "/text")) {
      assertThat(texts(call("tag-values", Map.of("key", key)), "/text")).hasSizeGreaterThan(2);
    }
    assertThat(
            texts(
                call("variable", Map.of("payload", Map.of("target", "links", "kind", "filled"))),
                "/__text"))
        .containsExactly("b->a");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      trafic   | {}                   | unknown target 'trafic'; expected one of traffic
      traffic  | {"link": "a->z"}     | unknown link 'a->z'
      traffic  | {"kind": "dark"}     | unknown kind
      traffic  | {"link": {"a": 1}}   | a name or a list
      traffic  | {"top": 0}           | top must be a number
      traffic  | {link}               | payload is not JSON
      forecast | {"horizon": "2d"}    | up to 1d
      overload | {"percent": "most"}  | from 1 to 100
      """)
  void namesTheCauseOfARefusal(String target, String payload, String cause) throws IOException {
    Answer answer = post("query", request(target, payload));
    assertThat(answer.status()).isEqualTo(400);
    assertThat(Answer.JSON.readTree(answer.body()).get("message").asText()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({"1h30m, 5400", "90 min, 5400", "1d, 86400", "'', 3600"})
  void aHorizonIsWrittenAsInTheConfig(String horizon, long seconds) throws IOException {
    call("query", request("forecast", Map.of("horizon", horizon)));
    assertThat(network.lastHorizon).hasSeconds(seconds);
  }

  @Property(tries = 1500, seed = "7")
  void noValueInAnyPlaceCausesAnInternalError(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> values =
        List.of(
            "null",
            "-1",
            "1e400",
            "\"\"",
            "\"(\"",
            "\"{\"",
            "\"\\\\\"",
            "[]",
            "[[]]",
            "{}",
            "true",
            "\"+999999999-12-31T00:00:00Z\"",
            "\"a\"",
            "[null]",
            "\"1969-01-01T00:00:00Z\"");
    List<String> places =
        List.of(
            "/range",
            "/range/from",
            "/range/to",
            "/maxDataPoints",
            "/filters",
            "/payload",
            "/name",
            "/key",
            "/targets/0/payload",
            "/targets/0/target",
            "/targets/0/refId",
            "/targets/0/payload/link",
            "/targets/0/payload/router",
            "/targets/0/payload/interface",
            "/targets/0/payload/kind",
            "/targets/0/payload/top",
            "/targets/0/payload/horizon",
            "/targets");
    JsonNode request =
        Answer.JSON.valueToTree(
            request(
                List.of(Target.values()).get(random.nextInt(Target.values().length)).label(),
                Map.of()));
    JsonPointer place = JsonPointer.compile(places.get(random.nextInt(places.size())));
    ((ObjectNode) request.at(place.head()))
        .set(
            place.last().getMatchingProperty(),
            Answer.JSON.readTree(values.get(random.nextInt(values.size()))));
    for (String call : List.of("query", "variable", "metric-payload-options", "tag-values")) {
      assertThat(post(call, request).status()).as(call + " " + request).isIn(200, 400);
    }
  }
}
