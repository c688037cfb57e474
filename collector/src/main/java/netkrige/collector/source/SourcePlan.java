package netkrige.collector.source;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import netkrige.collector.influx.TelegrafCounters;
import netkrige.collector.outside.CounterReader;
import netkrige.collector.outside.ReadTarget;
import netkrige.collector.outside.SourceProbe;
import netkrige.collector.outside.SourceTiming;
import netkrige.collector.prometheus.PrometheusCounters;
import netkrige.collector.rrd.RrdFiles;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.SourceConfig;
import netkrige.config.SourceConfig.PrometheusNames;
import netkrige.config.SourceConfig.TelegrafNames;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * All that a config says of one source of counters. While it stays equal, a reload leaves the
 * source running.
 *
 * @param server null for the RRD files
 */
public record SourcePlan(
    String name, @Nullable SourceConfig server, List<ReadTarget> targets, SourceTiming timing) {

  /** The sources that anything is read from. */
  public static List<SourcePlan> allOf(Config config) {
    Duration interval = config.interval();
    List<SourcePlan> plans = new ArrayList<>();
    boolean isPatient = waitsForTelegraf(config);
    config
        .outside()
        .sources()
        .forEach(
            (name, server) ->
                plans.add(
                    new SourcePlan(
                        name,
                        server,
                        ReadTarget.routersOf(config.network(), name),
                        new SourceTiming(interval, server.readDelay(), isPatient))));
    // A row is complete only at the poll that follows its end.
    SourceTiming rrdTiming = new SourceTiming(interval, interval.multipliedBy(2), false);
    plans.add(new SourcePlan(RrdFiles.NAME, null, RrdFiles.targets(config.network()), rrdTiming));
    plans.removeIf(plan -> plan.targets().isEmpty());
    return plans;
  }

  /**
   * Whether {@code influxdb.telegraf} has all the counters. A slot without them would hold nothing,
   * so the slots wait out its outages.
   */
  static boolean waitsForTelegraf(Config config) {
    return config.storage().readsTelegraf()
        && config.outside().sources().size() == 1
        && config.network().rrdEnds().isEmpty();
  }

  /**
   * Tries what can be tried with no use of the network.
   *
   * @throws InputException if a URL or a CA file is unusable
   */
  public static void check(Config config) {
    allOf(config).forEach(plan -> plan.open(Clock.SYSTEM).close());
  }

  /** Asks the source what it has now. */
  public List<SourceProbe> probe(Clock clock) {
    return SourceProbe.of(name, open(clock), targets, timing, clock);
  }

  /** Makes no request yet. */
  public CounterReader open(Clock clock) {
    if (server == null) {
      return new RrdFiles();
    }
    String key = name.equals(SourceConfig.INFLUXDB_TELEGRAF) ? "influxdb" : "sources." + name;
    return server.names() instanceof PrometheusNames names
        ? new PrometheusCounters(server.server(), names, key, clock)
        : new TelegrafCounters(server.server(), (TelegrafNames) server.names(), key);
  }
}
