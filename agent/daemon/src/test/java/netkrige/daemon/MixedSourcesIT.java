package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SortedSet;
import netkrige.daemon.demo.SteadyRouter;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import netkrige.testbed.Prometheus;
import netkrige.testbed.SnmpExporter;
import netkrige.testbed.Snmpd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One daemon that polls, reads a Prometheus that scrapes a real snmpd, and follows a CSV file. */
class MixedSourcesIT {
  private static final double LOOPBACK_BPS = 1e8;
  private static final String CHAIN =
      """
      interval: 2s
      credentials: {lab: {version: 2c, community: public}}
      sources:
        prom: {type: prometheus, url: 'http://%s', read_delay: 4s}
        dead: {type: prometheus, url: 'http://127.0.0.1:%d'}
      slow: reports.csv
      routers: {a: {%s}, b: {}, c: {source: prom, address: 127.0.0.1}, d: {}, e: {source: dead}}
      links:
        - {from: a, to: b, from_interface: e0, capacity: 100G}
        - {from: b, to: c, to_interface: lo, capacity: 100G}
        - {from: c, to: d, capacity: 100G}
        - {from: d, to: e, to_interface: e0, capacity: 100G}
      """;

  @TempDir Path folder;

  @Test
  void eachLinkFollowsItsSourceAndASourceThatFailsHoldsUpNoOther() throws Exception {
    try (SteadyRouter router = new SteadyRouter(new SteadyRouter.Flow("e0", 2e8, 7e8));
        Snmpd snmpd = new Snmpd(folder);
        SnmpExporter exporter = new SnmpExporter(folder);
        Prometheus prometheus =
            new Prometheus(
                folder, "scrape_configs:\n" + exporter.job("snmp", "2s", snmpd.address()), "", "");
        LoopbackTraffic traffic = new LoopbackTraffic(LOOPBACK_BPS)) {
      Site site =
          new Site(
              folder, CHAIN.formatted(prometheus.address(), Loopback.freeTcpPort(), router.yaml()));
      try (Child daemon = site.start()) {
        daemon.awaitUntil(
            () -> site.is("a->b", "kind", "measured") && site.is("b->c", "kind", "measured"));
        // Other tests add traffic of their own to the loopback interface.
        daemon.awaitUntil(
            () -> Math.abs(site.link("b->c").get("bps").asDouble() / LOOPBACK_BPS - 1) < 0.25);
        assertThat(site.check("source prom").get("ok").asBoolean()).isTrue();
        assertThat(site.check("source dead").get("ok").asBoolean()).isFalse();
        assertThat(site.check("source dead").get("detail").asText()).contains("Failed to connect");
        assertThat(site.metric("netkrige_source_healthy{source=\"dead\"}")).isZero();

        Instant now = Instant.now();
        Files.writeString(
            site.folder.resolve("reports.csv"),
            "start,end,link,bps\n%s,%s,c->d,3e9\n".formatted(now.minusSeconds(300), now));
        daemon.awaitUntil(() -> site.is("c->d", "evidence", "slow"));
        assertThat(site.link("c->d").get("kind").asText()).isEqualTo("virtual");
        assertThat(site.link("c->d").get("bps").asDouble()).isCloseTo(3e9, withinPercentage(50));

        assertProbeFindsTheRouter(site);

        prometheus.hang();
        daemon.awaitUntil(
            () ->
                site.is("b->c", "kind", "filled")
                    && !site.check("source prom").get("ok").asBoolean());
        SortedSet<Instant> slots = site.awaitSlots(daemon, 3);
        assertThat(Duration.between(slots.last(), Instant.now())).isLessThan(Duration.ofSeconds(4));
        assertThat(site.link("a->b").get("bps").asDouble()).isCloseTo(7e8, withinPercentage(10));

        prometheus.resume();
        daemon.awaitUntil(() -> site.is("b->c", "kind", "measured"));
        assertThat(site.metric("netkrige_missed_slots_total")).isZero();
        assertThat(daemon.stop()).isZero();
      }
    }
  }

  private static void assertProbeFindsTheRouter(Site site) throws Exception {
    JsonNode found = Cli.run("probe", "-c", site.config, "c", "--format", "json").json();
    assertThat(found.at("/sources/0/readings").asText()).isEqualTo("ordinary");
    assertThat(found.get("interfaces").toString()).contains("\"lo\"");
    Cli dead = Cli.run("probe", "-c", site.config, "e");
    assertThat(dead.status()).isEqualTo(1);
    assertThat(dead.out() + dead.err()).contains("Failed to connect");
    JsonNode checked = Cli.run("check", "-c", site.config, "--format", "json").json();
    assertThat(checked.get("sources").findValuesAsText("source"))
        .isEqualTo(List.of("prom", "dead", "slow"));
  }
}
