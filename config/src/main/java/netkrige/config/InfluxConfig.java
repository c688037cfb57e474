package netkrige.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import netkrige.config.SourceConfig.TelegrafNames;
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
  public InfluxConfig(ServerAccess server, String database, Reading reading) {
    this(
        server.url(),
        database,
        server.token(),
        server.username(),
        server.password(),
        server.caFile(),
        reading);
  }

  public ServerAccess server() {
    return new ServerAccess(url, token, username, password, caFile);
  }

  /**
   * How the estimator role reads.
   *
   * @param delay how long after a slot's end its rates are read
   * @param history how far back the first start reaches
   * @param telegraf null to read the rates that our own collectors write
   */
  public record Reading(Duration delay, Duration history, @Nullable TelegrafNames telegraf) {}
}
