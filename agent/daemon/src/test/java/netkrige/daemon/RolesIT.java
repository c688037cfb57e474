package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.collector.source.Shard;
import netkrige.daemon.demo.SteadyRouter;
import netkrige.network.time.TimeRange;
import netkrige.testbed.Child;
import netkrige.testbed.Influxd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Collectors and estimators as processes that meet in a real influxd. */
class RolesIT {
  private static final String CHAIN =
      """
      interval: 2s
      credentials: {lab: {version: 2c, community: public}}
      routers: {%1$s: {%3$s}, m: {transit: true}, n: {transit: true}, %2$s: {%4$s}}
      links:
        - {from: %1$s, to: m, from_interface: e0, capacity: 10G}
        - {from: m, to: n, capacity: 10G}
        - {from: n, to: %2$s, to_interface: e0, capacity: 10G}
      influxdb: {url: '%5$s', database: %6$s, read_delay: 4s}
      """;

  @TempDir Path folder;

  private static String routerOf(Shard shard) {
    return IntStream.range(0, 100)
        .mapToObj(i -> "r" + i)
        .filter(shard::owns)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void twoCollectorsAndAnEstimatorDoTheWorkOfOneDaemon() throws Exception {
    String west = routerOf(new Shard(1, 2));
    String east = routerOf(new Shard(2, 2));
    try (Influxd influxd = new Influxd(folder);
        SteadyRouter first = new SteadyRouter(new SteadyRouter.Flow("e0", 2e8, 7e8));
        SteadyRouter second = new SteadyRouter(new SteadyRouter.Flow("e0", 7e8, 2e8))) {
      String split =
          CHAIN.formatted(west, east, first.yaml(), second.yaml(), influxd.url(), "split");
      Site estimating = new Site(folder, split);
      try (Child single =
              new Site(
                      folder,
                      CHAIN.formatted(
                          west, east, first.yaml(), second.yaml(), influxd.url(), "single"))
                  .start();
          Child one = new Site(folder, split).start("--role", "collector", "--shard", "1/2");
          Child two = new Site(folder, split).start("--role", "collector", "--shard", "2/2")) {
        List<String> whole =
            List.of("measured", "measured", "virtual", "virtual", "measured", "measured");
        Instant stoppedAt;
        try (Child estimator = estimating.start("--role", "estimator")) {
          estimator.awaitUntil(
              () ->
                  estimating.links().findValuesAsText("kind").equals(whole)
                      && estimating.lastSlot() != null);
          stoppedAt = estimating.awaitSlots(estimator, 1).last();
          assertThat(estimator.stop()).isZero();
        }
        String since = " WHERE time > '" + stoppedAt + "'";
        one.awaitUntil(
            () ->
                influxd
                        .rows(
                            "split",
                            "SELECT out_bps FROM netkrige_interface"
                                + since
                                + " AND router = '"
                                + east
                                + "'")
                        .size()
                    >= 7);
        assertThat(one.stderr()).contains("polling 1 routers");
        try (Child estimator = estimating.start("--role", "estimator")) {
          String link =
              "SELECT bps FROM netkrige_link"
                  + since
                  + " AND link = '"
                  + west
                  + "->m' AND kind = 'measured' LIMIT 7";
          estimator.awaitUntil(() -> influxd.rows("split", link).size() == 7);
          assertThat(influxd.rows("split", link))
              .isEqualTo(
                  influxd.rows(
                      "split",
                      "SELECT out_bps FROM netkrige_interface"
                          + since
                          + " AND router = '"
                          + west
                          + "' LIMIT 7"));
          assertSameLinks(influxd, since);

          two.close();
          estimator.awaitUntil(
              () ->
                  estimating
                      .links()
                      .findValuesAsText("kind")
                      .equals(
                          List.of(
                              "measured", "measured", "virtual", "virtual", "filled", "filled")));
          assertThat(estimating.links().get(4).get("bps").asDouble())
              .isCloseTo(7e8, withinPercentage(25));
        }
      }
    }
  }

  /** The daemons read the counters at moments of their own, so medians are compared. */
  private static void assertSameLinks(Influxd influxd, String since) throws Exception {
    String medians = "SELECT median(bps) FROM netkrige_link" + since + " GROUP BY link";
    JsonNode single = influxd.series("single", medians);
    JsonNode split = influxd.series("split", medians);
    assertThat(split).hasSize(6);
    for (int i = 0; i < 6; i++) {
      assertThat(split.get(i).get("tags")).isEqualTo(single.get(i).get("tags"));
      assertThat(split.get(i).at("/values/0/1").asDouble())
          .isCloseTo(single.get(i).at("/values/0/1").asDouble(), withinPercentage(3));
    }
  }

  @Test
  void learnsFromTelegrafsHistoryAndExportsIt() throws Exception {
    long now = TimeRange.roundDown(Instant.now().getEpochSecond(), 60);
    StringBuilder lines = new StringBuilder();
    for (long time = now - 3 * 3600; time <= now; time += 60) {
      lines.append(
          "interface,agent_host=127.0.0.9,ifName=e0 ifHCInOctets=%di,ifHCOutOctets=%di %d000\n"
              .formatted(time * 1_000_000, time * 5_000_000, time));
    }
    try (Influxd influxd = new Influxd(folder)) {
      influxd.write("telegraf", lines.toString());
      Site site =
          new Site(
              folder,
              """
              interval: 1m
              routers: {a: {address: 127.0.0.9}, b: {transit: true}, c: {}}
              links: [{from: a, to: b, from_interface: e0, capacity: 10G}, {from: b, to: c, capacity: 10G}]
              influxdb: {url: '%s', telegraf: {}}
              """
                  .formatted(influxd.url()));
      try (Child estimator = site.start()) {
        String virtual =
            "SELECT bps FROM netkrige_link WHERE link = 'b->c' AND kind = 'virtual' LIMIT 170";
        estimator.awaitUntil(() -> influxd.rows("netkrige", virtual).size() == 170);
        assertThat(influxd.rows("netkrige", virtual))
            .allSatisfy(
                row -> assertThat(row.get(1).asDouble()).isCloseTo(4e7, withinPercentage(2)));

        Path loads = folder.resolve("loads.csv");
        Instant from = Instant.ofEpochSecond(now - 7200);
        assertThat(
                Cli.run(
                        "export",
                        "-c",
                        site.config,
                        "--from",
                        from,
                        "--to",
                        from.plusSeconds(60),
                        "--out",
                        loads)
                    .err())
            .isEmpty();
        assertThat(loads)
            .hasContent(
                "time,a->b,b->a\n"
                    + from
                    + ",40000000,8000000\n"
                    + from.plusSeconds(60)
                    + ",40000000,8000000\n");
        assertThat(
                Cli.run(
                        "replay",
                        "-c",
                        site.config,
                        "--loads",
                        loads,
                        "--out",
                        folder.resolve("out.csv"))
                    .status())
            .isZero();
        assertThat(Cli.run("export", "-c", site.config, "--to", "2001-01-01").err())
            .contains("no readings of links in that range");
      }
      assertThat(Cli.run("run", "-c", site.config, "--shard", "1/2").err())
          .contains("--shard needs --role collector");
    }
  }
}
