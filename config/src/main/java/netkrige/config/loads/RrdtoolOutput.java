package netkrige.config.loads;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import netkrige.config.InputException;
import netkrige.config.csv.RowSource;
import org.jspecify.annotations.Nullable;

/** Tells what rrdtool printed from CSV, and streams the text of {@code rrdtool fetch}. */
final class RrdtoolOutput implements RowSource {
  private static final int PEEKED_CHARS = 1 << 16;
  private static final Pattern FETCH = Pattern.compile("(?m)^\\h*\\d{9,10}:\\h");
  private static final Pattern XPORT =
      Pattern.compile("(?i)<xport>|^\\s*\\{[\\s\\S]*\\bmeta\"?\\s*:");
  private static final Pattern FULL_NUMBER = Pattern.compile("\\d[.,]\\d{10}[eE][+-]\\d{2,3}");
  private static final Pattern SPACES = Pattern.compile("\\h+");

  private final Path path;
  private final BufferedReader reader;
  private final int headerLine;
  private int line;
  private boolean hasHadFullNumber;

  private RrdtoolOutput(Path path, BufferedReader reader, int headerLine) {
    this.path = path;
    this.reader = reader;
    this.headerLine = headerLine;
  }

  /** Null, with the reader where it was, if the text is not rrdtool's. */
  static @Nullable RowSource open(Path path, BufferedReader reader) throws IOException {
    reader.mark(PEEKED_CHARS);
    StringBuilder start = new StringBuilder();
    while (start.length() < PEEKED_CHARS - 1) {
      int c = reader.read();
      if (c < 0) {
        break;
      }
      start.append((char) c);
    }
    reader.reset();
    if (XPORT.matcher(start).find()) {
      return new RrdtoolXport(path, reader);
    }
    var firstRow = FETCH.matcher(start);
    if (!firstRow.find()) {
      return null;
    }
    int headerLine = (int) start.substring(0, firstRow.start()).stripTrailing().lines().count();
    if (headerLine == 0) {
      throw InputException.at(path, 1, "the line in which rrdtool names the columns is missing");
    }
    return new RrdtoolOutput(path, reader, headerLine);
  }

  @Override
  public boolean read(List<String> cells) throws IOException {
    String text;
    do {
      text = reader.readLine();
    } while (text != null && ++line < headerLine);
    if (text == null) {
      return false;
    }
    SPACES.splitAsStream(text).filter(word -> !word.isEmpty()).forEach(cells::add);
    if (cells.isEmpty()) {
      return true;
    }
    String first = cells.get(0);
    if (first.endsWith(":")) {
      cells.set(0, first.substring(0, first.length() - 1));
      // What is left of a number that was cut short is a number too.
      String last = cells.get(cells.size() - 1);
      if (hasHadFullNumber && last.matches("\\d.*") && !FULL_NUMBER.matcher(last).matches()) {
        throw InputException.at(path, line, "the row is cut off");
      }
      hasHadFullNumber |= cells.stream().anyMatch(FULL_NUMBER.asMatchPredicate());
    } else if (first.matches("\\d+")) {
      throw InputException.at(path, line, "the row is cut off, or lacks the colon after its time");
    } else if (!first.equalsIgnoreCase("timestamp")) {
      cells.add(0, "time");
    }
    return true;
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
