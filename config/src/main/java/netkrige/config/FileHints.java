package netkrige.config;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import netkrige.config.text.RateUnit;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a file of loads or slow readings, where the file does not.
 *
 * @param zone of the times that name none
 * @param unit of the numbers that have none
 * @param areRates whether to take the numbers as rates even if they look like raw counters
 */
public record FileHints(
    @Nullable ZoneId zone, @Nullable RateUnit unit, List<Rename> columns, boolean areRates) {
  public static final FileHints NONE = new FileHints(null, null, List.of(), false);

  /** Another name for a column or a series; an empty one passes it over. */
  public record Rename(String from, String to) {
    /** Reads {@code NAME=LINK}. The name may be a tag, with an equals sign of its own. */
    public static Rename parse(String text) {
      int sign = text.lastIndexOf('=');
      if (sign <= 0) {
        throw new IllegalArgumentException("expected NAME=LINK, such as 'Outbound=a->b'");
      }
      return new Rename(text.substring(0, sign).strip(), text.substring(sign + 1).strip());
    }
  }

  public ZoneId zoneOrUtc() {
    return zone == null ? ZoneOffset.UTC : zone;
  }

  /** The same, in this zone unless it has one. */
  public FileHints orIn(ZoneId other) {
    return zone == null ? new FileHints(other, unit, columns, areRates) : this;
  }

  /** The name that the user gave for this one, or else itself. */
  public String renamed(String name) {
    return columns.stream()
        .filter(rename -> rename.from.equalsIgnoreCase(name))
        .map(Rename::to)
        .findFirst()
        .orElse(name);
  }
}
