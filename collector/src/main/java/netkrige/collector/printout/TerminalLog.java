package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import netkrige.collector.printout.LogLine.LineEnd;
import netkrige.collector.printout.LogLine.OutputStop;
import org.jspecify.annotations.Nullable;

/** A printout without what terminals, pagers and syslog add to it. */
final class TerminalLog {
  /** Longer lines are no part of a database, and are skipped. */
  static final int MAX_LINE_CHARS = 1000;

  private static final String TIME = "\\d\\d?:\\d\\d:\\d\\d";
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "(\\[[^\\]]{0,30}?"
              + TIME
              + "[^\\]]{0,20}\\]"
              + "|((\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4},?|\\d{8})[ T_]|([A-Z][a-z]{2} ){1,2} ?\\d{1,2} )?"
              + TIME
              + "([.,:]\\d{1,9})?(Z|\\h[AP]M|[+-]\\d\\d:?\\d\\d)?)[:|]? ?");
  private static final Pattern ESCAPE =
      Pattern.compile(
          "\\e(\\[[0-?]{0,40}[ -/]?[@-~]|\\][^\\a\\e]{0,200}(\\a|\\e\\\\)|[()].|[=>78])");
  private static final Pattern PAGER =
      Pattern.compile("(?i)<?-{2,4} ?\\(?more( \\d{1,3}%)?\\)? ?-{2,4}>?(\\(\\d{1,3}%\\))?");
  private static final Pattern PROMPT =
      Pattern.compile("([\\w\\[][^\\s#>$]{0,100}( [^\\s#>$]{1,60}\\])?)[#>$]");
  private static final Pattern SHELL_PROMPT = Pattern.compile("\\[.*|.*:[~/\\\\].*|.*\\$");
  private static final Pattern ABOVE_JUNOS_PROMPT =
      Pattern.compile("(\\{[a-z-]+(:\\w+)?\\})?(\\[edit[^\\]]*\\])?");
  private static final Pattern SESSION_END =
      Pattern.compile(
          "(?i)\\[?(shared )?connection (to \\S+ )?(closed|reset|lost|timed out)|read from remote host"
              + "|(client_loop|packet_write_wait): |write failed: |received disconnect|timeout, server");
  private static final Pattern NUMBERS = Pattern.compile("[\\p{XDigit}:]+");

  private final List<LogLine> lines = new ArrayList<>();
  private @Nullable String lastPrompt;
  private boolean isPaged;
  private boolean followsMessage;

  TerminalLog(String text) {
    char newline = text.indexOf('\n') < 0 ? '\r' : '\n';
    for (int start = 0, number = 1; start < text.length(); number++) {
      int found = text.indexOf(newline, start);
      int end = found < 0 ? text.length() : found;
      String raw = end - start > MAX_LINE_CHARS ? "" : text.substring(start, end);
      start = end + 1;
      read(number, raw, found >= 0 || raw.endsWith("\r"));
    }
  }

  List<LogLine> lines() {
    return lines;
  }

  /** Whether a pager was still waiting for a key at the end. */
  boolean endsAtPager() {
    return isPaged;
  }

  private void read(int number, String logged, boolean hasNewline) {
    Matcher timestamp = TIMESTAMP.matcher(logged);
    String raw = timestamp.lookingAt() ? logged.substring(timestamp.end()) : logged;
    raw = raw.indexOf(0x1b) < 0 ? raw : ESCAPE.matcher(raw).replaceAll("");
    String shown = erased(raw);
    boolean isAborted = shown.contains("^C");
    if (raw.contains("--") && PAGER.matcher(raw).find()) {
      // Junos waits once more when all is shown.
      isPaged = !raw.contains("100%");
      isAborted = isPaged && (isAborted || raw.contains("[abort]"));
      shown = PAGER.matcher(erased(raw.replace("^H", "\b"))).replaceAll("");
    }
    int message = SyslogMessages.start(shown);
    add(number, message < 0 ? shown : shown.substring(0, message), isAborted, hasNewline);
    followsMessage |= message >= 0;
  }

  private void add(int number, String shown, boolean isAborted, boolean hasNewline) {
    String words = LogLine.words(shown);
    // This fits a blank line too.
    if (!isAborted && ABOVE_JUNOS_PROMPT.matcher(words).matches()) {
      return;
    }
    Matcher found = PROMPT.matcher(words);
    String prompt = found.lookingAt() ? found.group(1) : null;
    OutputStop stop = null;
    if (prompt != null) {
      // A shell's prompt in place of the router's shows that the session is gone.
      boolean hasLeft = !prompt.equals(lastPrompt) && SHELL_PROMPT.matcher(found.group()).matches();
      stop = isPaged || hasLeft ? OutputStop.DOUBTFUL : OutputStop.FINISHED;
      lastPrompt = prompt;
    } else if (isAborted) {
      stop = OutputStop.ABORTED;
    } else if (SESSION_END.matcher(words).lookingAt()) {
      // IOS also hangs up when it has finished a command that was given to ssh.
      stop = OutputStop.DOUBTFUL;
      doubtNumberBefore(number);
    }
    LineEnd end = hasNewline || stop != null ? LineEnd.WHOLE : end(words, lines);
    lines.add(new LogLine(number, shown, words, prompt, stop, followsMessage, end));
    isPaged = false;
    followsMessage = false;
  }

  /** The newline before its message may be the client's own. */
  private void doubtNumberBefore(int number) {
    LogLine last = lines.isEmpty() ? null : lines.get(lines.size() - 1);
    if (last != null && last.number() == number - 1 && endsInDigit(last.text())) {
      lines.set(lines.size() - 1, last.withEnd(LineEnd.OPEN_NUMBER));
    }
  }

  private static boolean endsInDigit(String text) {
    return !text.isEmpty() && Character.isDigit(text.charAt(text.length() - 1));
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
    return endsInDigit(last) ? LineEnd.OPEN_NUMBER : LineEnd.WHOLE;
  }

  private static String shape(String text) {
    return NUMBERS.matcher(text).replaceAll("0");
  }
}
