package netkrige.datasource;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Samples;
import org.junit.jupiter.api.Test;

class PercentilesTest {
  private static JsonNode tableSinceNow(SmallNetwork network) throws IOException {
    Map<String, Object> request =
        Map.of(
            "range",
            Map.of("from", SmallNetwork.NOW.toString(), "to", "2026-04-01T00:00:00Z"),
            "targets",
            List.of(Map.of("target", "links")));
    return Answer.JSON.readTree(GrafanaApi.query(network, Answer.JSON.valueToTree(request)).body());
  }

  @Test
  void leavesOutTheStepThatEndsAsTheRangeBegins() throws IOException {
    SmallNetwork network = new SmallNetwork();
    tableSinceNow(network);
    assertThat(network.lastSpan.from())
        .isStrictlyBetween(SmallNetwork.NOW, SmallNetwork.NOW.plusSeconds(1));
  }

  @Test
  void saysSoIfOnlySomeLinksWereReadInLongerSteps() throws IOException {
    SmallNetwork network =
        new SmallNetwork() {
          @Override
          public List<LinkStatus> links() {
            return Collections.nCopies(100, super.links().get(0));
          }

          @Override
          public Samples linkHistory(
              List<String> links, List<Aggregate> aggregates, QueryRange span) {
            stepSeconds = lastSpan == null ? 3600 : 300;
            return super.linkHistory(links, aggregates, span);
          }
        };
    assertThat(tableSinceNow(network).at("/0/schema/meta/notices/0/text").asText())
        .contains("1h, not 5m");
  }
}
