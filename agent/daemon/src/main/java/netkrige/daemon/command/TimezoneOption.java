package netkrige.daemon.command;

import java.time.ZoneId;
import java.time.ZoneOffset;
import picocli.CommandLine.Option;

/** The {@code --timezone} option. */
final class TimezoneOption {
  @Option(
      names = "--timezone",
      paramLabel = "ZONE",
      description = "The zone of times that name none, such as Europe/Berlin (default: UTC).")
  private ZoneId zone = ZoneOffset.UTC;

  ZoneId zone() {
    return zone;
  }
}
