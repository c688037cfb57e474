package netkrige.daemon.command;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import netkrige.config.Config;
import netkrige.config.FileHints;
import netkrige.config.InputException;
import netkrige.config.text.RateUnit;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to read a file of loads or slow readings. */
final class FileHintOptions {
  @Mixin private TimezoneOption timezoneOption = new TimezoneOption();

  @Option(
      names = "--column",
      paramLabel = "NAME=LINK",
      description = "Read a column or series as this link; NAME= passes it over. May be repeated.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      description = "The unit of plain numbers, such as B/s for bytes or Mbit/s (default: bit/s).")
  private @Nullable String unit;

  @Option(
      names = "--rates",
      description = "Take the numbers as rates even if they look like raw counters.")
  private boolean areRates;

  ZoneId zone() {
    return timezoneOption.zone();
  }

  FileHints hints() {
    return new FileHints(
        zone(),
        unit == null ? null : parse("--unit", unit, RateUnit::parseGiven),
        columns.stream().map(text -> parse("--column", text, FileHints.Rename::parse)).toList(),
        areRates);
  }

  /** The config says how to read its own file. Beside a loads file, the unit is that file's. */
  FileHints forSlow(Config config, SlowOption slow, @Nullable Path loadsPath) {
    FileHints given = hints();
    if (slow.given() != null) {
      if (loadsPath != null && unit != null) {
        LoggerFactory.getLogger(FileHintOptions.class)
            .warn(
                "--unit holds only for --loads; give that of --slow as in --column 'NAME=a->b (B/s)'");
      }
      return loadsPath == null ? given : new FileHints(zone(), null, given.columns(), areRates);
    }
    if (loadsPath == null && (unit != null || !columns.isEmpty() || areRates)) {
      throw new InputException("--column, --unit and --rates need --loads or --slow");
    }
    return config.outside().slowHints().orIn(zone());
  }

  private static <T> T parse(String option, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new InputException(option + " " + Spelling.quote(text) + ": " + e.getMessage());
    }
  }
}
