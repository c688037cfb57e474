package netkrige.collector.printout;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One line of a terminal log that is not blank, as the router meant it.
 *
 * @param shown with its blanks
 * @param text without blanks at its ends, and with one space between words
 * @param prompt the prompt at its start, if it has one
 * @param stop what it says of the output before it; null if that goes on
 * @param followsMessage whether a syslog message came just before it
 */
record LogLine(
    int number,
    String shown,
    String text,
    @Nullable String prompt,
    @Nullable OutputStop stop,
    boolean followsMessage,
    LineEnd end) {
  private static final Pattern BLANKS = Pattern.compile("\\h{2,}|[\\h&&[^ ]]");

  /** How sure it is that nothing is missing at the end. Only a session's last line is in doubt. */
  enum LineEnd {
    WHOLE,
    /** It ends in a digit, and more digits may have been on their way. */
    OPEN_NUMBER,
    /** It has no newline, and no earlier line is shaped like it. */
    BROKEN
  }

  /** How a command's output came to its end. */
  enum OutputStop {
    FINISHED,
    /** A pager was left or the session ended, which may or may not have taken something. */
    DOUBTFUL,
    ABORTED
  }

  static String words(String shown) {
    return BLANKS.matcher(shown).replaceAll(" ").strip();
  }

  int indent() {
    return shown.length() - shown.stripLeading().length();
  }

  LogLine withEnd(LineEnd other) {
    return new LogLine(number, shown, text, prompt, stop, followsMessage, other);
  }

  LogLine joinedWith(LogLine rest) {
    String both = shown + rest.shown;
    return new LogLine(number, both, words(both), prompt, stop, followsMessage, rest.end);
  }
}
