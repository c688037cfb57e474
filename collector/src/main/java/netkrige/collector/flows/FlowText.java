package netkrige.collector.flows;

import java.io.IOException;
import java.io.Reader;

/**
 * Cuts a stream into lines or JSON objects, without copying them. A broken one costs only itself,
 * where a parser of the whole file would lose its place.
 */
final class FlowText {
  static final int MAX_RECORD_CHARS = 1 << 16;
  private static final int LOOKAHEAD = MAX_RECORD_CHARS + 3;
  private static final String TOO_LONG = "it has more than " + MAX_RECORD_CHARS + " characters";

  /** The present piece lies from {@link #start} to {@link #end}. */
  final char[] chars = new char[4 * MAX_RECORD_CHARS];

  int start;
  int end;

  /** Where the piece begins. */
  long line;

  /** Why the piece is of no use; else empty. */
  String fault = "";

  private final Reader reader;
  private int position;
  private int limit;
  private long nextLine = 1;
  private boolean hasEnded;

  FlowText(Reader reader) {
    this.reader = reader;
  }

  /** Afterwards the next piece is whole in the buffer, unless it is too long. */
  private boolean hasMore() throws IOException {
    if (limit - position < LOOKAHEAD && !hasEnded) {
      System.arraycopy(chars, position, chars, 0, limit - position);
      limit -= position;
      position = 0;
      while (limit < chars.length && !hasEnded) {
        int count = reader.read(chars, limit, chars.length - limit);
        hasEnded = count < 0;
        limit += Math.max(0, count);
      }
    }
    return position < limit;
  }

  private boolean begin() throws IOException {
    boolean hasMore = hasMore();
    start = position;
    end = position;
    line = nextLine;
    fault = "";
    return hasMore;
  }

  boolean nextLine() throws IOException {
    if (!begin()) {
      return false;
    }
    if (seekLineEnd()) {
      end = position;
    } else {
      skipRestOfLine();
      end = start;
      fault = TOO_LONG;
    }
    takeLineEnd();
    return true;
  }

  /** False if it is not within a record's length. */
  private boolean seekLineEnd() {
    int stop = Math.min(limit, position + MAX_RECORD_CHARS + 1);
    int i = position;
    while (i < stop && (chars[i] > '\r' || (chars[i] != '\n' && chars[i] != '\r'))) {
      i++;
    }
    boolean isFound = i - position <= MAX_RECORD_CHARS;
    position = i;
    return isFound;
  }

  private void skipRestOfLine() throws IOException {
    for (boolean isFound = false; !isFound; ) {
      isFound = !hasMore() || seekLineEnd();
    }
  }

  private void takeLineEnd() {
    if (position < limit) {
      boolean isPair = chars[position] == '\r' && isAt(position + 1, '\n');
      position += isPair ? 2 : 1;
      nextLine++;
    }
  }

  private boolean isAt(int index, char c) {
    return index < limit && chars[index] == c;
  }

  /** Passes over white space; false if there is nothing else. */
  boolean hasText() throws IOException {
    // A tab may begin a header whose first column has no name.
    while (hasMore() && chars[position] != '\t' && Character.isWhitespace(chars[position])) {
      if (chars[position] == '\n' || chars[position] == '\r') {
        takeLineEnd();
      } else {
        position++;
      }
    }
    return position < limit;
  }

  boolean isAtJson() {
    return isAt(position, '{') || isAt(position, '[');
  }

  /** Takes objects one after another, in a list or not. */
  boolean nextObject() throws IOException {
    while (begin()) {
      char c = chars[position];
      if (c == '{') {
        takeObject();
        return true;
      } else if (c == '\n' || c == '\r') {
        takeLineEnd();
      } else if (" \t[],".indexOf(c) >= 0) {
        position++;
      } else {
        while (hasMore() && "{\r\n".indexOf(chars[position]) < 0) {
          position++;
        }
        fault = "text outside a JSON object";
        return true;
      }
    }
    return false;
  }

  private void takeObject() throws IOException {
    int stop = Math.min(limit, start + MAX_RECORD_CHARS);
    int depth = 0;
    boolean isInString = false;
    for (int i = start; i < stop; i++) {
      char c = chars[i];
      if (c == '"') {
        isInString = !isInString;
      } else if (c == '\n' || c == '\r') {
        position = i;
        takeLineEnd();
        // A brace at the start of a line begins the next record, so this one was cut short.
        if (isAt(position, '{')) {
          fault = "the JSON object is not closed";
          return;
        }
        isInString = false;
        i = position - 1;
      } else if (isInString) {
        i += c == '\\' && !isAt(i + 1, '\n') && !isAt(i + 1, '\r') ? 1 : 0;
      } else if (c == '{') {
        depth++;
      } else if (c == '}' && --depth == 0) {
        position = i + 1;
        end = position;
        return;
      }
    }
    fault = stop == limit ? "the JSON object is not closed" : TOO_LONG;
    position = Math.max(position, stop);
    do {
      skipRestOfLine();
      takeLineEnd();
    } while (hasMore() && !isAt(position, '{'));
  }

  /** A part of the piece, without the spaces and quotes around it. */
  String word(int from, int to) {
    int first = from;
    int last = to;
    while (first < last && isPadding(chars[first])) {
      first++;
    }
    while (first < last && isPadding(chars[last - 1])) {
      last--;
    }
    return new String(chars, first, last - first);
  }

  private static boolean isPadding(char c) {
    return c == '"' || c == '\u00a0' || Character.isWhitespace(c);
  }
}
