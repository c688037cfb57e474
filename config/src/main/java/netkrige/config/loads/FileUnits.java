package netkrige.config.loads;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import netkrige.config.csv.CsvFile;
import netkrige.config.text.RateUnit;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Turns a file's numbers into bit/s. The unit is the cell's, else the series', else that of Cacti's
 * vertical label, else the user's. The user's must not contradict the others.
 */
final class FileUnits {
  private static final Pattern VERTICAL_LABEL =
      Pattern.compile("(?i)\\W*vertical[ _]label[\"\\h:,;|]*(.*?)[\"\\h,;|]*");
  private static final Pattern WITH_UNIT = Pattern.compile("(.*?\\d)\\h*(\\p{L}\\D*)");

  /** With the words of Grafana's "short" format. */
  private static final Map<String, Double> MULTIPLES =
      Map.of(
          "k", 1e3, "K", 1e3, "M", 1e6, "Mil", 1e6, "G", 1e9, "Bil", 1e9, "T", 1e12, "Tri", 1e12);

  private final CsvFile csv;
  private final @Nullable RateUnit given;
  private final boolean isRrdtool;
  private boolean mayBeBytes;

  FileUnits(CsvFile csv, @Nullable RateUnit given, boolean isRrdtool) {
    this.csv = csv;
    this.given = given;
    this.isRrdtool = isRrdtool;
  }

  /** The current row's rate in a column; NaN for a blank. */
  double bps(int column, double bpsPerUnit) {
    return csv.isBlank(column) ? Double.NaN : csv.parse(column, text -> bps(text, bpsPerUnit));
  }

  private double bps(String text, double bpsPerUnit) {
    Matcher parts =
        Character.isDigit(text.charAt(text.length() - 1)) ? null : WITH_UNIT.matcher(text);
    if (parts == null || !parts.matches()) {
      return csv.number(text) * bpsPerUnit;
    }
    Double multiple = MULTIPLES.get(parts.group(2));
    double factor =
        multiple != null ? multiple * bpsPerUnit : RateUnit.parse(parts.group(2)).bps(given);
    // In decimal, so that 4.10 Gb/s is just what 4100000000 is.
    return BigDecimal.valueOf(csv.number(parts.group(1)))
        .multiply(BigDecimal.valueOf(factor))
        .doubleValue();
  }

  /**
   * The bit/s that 1 means in a series. Throws IllegalArgumentException with advice.
   *
   * @param field the series' field, without its link
   */
  double bpsPerUnit(String field, SeriesName name, boolean isRenamed) {
    // Alone, that may be bps as a spreadsheet capitalises it.
    RateUnit unit =
        field.equals("Bps")
            ? new RateUnit(1, RateUnit.Counted.UNCLEAR)
            : RateUnit.find(field).unit();
    String label = name.label("unit").isEmpty() ? name.label("units") : name.label("unit");
    try {
      unit = label.isEmpty() ? unit : RateUnit.parse(label);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "unit " + Spelling.quote(label) + ": " + e.getMessage(), e);
    }
    for (String quantity : name.quantities().toList()) {
      unit = unit != null ? unit : RateUnit.find(quantity).unit();
    }
    unit = unit != null ? unit : unitOfTitle();
    if (unit == null && given == null && isRrdtool && isRenamed) {
      throw new IllegalArgumentException(
          "rrdtool names no unit, and pollers mostly store bytes; give --unit B/s or --unit bit/s");
    }
    mayBeBytes |= unit == null && given == null && (isRrdtool || field.contains("derivative"));
    if (unit != null && given != null && given.scale() != 1 && given.scale() != unit.scale()) {
      throw new IllegalArgumentException("the file names a unit, and --unit names another");
    }
    return unit != null ? unit.bps(given) : (given != null ? given : RateUnit.BPS).bps(given);
  }

  void report(Consumer<String> notes) {
    if (mayBeBytes) {
      notes.accept(
          "names no unit, and is read as bit/s; pollers mostly store bytes, so give --unit to be sure");
    }
  }

  private @Nullable RateUnit unitOfTitle() {
    for (String line : csv.title()) {
      Matcher label = VERTICAL_LABEL.matcher(line);
      if (label.matches() && !label.group(1).isEmpty()) {
        RateUnit unit = RateUnit.find("(" + label.group(1) + ")").unit();
        List<String> words = SeriesMeanings.words(label.group(1));
        if (unit != null) {
          return unit;
        }
        if (!Collections.disjoint(words, SeriesMeanings.OTHER_WORDS)) {
          refuseUnlessGiven("the vertical label " + Spelling.quote(label.group(1)) + " is no rate");
        }
      }
    }
    // A title may speak of anything, so it is not trusted; but neither is it contradicted.
    for (String line : csv.title()) {
      RateUnit unit = line.startsWith("#datatype") ? null : RateUnit.find(line).unit();
      if (unit != null && !unit.equals(RateUnit.BPS)) {
        refuseUnlessGiven(
            "the title " + Spelling.quote(line) + " speaks of another unit than bit/s");
      }
    }
    return null;
  }

  private void refuseUnlessGiven(String cause) {
    if (given == null) {
      throw new IllegalArgumentException(cause + "; say what the numbers are with --unit");
    }
  }
}
