package netkrige.config.csv;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import netkrige.config.InputException;
import netkrige.config.text.Spelling;
import netkrige.config.text.TextFile;
import netkrige.config.text.Times;

/**
 * Streams a CSV file as spreadsheets save it: any usual separator, a title above the header, empty
 * rows and decimal commas. Every failure is an {@link InputException} with the line and column.
 */
public final class CsvFile implements AutoCloseable {
  private static final int MAX_TITLE_LINES = 20;
  private static final int MAX_LINE_CHARS = 1 << 20;
  private static final char[] SEPARATORS = {',', ';', '\t', '|'};
  private static final Set<String> MISSING =
      Set.of("", "nan", "na", "n/a", "#n/a", "null", "none", "-");

  private final Path path;
  private final JsonParser parser;
  private final char separator;
  private final int headerLine;
  private final List<String> header;
  private final List<String> cells = new ArrayList<>();
  private int line;

  private CsvFile(Path path, Reader fromHeader, char separator, int headerLine) throws IOException {
    this.path = path;
    this.separator = separator;
    this.headerLine = headerLine;
    CsvParser csv =
        CsvFactory.builder()
            .streamReadConstraints(
                StreamReadConstraints.builder().maxStringLength(MAX_LINE_CHARS).build())
            .enable(CsvParser.Feature.TRIM_SPACES)
            .build()
            .createParser(fromHeader);
    csv.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
    parser = csv;
    readRow();
    header = List.copyOf(cells);
  }

  /** Opens a file whose header is the first line that has all of {@code requiredColumns}. */
  public static CsvFile open(Path path, String... requiredColumns) {
    try {
      BufferedReader reader = TextFile.open(path);
      for (int line = 1; line <= MAX_TITLE_LINES; line++) {
        String text = peekLine(reader);
        if (text.length() == MAX_LINE_CHARS) {
          break;
        }
        for (char separator : SEPARATORS) {
          if (isHeader(text, separator, requiredColumns)) {
            return new CsvFile(path, reader, separator, line);
          }
        }
        reader.readLine();
      }
      reader.close();
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
    throw new InputException(
        "%s:1: expected a header with %s, in the first %s lines"
            .formatted(path, String.join(" and ", requiredColumns), MAX_TITLE_LINES));
  }

  private static String peekLine(BufferedReader reader) throws IOException {
    reader.mark(MAX_LINE_CHARS + 1);
    StringBuilder text = new StringBuilder();
    for (int c = reader.read();
        c >= 0 && c != '\n' && c != '\r' && text.length() < MAX_LINE_CHARS;
        c = reader.read()) {
      text.append((char) c);
    }
    reader.reset();
    return text.toString();
  }

  private static boolean isHeader(String line, char separator, String[] requiredColumns) {
    List<String> names =
        Pattern.compile(Pattern.quote(String.valueOf(separator)))
            .splitAsStream(line.replace("\"", ""))
            .map(CsvFile::comparable)
            .toList();
    return names.containsAll(List.of(requiredColumns));
  }

  private static String comparable(String columnName) {
    return trim(columnName).toLowerCase(Locale.ROOT).replaceAll("[ -]", "_");
  }

  private static String trim(String cell) {
    return cell.replace('\u00a0', ' ').strip();
  }

  public List<String> header() {
    return header;
  }

  /** The position of a column, whatever its letter case; -1 if there is none. */
  public int column(String name) {
    List<String> names = header.stream().map(CsvFile::comparable).toList();
    if (names.indexOf(name) != names.lastIndexOf(name)) {
      throw problem("the column " + name + " is there twice");
    }
    return names.indexOf(name);
  }

  /** Moves to the next row that is not empty; false at the end. */
  public boolean next() {
    while (readRow()) {
      if (!cells.stream().allMatch(String::isEmpty) && !cells.equals(header)) {
        checkWidth();
        return true;
      }
    }
    return false;
  }

  private void checkWidth() {
    for (int i = 0; i < Math.max(cells.size(), header.size()); i++) {
      boolean isNamed = i < header.size() && !header.get(i).isEmpty();
      if (isNamed ? i >= cells.size() : i >= header.size() && !cells.get(i).isEmpty()) {
        throw problem(
            "the row has " + cells.size() + " cells, but the header has " + header.size());
      }
    }
  }

  private boolean readRow() {
    cells.clear();
    try {
      if (parser.nextToken() == null) {
        return false;
      }
      while (parser.nextToken() == JsonToken.VALUE_STRING) {
        if (cells.isEmpty()) {
          line = headerLine - 1 + parser.currentTokenLocation().getLineNr();
        }
        if (cells.size() == MAX_LINE_CHARS) {
          throw problem("the row has more than " + MAX_LINE_CHARS + " cells");
        }
        cells.add(trim(parser.getText()));
      }
      return true;
    } catch (JsonProcessingException e) {
      throw problem("broken CSV at or after this line: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
  }

  public String text(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** A number of zero or more; NaN for a blank. */
  public double number(int column) {
    boolean isMissing = MISSING.contains(text(column).toLowerCase(Locale.ROOT));
    return isMissing ? Double.NaN : parse(column, text -> Numbers.parse(text, separator == ';'));
  }

  public Instant time(int column) {
    return parse(column, Times::parse);
  }

  /** A cell, read by a parser that throws IllegalArgumentException with advice. */
  public <T> T parse(int column, Function<String, T> cellParser) {
    try {
      return cellParser.apply(text(column));
    } catch (IllegalArgumentException e) {
      throw problem(
          "column %s has %s: %s"
              .formatted(header.get(column), Spelling.quote(text(column)), e.getMessage()));
    }
  }

  /** A problem with the current row. */
  public InputException problem(String cause) {
    return new InputException(path + ":" + line + ": " + cause);
  }

  @Override
  public void close() {
    try {
      parser.close();
    } catch (IOException e) {
      throw InputException.of(path, "cannot close", e);
    }
  }
}
