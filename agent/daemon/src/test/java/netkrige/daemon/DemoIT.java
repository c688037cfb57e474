package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @TempDir Path folder;

  @Test
  void pollsItsRoutersAndServesADayOfHistory() throws Exception {
    int port = Loopback.freeTcpPort();
    try (Child demo = Child.netkrige(folder, "demo", "--listen", "127.0.0.1:" + port)) {
      demo.awaitUntil(
          () ->
              demo.stdout().lines().filter(line -> line.contains("127.0.0.1:" + port)).count()
                  >= 3);
      assertThat(demo.stdout()).contains("simulated", "chicago->atlanta", "TRUTH");
      List<String> kinds =
          Loopback.json(Loopback.get(port, "/api/v1/links")).findValuesAsText("kind");
      assertThat(kinds).hasSize(26).filteredOn("measured"::equals).hasSize(18);
      assertThat(Loopback.json(Loopback.get(port, "/api/v1/links")))
          .filteredOn(link -> link.get("link").asText().equals("chicago->atlanta"))
          .singleElement()
          .satisfies(link -> assertThat(link.get("evidence").asText()).isEqualTo("slow"));
      JsonNode frame =
          Loopback.json(
                  Loopback.post(
                      port,
                      "/grafana/query",
                      """
          {"range": {"from": "%s", "to": "%s"}, "targets": [{"refId": "A", "target": "traffic", "payload": {"link": "chicago->atlanta"}}]}
          """
                          .formatted(
                              Instant.now().minus(Duration.ofHours(23)),
                              Instant.now().minus(Duration.ofHours(22)))))
              .get(0);
      assertThat(frame.at("/data/values/0").size()).isBetween(359, 361);
      assertThat(frame.at("/schema/fields/4/name").asText()).isEqualTo("slow_bps");
      // An hour has twelve readings of five minutes, and parts of two if it starts between them.
      assertThat(frame.at("/data/values/4").valueStream().distinct().count()).isBetween(12L, 13L);
      assertThat(frame.at("/data/values/1").valueStream().distinct().count()).isGreaterThan(300);
      assertThat(demo.stop()).isZero();
    }
  }
}
