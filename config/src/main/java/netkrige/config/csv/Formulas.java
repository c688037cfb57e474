package netkrige.config.csv;

import java.util.regex.Pattern;

/** Keeps a spreadsheet from running text as a formula, in a way that can be undone. */
public final class Formulas {
  /**
   * The signs that start a formula, also in their full-width forms. Apostrophes before one count
   * too, or the text {@code '=a} would read back as {@code =a}.
   */
  private static final Pattern START =
      Pattern.compile("'*(?:[\\t\\r]|[\\h\\v]*[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20])");

  private Formulas() {}

  /** Puts an apostrophe before text that needs one. Not for numbers. */
  public static String escape(String text) {
    return START.matcher(text).lookingAt() ? "'" + text : text;
  }

  static String unescape(String cell) {
    return cell.startsWith("'") && START.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }
}
