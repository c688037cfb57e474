package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import netkrige.daemon.demo.SteadyRouter;
import netkrige.network.time.TimeRange;
import netkrige.testbed.Child;
import netkrige.testbed.Influxd;
import netkrige.testbed.Rrdtool;
import netkrige.testbed.VictoriaMetrics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A first start beside old pollers, which have hours of five-minute readings. */
class SourceHistoryIT {
  private static final String RING =
      """
      interval: %s
      read_history: %s
      credentials: {lab: {version: 2c, community: public}}
      sources: {old: {type: prometheus, url: 'http://%s'}}
      routers: {a: {%s}, b: {source: old}, c: {}}
      links:
        - {from: a, to: b, from_interface: e0, capacity: 10G}
        - {from: b, to: c, from_interface: e1, capacity: 10G}
        - {from: c, to: a, from_rrd: '%s', capacity: 10G}
      """;

  private final long now = TimeRange.roundDown(Instant.now().getEpochSecond(), 300);
  @TempDir Path folder;

  private LongStream polls() {
    return LongStream.rangeClosed(-144, 0).map(poll -> now + 300 * poll);
  }

  /** Counters of 2 Gbit/s out and 1 in. */
  private String series(String router, String port) {
    StringBuilder lines = new StringBuilder();
    String labels = "{instance=\"%s\",ifName=\"%s\"}".formatted(router, port);
    polls()
        .forEach(
            time -> {
              long octets = (time - now + 86_400) * 125_000_000;
              lines.append("ifHCInOctets%s %d %d\n".formatted(labels, octets, time));
              lines.append("ifHCOutOctets%s %d %d\n".formatted(labels, 2 * octets, time));
            });
    return lines.toString();
  }

  /** 4 Gbit/s out and 3 in. */
  private Path rrd() throws IOException {
    Rrdtool rrd =
        Rrdtool.create(
            folder.resolve("port.rrd"),
            now - 86_400,
            300,
            "DS:INOCTETS:DERIVE:600:0:U DS:OUTOCTETS:DERIVE:600:0:U RRA:AVERAGE:0.5:1:2016");
    rrd.update(
        polls()
            .mapToObj(time -> time + ":" + time * 375_000_000 + ":" + time * 500_000_000)
            .toList());
    return rrd.file();
  }

  private static void assertSlow(Site site, String link, double bps) throws Exception {
    assertThat(site.link(link).get("evidence").asText()).isEqualTo("slow");
    assertThat(site.link(link).get("bps").asDouble()).isCloseTo(bps, withinPercentage(5));
  }

  @Test
  void withNoFastRouterTheStudiesWorkAtOnce() throws Exception {
    try (VictoriaMetrics server = new VictoriaMetrics(folder)) {
      server.write(series("a", "e0") + series("b", "e1"));
      Site site =
          new Site(folder, RING.formatted("1m", "12h", server.address(), "source: old", rrd()));
      try (Child daemon = site.start()) {
        daemon.awaitUntil(
            () -> site.lastSlot().getEpochSecond() >= now && site.is("c->a", "evidence", "slow"));
        assertSlow(site, "b->c", 2e9);
        assertSlow(site, "c->a", 4e9);
        assertThat(daemon.stop()).isZero();
      }

      JsonNode links =
          Cli.run("what-if", "-c", site.config, "--fail", "a->b", "--format", "json")
              .json()
              .get("links");
      assertThat(links)
          .filteredOn(link -> link.get("link").asText().equals("a->c"))
          .singleElement()
          .satisfies(
              link ->
                  assertThat(link.get("after_bps").asDouble()).isCloseTo(5e9, withinPercentage(5)));
      JsonNode audit = Cli.run("audit", "-c", site.config, "--format", "json").json();
      assertThat(audit.get("links").findValues("error_share"))
          .hasSize(6)
          .allMatch(JsonNode::isNumber);

      Path slow = folder.resolve("slow.csv");
      Cli export =
          Cli.run(
              "export", "-c", site.config, "--slow", slow, "--out", folder.resolve("loads.csv"));
      assertThat(export.status()).as(export.err()).isZero();
      List<String> rows = Files.readAllLines(slow);
      assertThat(rows.get(0)).isEqualTo("start,end,link,bps,known");
      assertThat(rows)
          .filteredOn(row -> row.contains(",a->c,"))
          .hasSizeBetween(142, 144)
          .allMatch(row -> row.contains(",3000000000,"));
    }
  }

  @Test
  void anEstimatorAddsTheSourcesToWhatItsCollectorPolls() throws Exception {
    try (VictoriaMetrics server = new VictoriaMetrics(folder);
        Influxd influxd = new Influxd(folder);
        SteadyRouter router = new SteadyRouter(new SteadyRouter.Flow("e0", 2e8, 7e8))) {
      server.write(series("b", "e1"));
      String yaml =
          RING.formatted("2s", "20m", server.address(), router.yaml(), rrd())
              + "influxdb: {url: '%s', read_history: 20m}".formatted(influxd.url());
      Site site = new Site(folder, yaml);
      try (Child collector = new Site(folder, yaml).start("--role", "collector");
          Child estimator = site.start("--role", "estimator")) {
        estimator.awaitUntil(
            () -> site.is("a->b", "kind", "measured") && site.is("c->a", "evidence", "slow"));
        assertSlow(site, "c->b", 1e9);
        assertSlow(site, "a->c", 3e9);
        String stored = "SELECT bps, span_seconds FROM netkrige_slow WHERE link = 'c->a' LIMIT 1";
        estimator.awaitUntil(() -> !influxd.rows("netkrige", stored).isEmpty());
        assertThat(influxd.rows("netkrige", stored).get(0).toString()).endsWith(",4000000000,300]");
        assertThat(collector.stderr()).doesNotContain("source old");
      }
    }
  }
}
