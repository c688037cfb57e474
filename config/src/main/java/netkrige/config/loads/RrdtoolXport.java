package netkrige.config.loads;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import netkrige.config.InputException;
import netkrige.config.csv.RowSource;
import netkrige.config.text.TextFile;

/**
 * The XML or JSON of {@code rrdtool xport}. It is read by patterns, since rrdtool escapes nothing
 * in a legend and so writes what parsers refuse.
 */
final class RrdtoolXport implements RowSource {
  private static final int MAX_CHARS = 64_000_000;

  /** Where the parts are. Each pattern's last group is its content. */
  private record Syntax(Pattern legend, Pattern entry, Pattern row, Pattern cell, Pattern end) {
    Syntax(String legend, String entry, String row, String cell, String end) {
      this(compile(legend), compile(entry), compile(row), compile(cell), compile(end));
    }

    private static Pattern compile(String regex) {
      return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
    }
  }

  private static final Syntax XML =
      new Syntax(
          "<legend>(.*?)</legend>",
          "<entry(?: ?/>|>(.*?)</entry>)",
          "<row>(.*?)</row>",
          "<[tv]\\d*>([^<]*)<",
          "</xport>");
  private static final Syntax JSON =
      new Syntax(
          "\\blegend\"?\\s*:\\s*\\[(.*?[\"'])\\s*]\\s*[,}]",
          "([\"'])(.*?)\\1\\s*(?:,|$)",
          "(?<=[\\[,])\\s*\\[([^\\[\\]]*)]",
          "([^\\s,\"]+)",
          "]\\s*]\\s*[,}]");

  private final Path path;
  private final String text;
  private final Syntax syntax;
  private final List<String> header = new ArrayList<>(List.of("time"));
  private final Matcher row;
  private final long rowCount;
  private long rowsRead = -1;
  private long firstSecond = -1;
  private long stepSeconds;
  private int linePosition;
  private int line = 1;

  RrdtoolXport(Path path, Reader reader) throws IOException {
    this.path = path;
    text = TextFile.read(reader, MAX_CHARS);
    reader.close();
    syntax = text.stripLeading().startsWith("{") ? JSON : XML;
    Matcher legend = syntax.legend.matcher(text);
    if (!legend.find() || !syntax.end.matcher(text).find()) {
      throw new InputException(path + ": this output of rrdtool xport is empty or cut off");
    }
    for (String name : contents(syntax.entry, legend.group(1))) {
      header.add(name.isEmpty() ? "column " + header.size() : unescape(name));
    }
    if (legend.find()) {
      throw new InputException(
          path + ": holds several outputs of rrdtool xport; export all links in one");
    }
    row = syntax.row.matcher(text);
    rowCount = row.results().count();
    row.reset();
  }

  private static List<String> contents(Pattern pattern, String text) {
    return pattern
        .matcher(text)
        .results()
        .map(
            found ->
                found.group(found.groupCount()) == null
                    ? ""
                    : found.group(found.groupCount()).strip())
        .toList();
  }

  /** For a file that another program has written again. */
  private static String unescape(String name) {
    return name.replaceAll("&gt;|\\\\u003[eE]", ">").replace("&lt;", "<").replace("&amp;", "&");
  }

  @Override
  public boolean read(List<String> cells) {
    if (rowsRead < 0) {
      cells.addAll(header);
    } else if (row.find()) {
      for (; linePosition < row.start(1); linePosition++) {
        line += text.charAt(linePosition) == '\n' ? 1 : 0;
      }
      cells.addAll(contents(syntax.cell, row.group(1)));
      if (rowsRead == 0 && cells.size() < header.size()) {
        findTimes();
      }
      if (firstSecond >= 0) {
        cells.add(0, String.valueOf(firstSecond + rowsRead * stepSeconds));
      }
    } else {
      return false;
    }
    rowsRead++;
    return true;
  }

  /** Versions differ in whether start is the first row's time or a step before it. */
  private void findTimes() {
    stepSeconds = meta("step");
    firstSecond = meta("end") - (rowCount - 1) * stepSeconds;
    long leadSeconds = firstSecond - meta("start");
    if (leadSeconds != 0 && leadSeconds != stepSeconds) {
      throw InputException.at(
          path, line, "the rows have no times, and do not fit start, end and step; use --showtime");
    }
  }

  private long meta(String key) {
    Matcher value =
        Pattern.compile("(?i)\\b" + key + "(?:>|\"?\\s*:)\\s*(\\d{1,12})\\b").matcher(text);
    if (!value.find()) {
      throw InputException.at(path, line, "the rows have no times, and there is no " + key);
    }
    return Long.parseLong(value.group(1));
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public void close() {}
}
