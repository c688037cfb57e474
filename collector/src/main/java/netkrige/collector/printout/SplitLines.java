package netkrige.collector.printout;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Joins the pieces of lines that a syslog message or the terminal's margin split. Pieces are joined
 * only if together they read as a line of a database, and apart they do not.
 */
final class SplitLines {
  private static final int MAX_PIECES = 4;
  private static final int MIN_COLUMNS = 40;
  private static final Pattern REMAINDER = Pattern.compile("\\h*[\\d(].*| ?\\S+\\h*");

  private final ToIntFunction<String> knownChars;
  private final List<LogLine> lines = new ArrayList<>();
  private final int columns;
  private boolean isWrapped;

  /** The function says how much of a line's start is a vendor's spelling. */
  SplitLines(List<LogLine> pieces, ToIntFunction<String> knownChars) {
    this.knownChars = knownChars;
    columns =
        pieces.stream()
            .collect(groupingBy(piece -> piece.shown().length(), counting()))
            .entrySet()
            .stream()
            .filter(width -> width.getValue() > 1)
            .mapToInt(Map.Entry::getKey)
            .reduce(MIN_COLUMNS, Math::max);
    int next = 0;
    while (next < pieces.size()) {
      next += take(pieces.subList(next, Math.min(pieces.size(), next + MAX_PIECES)));
    }
  }

  List<LogLine> lines() {
    return lines;
  }

  /** A clause that says that lines were wrapped and how to avoid it; null if none was seen. */
  @Nullable String wrapping() {
    return isWrapped
        ? "the terminal seems to have wrapped lines at "
            + columns
            + " columns, which 'terminal width 511' (Junos: 'set cli screen-width 0') and a wide"
            + " window avoid"
        : null;
  }

  /** Adds the line that starts with the first piece, and says how many pieces it has. */
  private int take(List<LogLine> pieces) {
    LogLine line = pieces.get(0);
    LogLine joined = line;
    int count = 1;
    for (int i = 1; i < pieces.size() && line.stop() == null; i++) {
      LogLine rest = pieces.get(i);
      LogLine before = pieces.get(i - 1);
      boolean isAtMargin =
          before.shown().length() == columns && rest.number() == before.number() + 1;
      if (!rest.followsMessage() && !isAtMargin) {
        break;
      }
      boolean isContinued = continues(joined, rest);
      joined = joined.joinedWith(rest);
      if (isContinued) {
        line = joined;
        count = i + 1;
        isWrapped |= !rest.followsMessage();
      } else if (rest.stop() != null || isKnown(rest) || isKnown(line)) {
        break;
      }
    }
    lines.add(line);
    return count;
  }

  private boolean continues(LogLine first, LogLine rest) {
    if (knownChars.applyAsInt(first.joinedWith(rest).text()) <= first.text().length()) {
      return false;
    }
    // The end of a list of flags looks like a prompt.
    if (isOpen(first, '<', '>')) {
      return true;
    }
    if (rest.stop() != null) {
      return false;
    }
    if (isKnown(rest)) {
      // The start of a name was split off, unless the first is a heading such as "TLVs:".
      return !isKnown(first) && !first.text().endsWith(":");
    }
    // If the first reads well by itself, the rest must not look like a line of its own.
    return !isKnown(first)
        || (first.indent() > 0 && rest.indent() == 0)
        || isOpen(first, '(', ')')
        || REMAINDER.matcher(rest.shown()).matches();
  }

  private static boolean isOpen(LogLine line, char opening, char closing) {
    return line.text().lastIndexOf(opening) > line.text().lastIndexOf(closing);
  }

  private boolean isKnown(LogLine line) {
    return knownChars.applyAsInt(line.text()) > 0;
  }
}
