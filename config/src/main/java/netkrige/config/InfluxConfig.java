package netkrige.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * An InfluxDB server. It is asked with the token, or the user name and password, or neither.
 *
 * @param caFile certificates to trust in place of the system's
 */
public record InfluxConfig(
    URI url,
    String database,
    @Nullable Secret token,
    @Nullable String username,
    @Nullable Secret password,
    @Nullable Path caFile,
    Reading reading) {

  /**
   * How the estimator role reads.
   *
   * @param delay how long after a slot's end its rates are read
   * @param history how far back the first start reaches
   * @param telegraf null to read the rates that our own collectors write
   */
  public record Reading(Duration delay, Duration history, @Nullable Telegraf telegraf) {}

  /**
   * Where Telegraf's SNMP input writes its counters.
   *
   * @param statusField ifOperStatus, which need not exist
   */
  public record Telegraf(
      String database,
      String measurement,
      String routerTag,
      String interfaceTag,
      String inField,
      String outField,
      String statusField,
      int counterBits) {}
}
