package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import netkrige.testbed.Child;
import netkrige.testbed.Influxd;
import netkrige.testbed.Loopback;
import netkrige.testbed.Snmpd;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The daemon as a process, between a real snmpd and a real influxd. */
class EndToEndIT {
  private static final double RATE_BPS = 2e8;
  private static final String CHAIN =
      """
      interval: 2s
      credentials: {lab: {version: 2c, community: public}}
      routers: {a: {address: '%s'}, b: {transit: true}, c: {}}
      links:
        - {from: a, to: b, from_interface: lo, capacity: 10G}
        - {from: b, to: c, capacity: 10G}
      influxdb: {url: '%s'}
      http: {listen: '127.0.0.1:%d'}
      """;

  @TempDir Path folder;

  private Child run(String yaml) throws IOException {
    return Child.netkrige(
        folder, "run", "--config", Files.writeString(folder.resolve("n.yaml"), yaml).toString());
  }

  /** It measures the loopback interface, which every other test would add to. */
  @Test
  @Tag("alone")
  void aVirtualLinkFollowsRealTraffic() throws Exception {
    int port = Loopback.freeTcpPort();
    try (Snmpd snmpd = new Snmpd(folder);
        Influxd influxd = new Influxd(folder);
        LoopbackTraffic traffic = new LoopbackTraffic(RATE_BPS);
        Child daemon = run(CHAIN.formatted(snmpd.address(), influxd.url(), port))) {
      daemon.awaitUntil(() -> Loopback.get(port, "/readyz").statusCode() == 200);
      assertSteadyRate(daemon, influxd, port, RATE_BPS);
      try (LoopbackTraffic more = new LoopbackTraffic(RATE_BPS)) {
        assertSteadyRate(daemon, influxd, port, 2 * RATE_BPS);
      }
      assertThat(Loopback.json(Loopback.get(port, "/api/v1/links")).findValuesAsText("kind"))
          .containsExactly("measured", "measured", "virtual", "virtual");
      assertThat(daemon.stop()).isZero();
    }
  }

  private static void assertSteadyRate(Child daemon, Influxd influxd, int port, double bps)
      throws Exception {
    Instant from = Instant.now().plusSeconds(4);
    String since = " AND time >= " + from.toEpochMilli() + "ms LIMIT 3";
    String virtual = "SELECT bps, kind FROM netkrige_link WHERE link = 'b->c'" + since;
    daemon.awaitUntil(() -> influxd.rows("netkrige", virtual).size() == 3);
    JsonNode estimates = influxd.rows("netkrige", virtual);
    JsonNode rates =
        influxd.rows(
            "netkrige",
            "SELECT out_bps FROM netkrige_interface WHERE router = 'a' AND interface = 'lo'"
                + since);
    JsonNode frame =
        Loopback.json(
                Loopback.post(
                    port,
                    "/grafana/query",
                    """
        {"range": {"from": "%s", "to": "%s"}, "targets": [{"refId": "A", "target": "traffic", "payload": {"link": "b->c"}}]}
        """
                        .formatted(from, Instant.now())))
            .get(0);

    assertThat(frame.at("/schema/fields").findValuesAsText("name"))
        .startsWith("time", "bps", "lower", "upper");
    for (int i = 0; i < 3; i++) {
      double estimateBps = estimates.get(i).get(1).asDouble();
      assertThat(rates.get(i).get(0).asLong() % 2000).isZero();
      assertThat(rates.get(i).get(1).asDouble()).isCloseTo(bps, withinPercentage(10));
      assertThat(estimateBps).isCloseTo(rates.get(i).get(1).asDouble(), withinPercentage(10));
      assertThat(estimates.get(i).get(2).asText()).isEqualTo("virtual");
      assertThat(frame.at("/data/values/0/" + i)).isEqualTo(estimates.get(i).get(0));
      assertThat(frame.at("/data/values/1/" + i).asDouble())
          .isCloseTo(estimateBps, withinPercentage(0.001));
    }
  }

  @Test
  void goesOnWithoutItsRouterOrInfluxDb() throws Exception {
    int port = Loopback.freeTcpPort();
    String yaml =
        CHAIN.formatted(
            "127.0.0.1:" + Loopback.freeUdpPort(),
            "http://127.0.0.1:" + Loopback.freeTcpPort(),
            port);
    try (Child daemon = run(yaml)) {
      daemon.awaitUntil(
          () ->
              Loopback.get(port, "/readyz").statusCode() == 200
                  && daemon.stderr().contains("no answer"));
      assertThat(Loopback.json(Loopback.get(port, "/api/v1/links")).findValues("bps"))
          .hasSize(4)
          .allMatch(JsonNode::isNull);
      assertThat(daemon.stop()).isZero();
    }
  }

  @Test
  void namesAPortInUseOrABadStateDirectoryInOneLine() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String polling =
          "credentials: {c: {version: 2c, community: x}}\nrouters: {a: {address: '127.0.0.1:"
              + Loopback.freeUdpPort()
              + "', interfaces: [lo]}}\n";
      Child portInUse = run(polling + "http: {listen: '127.0.0.1:" + taken.getLocalPort() + "'}");
      assertThat(portInUse.exitStatus()).isEqualTo(2);
      assertThat(portInUse.stderr()).hasLineCount(1).contains("http.listen", "already in use");
      Child unwritable = run(polling + "state_dir: n.yaml/state");
      assertThat(unwritable.exitStatus()).isEqualTo(2);
      assertThat(unwritable.stderr())
          .hasLineCount(1)
          .contains("n.yaml/state: cannot use the state directory");
    }
  }
}
