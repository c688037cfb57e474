package netkrige.config;

import java.time.Duration;
import java.util.Map;

/**
 * A server that holds another poller's counters.
 *
 * @param readDelay how long after its end a slot may wait for them
 */
public record SourceConfig(ServerAccess server, Duration readDelay, CounterNames names) {
  /** The name of the source that {@code influxdb.telegraf} stands for. */
  public static final String INFLUXDB_TELEGRAF = "influxdb.telegraf";

  /** What the counters are called on one type of server. */
  public sealed interface CounterNames {}

  /**
   * Where Telegraf's SNMP input writes its counters.
   *
   * @param statusField ifOperStatus, which need not exist
   */
  public record TelegrafNames(
      String database,
      String measurement,
      String routerTag,
      String interfaceTag,
      String inField,
      String outField,
      String statusMeasurement,
      String statusField,
      int counterBits)
      implements CounterNames {}

  /**
   * The series in Prometheus or VictoriaMetrics.
   *
   * @param speedMetric in Mbit/s; like the status, it need not exist
   * @param labels further labels, with the value that each must have
   */
  public record PrometheusNames(
      String routerLabel,
      String interfaceLabel,
      String inMetric,
      String outMetric,
      String statusMetric,
      String speedMetric,
      Map<String, String> labels,
      int counterBits)
      implements CounterNames {}
}
