package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A finding's life in a running daemon. */
class FindingsIT {
  private static final String GAUGE = "netkrige_findings{type=\"port_speed\"}";

  @TempDir Path folder;

  private static void reload(Site site, Child daemon, String from, String to) throws IOException {
    Files.writeString(site.config, Files.readString(site.config).replace(from, to));
    daemon.signal("HUP");
  }

  @Test
  void aFindingAppearsEverywhereOutlivesAReloadClearsAndCanBeSilenced() throws Exception {
    InetSocketAddress anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    try (ScriptedAgent agent = new ScriptedAgent(anyPort, System::nanoTime, waited -> {})) {
      ScriptedAgent.Link port = agent.add(1, "e0", 1e8);
      Site site =
          new Site(
              folder,
              """
              interval: 1s
              credentials: {lab: {version: 2c, community: public}}
              routers: {a: {address: '127.0.0.1:%d', counter_refresh: 0s}, b: {}}
              links: [{from: a, to: b, from_interface: e0, capacity: 10G, metric: 5}]
              silence: []
              """
                  .formatted(agent.port()));
      try (Child daemon = site.start()) {
        daemon.awaitUntil(() -> site.link("a->b").get("note").asText().contains("port_speed"));
        JsonNode finding = site.findings().get(0);
        assertThat(finding.get("subject").asText()).isEqualTo("a->b");
        assertThat(finding.get("message").asText()).contains("1.00 Gb/s", "10.0 Gb/s");
        assertThat(site.metric(GAUGE)).isEqualTo(1);
        assertThat(site.check("findings").get("ok").asBoolean()).isFalse();
        assertThat(site.check("model").get("ok").asBoolean()).isTrue();
        for (String probe : new String[] {"/healthz", "/readyz", "/grafana"}) {
          assertThat(Loopback.get(site.port, probe).statusCode()).as(probe).isEqualTo(200);
        }
        daemon.awaitUntil(
            () -> Loopback.get(site.port, "/metrics/links").body().contains("netkrige_link_bps{"));

        reload(site, daemon, "metric: 5", "metric: 6");
        daemon.awaitUntil(() -> daemon.stderr().contains("reloaded the config"));
        site.awaitSlots(daemon, 2);
        assertThat(site.findings()).containsExactly(finding);

        port.speedBps = 10_000_000_000L;
        daemon.awaitUntil(() -> site.link("a->b").get("note").isNull());
        assertThat(site.metric(GAUGE)).isZero();
        assertThat(site.check("findings").get("ok").asBoolean()).isTrue();
        assertThat(daemon.stderr())
            .containsOnlyOnce("WARN a->b: port_speed: ")
            .containsOnlyOnce("INFO a->b: port_speed has cleared");

        reload(site, daemon, "10G", "40G");
        daemon.awaitUntil(() -> site.metric(GAUGE) == 1);
        reload(site, daemon, "silence: []", "silence: [{type: port_speed}]");
        daemon.awaitUntil(() -> site.findings().isEmpty());
      }
    }
  }
}
