package netkrige.daemon.report;

import java.util.regex.Pattern;
import netkrige.config.csv.Formulas;

/** Cells of the CSV files that we write. */
public final class CsvText {
  private static final Pattern PLAIN = Pattern.compile("[^,;\"\t\r\n]*");

  private CsvText() {}

  /** Text as one cell that no spreadsheet takes for a formula, quoted if it has to be. */
  public static String quote(String text) {
    String cell = Formulas.escape(text);
    return PLAIN.matcher(cell).matches() ? cell : '"' + cell.replace("\"", "\"\"") + '"';
  }

  /** Appends a comma and a rate in whole bit/s, or only the comma for NaN. */
  public static void appendBps(StringBuilder line, double bps) {
    line.append(',');
    if (!Double.isNaN(bps)) {
      line.append(Math.round(bps));
    }
  }
}
