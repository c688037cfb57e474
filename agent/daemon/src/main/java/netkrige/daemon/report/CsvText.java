package netkrige.daemon.report;

/** Cells of the CSV files that we write. */
public final class CsvText {
  private CsvText() {}

  /** Text as one cell, quoted if it has to be. */
  public static String quote(String text) {
    return text.matches("[^,;\"\r\n]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  /** Appends a comma and a rate in whole bit/s, or only the comma for NaN. */
  public static void appendBps(StringBuilder line, double bps) {
    line.append(',');
    if (!Double.isNaN(bps)) {
      line.append(Math.round(bps));
    }
  }
}
