package netkrige.config.csv;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One file's numbers of zero or more, with the decimal and grouping marks of any locale. */
final class Numbers {
  private static final Pattern PLAIN =
      Pattern.compile("\\+?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
  private static final Pattern ONE_GROUP = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}([., '\u2019\u202f])\\d{3}(\\1\\d{3}){0,5}((?!\\1)[.,]\\d+)?");
  private static final double MAX = 1e18;

  private final boolean hasDecimalCommas;
  private boolean hasHadLoneMark;
  private boolean hasGroupedByDecimalMark;

  Numbers(boolean hasDecimalCommas) {
    this.hasDecimalCommas = hasDecimalCommas;
  }

  /**
   * Refuses a lone mark before three digits, unless it is the file's own decimal mark and no other
   * number has it between thousands.
   */
  double parse(String text) {
    String digits = text;
    if (text.length() <= 7 && ONE_GROUP.matcher(text).matches()) {
      if (text.contains(",") != hasDecimalCommas) {
        throw new IllegalArgumentException(
            "the mark may set off thousands or decimals; write the number without grouping");
      }
      hasHadLoneMark = true;
    } else if (!PLAIN.matcher(text).matches()) {
      Matcher grouped = GROUPED.matcher(text);
      if (grouped.matches()) {
        digits = text.replace(grouped.group(1), "");
        hasGroupedByDecimalMark |= grouped.group(1).equals(hasDecimalCommas ? "," : ".");
      }
    }
    if (hasHadLoneMark && hasGroupedByDecimalMark) {
      throw new IllegalArgumentException(
          "in this file the mark may set off thousands or decimals; write numbers without grouping");
    }
    digits = digits.replace(',', '.');
    if (!PLAIN.matcher(digits).matches() || Double.parseDouble(digits) > MAX) {
      throw new IllegalArgumentException("expected a number from 0 to 1e18");
    }
    return Double.parseDouble(digits);
  }
}
