package netkrige.daemon.report;

import java.util.regex.Pattern;

/** Cells of the CSV files that we write. */
public final class CsvText {
  private static final Pattern PLAIN = Pattern.compile("[^,;\"\t\r\n]*");

  /** The signs that start a formula, also in their full-width forms. */
  private static final Pattern FORMULA = Pattern.compile("\\s*[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20]");

  private CsvText() {}

  /** Text as one cell, quoted if it has to be. */
  public static String quote(String text) {
    return PLAIN.matcher(text).matches() ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  /**
   * A device's text as one cell, after an apostrophe if a spreadsheet would run it as a formula.
   */
  static String inert(String text) {
    return quote(FORMULA.matcher(text).lookingAt() ? "'" + text : text);
  }

  /** Appends a comma and a rate in whole bit/s, or only the comma for NaN. */
  public static void appendBps(StringBuilder line, double bps) {
    line.append(',');
    if (!Double.isNaN(bps)) {
      line.append(Math.round(bps));
    }
  }
}
