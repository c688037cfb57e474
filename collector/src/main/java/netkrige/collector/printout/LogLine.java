package netkrige.collector.printout;

import org.jspecify.annotations.Nullable;

/**
 * One line of a terminal log that is not blank, as the router meant it.
 *
 * @param text without blanks at its ends, and with one space between words
 * @param prompt the prompt at its start, if it has one
 * @param followsPager whether a pager waited just before it
 */
record LogLine(
    int number,
    int indent,
    String text,
    @Nullable String prompt,
    boolean followsPager,
    LineEnd end) {

  /** How sure it is that nothing is missing at the end. Only a file's last line is in doubt. */
  enum LineEnd {
    WHOLE,
    /** It has no newline and ends in a digit, but is shaped like an earlier line. */
    OPEN_NUMBER,
    /** It has no newline, and no earlier line is shaped like it. */
    BROKEN
  }
}
