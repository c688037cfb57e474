package netkrige.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Random;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.Cli;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.testbed.Loopback;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The route of the worst failures, against the command on the same daemon's store. */
@Timeout(120)
class WorstFailureTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  /** A ring with a chord, a risk, a spur, and first a router that no link reaches. */
  private static final String NETWORK =
      """
      interval: 5m
      credentials: {lab: {version: 2c, community: public}}
      routers:
        lone: {}
        a: {address: '127.0.0.1:1'}
        b: {address: '127.0.0.1:2'}
        c: {address: '127.0.0.1:3'}
        d: {address: '127.0.0.1:4'}
        spur: {}
      links:
        - {from: a, to: b, from_interface: e0, capacity: 10G, metric: 10, risks: [duct]}
        - {from: b, to: c, from_interface: e0, capacity: 1G, metric: 11}
        - {from: c, to: d, from_interface: e0, capacity: 10G, metric: 13}
        - {from: d, to: a, from_interface: e0, capacity: 10G, metric: 17}
        - {from: a, to: c, from_interface: e1, capacity: 10G, metric: 15, risks: [duct]}
        - {from: d, to: spur, from_interface: e1, capacity: 10G, metric: 10}
      """;

  /** So far ahead of the slots that each waits for its fit. */
  private final ManualClock clock = new ManualClock(START.plusSeconds(86_400));

  @TempDir Path folder;

  private Config config(String rest) throws Exception {
    String yaml = NETWORK + rest + "\nhttp: {listen: '127.0.0.1:" + Loopback.freeTcpPort() + "'}";
    return ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of());
  }

  private static void feed(Daemon daemon, Topology topology) throws Exception {
    Random random = new Random(1);
    RoutingMatrix routing = RoutingMatrix.configured(topology);
    for (int slot = 1; slot <= 100; slot++) {
      double[] flowsBps =
          Matrices.vector(topology.flowCount(), flow -> 3e8 * (1 + 0.05 * random.nextGaussian()));
      Readings readings = Readings.blank(START.plusSeconds(300L * slot), topology.rowCount());
      System.arraycopy(routing.loads(flowsBps), 0, readings.bps(), 0, topology.linkCount());
      daemon.backfill(readings);
    }
    Stop stop = new Stop();
    stop.request();
    daemon.run(stop, estimates -> {});
  }

  private static HttpResponse<String> get(Daemon daemon, String query) throws Exception {
    HttpResponse<String> answer;
    do {
      answer = Loopback.get(URI.create(daemon.url()).getPort(), "/api/v1/worst-failure" + query);
    } while (answer.body().contains("being worked out"));
    return answer;
  }

  @Test
  void agreesWithWhatIf() throws Exception {
    Config config = config("");
    JsonNode served;
    try (Daemon daemon = new Daemon(config, clock)) {
      feed(daemon, config.network().topology());
      served = Loopback.json(get(daemon, ""));
      assertThat(Loopback.json(get(daemon, "?link=b-%3Ea"))).containsExactly(served.get(1));
    }
    JsonNode report = Cli.run("what-if", "-c", folder.resolve("n.yaml"), "--format", "json").json();

    assertThat(served).hasSize(12).hasSameSizeAs(report.get("worst"));
    assertThat(served.findValuesAsText("state")).contains("overloaded", "unprotected", "ok");
    assertThat(served.findValuesAsText("failure_kind")).contains("cable", "risk", "null");
    for (JsonNode planned : report.get("worst")) {
      JsonNode row =
          served
              .valueStream()
              .filter(each -> each.get("link").equals(planned.get("link")))
              .findAny()
              .orElseThrow();
      assertThat(row.get("failure")).as("%s", row).isEqualTo(planned.get("worst_failure"));
      assertThat(row.get("failure_kind")).isEqualTo(planned.get("failure_kind"));
      assertThat(row.get("state").asText().replace('_', ' '))
          .isEqualTo(planned.get("state").asText());
      assertClose(row.get("bps"), planned.get("after_bps"));
      assertClose(row.get("lower"), planned.get("lower_bps"));
      assertClose(row.get("upper"), planned.get("upper_bps"));
      assertThat(row.get("stranded_bps").isNull())
          .isEqualTo(!row.get("link").asText().contains("spur"));
    }
    JsonNode cut =
        report
            .get("stranded")
            .valueStream()
            .filter(each -> each.get("failure_kind").asText().equals("cable"))
            .findAny()
            .orElseThrow();
    assertClose(served.at("/11/stranded_bps"), cut.get("stranded_bps"));
  }

  /** The command makes a fit of its own, from the store. */
  private static void assertClose(JsonNode served, JsonNode planned) {
    assertThat(served.asDouble()).isPositive().isCloseTo(planned.asDouble(), withinPercentage(3));
  }

  @Test
  void aModelWithNoFlowsGivesANotice() throws Exception {
    Config config = config("model: paper");
    try (Daemon daemon = new Daemon(config, clock)) {
      feed(daemon, config.network().topology());
      assertThat(Loopback.json(get(daemon, ""))).isEmpty();
      assertThat(get(daemon, "").headers().firstValue("Netkrige-Notices").orElseThrow())
          .contains("only the default model");
    }
  }
}
