package netkrige.config.csv;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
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
  private static final int MAX_TITLE_LINES = 100;
  public static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final Set<String> MISSING =
      Set.of("", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "undefined", "-");

  private final Path path;
  private final RowSource rows;
  private final Numbers numbers;
  private final List<String> title;
  private final List<String> cells = new ArrayList<>();
  private List<String> header = List.of();

  /** Reads rows that another format gave, of which the first is the header. */
  public CsvFile(Path path, RowSource rows) {
    this(path, rows, false, List.of());
  }

  private CsvFile(Path path, RowSource rows, boolean hasDecimalCommas, List<String> title) {
    this.path = path;
    this.rows = rows;
    numbers = new Numbers(hasDecimalCommas);
    this.title = title;
    readRow();
    startTable();
  }

  /** Opens a file whose header is the first line that has all of {@code requiredColumns}. */
  public static CsvFile open(Path path, String... requiredColumns) {
    try {
      return open(
          path,
          TextFile.open(path),
          names ->
              names.stream()
                  .map(CsvFile::comparable)
                  .toList()
                  .containsAll(List.of(requiredColumns)),
          String.join(" and ", requiredColumns));
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
  }

  /**
   * Takes over a reader, and skips to the first line whose cells pass as a header.
   *
   * @param wanted what a header has, for the message if there is none
   */
  public static CsvFile open(
      Path path, BufferedReader reader, Predicate<List<String>> isHeader, String wanted)
      throws IOException {
    List<String> title = new ArrayList<>();
    for (int line = 1; line <= MAX_TITLE_LINES; line++) {
      String text = peekLine(reader);
      if (text.length() == CsvRows.MAX_LINE_CHARS) {
        break;
      }
      for (char separator : SEPARATORS) {
        List<String> names =
            Pattern.compile(Pattern.quote(String.valueOf(separator)))
                .splitAsStream(text.replace("\"", ""))
                .map(CsvRows::trim)
                .toList();
        if (isHeader.test(names)) {
          return new CsvFile(
              path, new CsvRows(path, reader, separator, line), separator == ';', title);
        }
      }
      title.add(CsvRows.trim(text));
      reader.readLine();
    }
    reader.close();
    throw InputException.at(
        path,
        1,
        "expected a header with %s, in the first %s lines".formatted(wanted, MAX_TITLE_LINES));
  }

  private static String peekLine(BufferedReader reader) throws IOException {
    reader.mark(CsvRows.MAX_LINE_CHARS + 1);
    StringBuilder text = new StringBuilder();
    for (int c = reader.read();
        c >= 0 && c != '\n' && c != '\r' && text.length() < CsvRows.MAX_LINE_CHARS;
        c = reader.read()) {
      text.append((char) c);
    }
    reader.reset();
    return text.toString();
  }

  /** A column's name in lower case, with underscores between its words. */
  public static String comparable(String columnName) {
    return columnName.toLowerCase(Locale.ROOT).replace(' ', '_').replace('-', '_');
  }

  /** The lines above the first header. */
  public List<String> title() {
    return title;
  }

  public List<String> header() {
    return header;
  }

  /** Makes the current row the header, in a file of several tables. */
  public void startTable() {
    header = List.copyOf(cells);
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
    return next(row -> false);
  }

  /** The same, but lets the caller take rows that are no data, which may have any width. */
  public boolean next(Predicate<List<String>> takes) {
    while (readRow()) {
      if (!cells.stream().allMatch(String::isEmpty)
          && !cells.equals(header)
          && !takes.test(Collections.unmodifiableList(cells))) {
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
      return rows.read(cells);
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
  }

  public String text(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** Whether a cell is empty, or has one of the words that tools write for no value. */
  public boolean isBlank(int column) {
    return MISSING.contains(text(column).toLowerCase(Locale.ROOT));
  }

  /** A number of zero or more; NaN for a blank. */
  public double number(int column) {
    return isBlank(column) ? Double.NaN : parse(column, this::number);
  }

  /** Reads digits with this file's decimal mark, or throws IllegalArgumentException. */
  public double number(String digits) {
    return numbers.parse(digits);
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

  public int line() {
    return rows.line();
  }

  /** A problem with the current row. */
  public InputException problem(String cause) {
    return problem(line(), cause);
  }

  public InputException problem(int line, String cause) {
    return InputException.at(path, line, cause);
  }

  @Override
  public void close() {
    try {
      rows.close();
    } catch (IOException e) {
      throw InputException.of(path, "cannot close", e);
    }
  }
}
