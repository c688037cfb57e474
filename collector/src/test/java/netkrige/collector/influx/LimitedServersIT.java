package netkrige.collector.influx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import netkrige.collector.outside.CounterReader;
import netkrige.collector.outside.PortSeries;
import netkrige.collector.source.SourcePlan;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.testbed.FileLimitProxy;
import netkrige.testbed.Influxd;
import netkrige.testbed.ManualClock;
import netkrige.testbed.VictoriaMetrics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reading from servers that answer less than InfluxDB 1 does. */
class LimitedServersIT {
  private static final long START = Instant.parse("2026-03-01T00:00:00Z").getEpochSecond();
  private static final long DAY = 86_400;
  private static final long NOW = START + 9 * DAY;
  private static final String YAML =
      """
      interval: 5m
      credentials: {c: {version: 2c, community: c}}
      routers: {a: {address: 127.0.0.1}, b: {}}
      links: [{from: a, to: b, from_interface: uplink, capacity: 10G}]
      influxdb: {url: '%s', database: db, read_delay: 1s, read_history: 14d%s}
      """;

  @TempDir Path folder;
  private final ManualClock clock = new ManualClock(Instant.ofEpochSecond(NOW + 1));

  private Config config(String url, String moreKeys) throws IOException {
    Path file = Files.writeString(folder.resolve("n.yaml"), YAML.formatted(url, moreKeys));
    return ConfigFile.read(file, Map.of());
  }

  private RatesFollower follower(String url) throws IOException {
    Config config = config(url, "");
    return new RatesFollower(
        config.storage().influxdb(), config.network(), config.interval(), Instant.EPOCH, clock);
  }

  /** A line for each slot after the start, up to a time. */
  private static String lines(String line, long until) {
    return LongStream.iterate(START + 300, time -> time <= until, time -> time + 300)
        .mapToObj(time -> line.formatted(time) + " " + time + "000\n")
        .collect(Collectors.joining());
  }

  @Test
  void anEstimatorsFirstStartReadsDaysPastTheFileLimit() throws Exception {
    try (Influxd influxd = new Influxd(folder);
        FileLimitProxy proxy = new FileLimitProxy(influxd, Duration.ofDays(1));
        RatesFollower follower = follower(proxy.url())) {
      influxd.write(
          "db",
          lines("netkrige_interface,router=a,interface=e0 in_bps=1,out_bps=2,up=t", NOW)
              + lines("netkrige_port,router=a,name=uplink,interface=e0 found=t", NOW)
              + lines("netkrige_link bps=1", START + 4 * DAY));
      List<RatesFollower.Rates> slots =
          Stream.generate(follower::fetch)
              .takeWhile(some -> !some.isEmpty())
              .flatMap(List::stream)
              .toList();
      assertThat(follower.problem()).isNull();
      assertThat(slots).hasSize(9 * 288).allMatch(slot -> slot.routers().size() == 1);
      assertThat(slots.stream().filter(RatesFollower.Rates::isNew)).hasSize(5 * 288);
      assertThat(proxy.refusals()).isPositive();
    }
  }

  @Test
  void telegrafsCountersComeAsOneSeriesPastTheFileLimit() throws Exception {
    try (Influxd influxd = new Influxd(folder);
        FileLimitProxy proxy = new FileLimitProxy(influxd, Duration.ofDays(1))) {
      influxd.write("db", lines("interface,agent_host=a,ifName=uplink ifHCInOctets=%di", NOW));
      List<PortSeries> whole = counters(influxd.url());
      assertThat(whole).anyMatch(series -> series.samples().size() == 9 * 288);
      assertThat(counters(proxy.url())).isEqualTo(whole);
    }
  }

  @Test
  void saysThatVictoriaMetricsCannotBeReadAsInfluxDb() throws Exception {
    try (VictoriaMetrics server = new VictoriaMetrics(folder);
        RatesFollower follower = follower("http://" + server.address())) {
      assertThat(follower.fetch()).isEmpty();
      assertThat(follower.problem()).contains("VictoriaMetrics", "needs InfluxDB");
      assertThatThrownBy(() -> counters("http://" + server.address()))
          .hasMessage(follower.problem());
    }
  }

  private List<PortSeries> counters(String url) throws IOException {
    SourcePlan plan = SourcePlan.allOf(config(url, ", telegraf: {database: db}")).get(0);
    try (CounterReader reader = plan.open(clock)) {
      return reader.read(plan.targets(), 1000 * START, 1000 * NOW);
    }
  }
}
