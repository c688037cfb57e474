package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import netkrige.collector.printout.LogLine.LineEnd;

/**
 * A printout without what terminals and pagers add to it.
 *
 * @param endsAtPager whether a pager was still waiting for a key at the end
 */
record TerminalLog(List<LogLine> lines, boolean endsAtPager) {
  /** Longer lines are no part of a database, and are skipped. */
  static final int MAX_LINE_CHARS = 1000;

  private static final String TIME = "\\d\\d:\\d\\d:\\d\\d";
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "(\\[[^\\]]{0,30}?"
              + TIME
              + "[^\\]]{0,20}\\]"
              + "|(\\d{2,4}[-/.]\\d\\d[-/.]\\d{2,4}[ T_]|([A-Z][a-z]{2} ){1,2} ?\\d{1,2} )?"
              + TIME
              + "([.,:]\\d{1,9})?(Z|[+-]\\d\\d:?\\d\\d)?)[:|]? ?");
  private static final Pattern ESCAPE =
      Pattern.compile(
          "\\e(\\[[0-?]{0,40}[ -/]?[@-~]|\\][^\\a\\e]{0,200}(\\a|\\e\\\\)|[()].|[=>78])");
  private static final Pattern PAGER =
      Pattern.compile("(?i)<?-{2,4} ?\\(?more( \\d{1,3}%)?\\)? ?-{2,4}>?(\\(\\d{1,3}%\\))?");
  private static final Pattern PROMPT =
      Pattern.compile("([\\w\\[][^\\s#>$]{0,100}( [^\\s#>$]{1,60}\\])?)[#>$]");
  private static final Pattern BLANKS = Pattern.compile("\\h{2,}|[\\h&&[^ ]]");
  private static final Pattern NUMBERS = Pattern.compile("[\\p{XDigit}:]+");

  static TerminalLog of(String text) {
    char newline = text.indexOf('\n') < 0 ? '\r' : '\n';
    List<LogLine> lines = new ArrayList<>();
    boolean isPaged = false;
    for (int start = 0, number = 1; start < text.length(); number++) {
      int found = text.indexOf(newline, start);
      int end = found < 0 ? text.length() : found;
      String raw = end - start > MAX_LINE_CHARS ? "" : text.substring(start, end);
      start = end + 1;
      Matcher timestamp = TIMESTAMP.matcher(raw);
      raw = timestamp.lookingAt() ? raw.substring(timestamp.end()) : raw;
      raw = raw.indexOf(0x1b) < 0 ? raw : ESCAPE.matcher(raw).replaceAll("");
      String shown = erased(raw);
      if (raw.contains("--") && PAGER.matcher(raw).find()) {
        // Junos waits once more when all is shown.
        isPaged = !raw.contains("100%");
        shown = PAGER.matcher(shown).replaceAll("");
      }
      String words = BLANKS.matcher(shown).replaceAll(" ").strip();
      if (!words.isEmpty()) {
        Matcher prompt = PROMPT.matcher(words);
        boolean isPrompt = prompt.lookingAt();
        lines.add(
            new LogLine(
                number,
                shown.length() - shown.stripLeading().length(),
                words,
                isPrompt ? prompt.group(1) : null,
                isPaged,
                found >= 0 || isPrompt || raw.endsWith("\r") ? LineEnd.WHOLE : end(words, lines)));
        isPaged = false;
      }
    }
    return new TerminalLog(lines, isPaged);
  }

  /** What stays of a line after its backspaces and carriage returns. */
  private static String erased(String raw) {
    StringBuilder shown = new StringBuilder();
    boolean hasReturned = false;
    for (int i = 0; i < raw.length(); i++) {
      char c = raw.charAt(i);
      if (c == '\r') {
        hasReturned = true;
      } else if (c == '\b') {
        shown.setLength(Math.max(0, shown.length() - 1));
      } else if (c == '\t'
          || !(Character.isISOControl(c) || Character.getType(c) == Character.FORMAT)) {
        shown.setLength(hasReturned ? 0 : shown.length());
        shown.append(c);
        hasReturned = false;
      }
    }
    return shown.toString();
  }

  /** Many scripts drop the last newline, so its lack alone does not show a cut. */
  private static LineEnd end(String last, List<LogLine> earlier) {
    String shape = shape(last);
    if (earlier.stream().noneMatch(line -> shape(line.text()).equals(shape))) {
      return LineEnd.BROKEN;
    }
    return Character.isDigit(last.charAt(last.length() - 1)) ? LineEnd.OPEN_NUMBER : LineEnd.WHOLE;
  }

  private static String shape(String text) {
    return NUMBERS.matcher(text).replaceAll("0");
  }
}
