package netkrige.config.loads;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import netkrige.config.FileHints;
import netkrige.config.csv.CsvFile;

/**
 * What the columns of one table are for, going by its header. A column that is absent is -1. A wide
 * table has only times and values. In a long one, labels say which series a row belongs to.
 */
final class TableColumns {
  /** The first that a table has is its time. */
  private static final List<String> TIMES =
      List.of("time", "_time", "timestamp", "datetime", "date_time", "date/time", "epoch", "date");

  private static final Set<String> LABELS =
      Set.of(
          "link",
          "tags",
          "name",
          "_measurement",
          "measurement",
          "_field",
          "field",
          "series",
          "metric",
          "unit",
          "units",
          "router",
          "interface",
          "host",
          "hostname",
          "agent_host",
          "instance",
          "ifname",
          "ifdescr");

  /** What InfluxDB adds to a result, and what repeats the link. */
  private static final Set<String> UNUSED =
      Set.of("", "result", "table", "_start", "_stop", "src", "dst");

  private static final Pattern DATE_IN_WORDS =
      Pattern.compile(
          "(?i)[^>]*\\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[^>]*\\b20\\d\\d\\b[^>]*");

  final int start;
  final int end;
  final int known;

  /** The day, where the time of day has a column of its own. */
  final int date;

  final int spanSeconds;
  final int ageSeconds;
  final Map<String, Integer> labels = new LinkedHashMap<>();
  final List<Integer> values = new ArrayList<>();
  private final List<String> names;
  private final CsvFile csv;

  TableColumns(CsvFile csv, FileHints hints) {
    this.csv = csv;
    names = names(csv.header(), hints);
    List<String> times = timeNames(names);
    start = times.size() == 2 ? find(times.get(0)) : -1;
    end = find(times.get(times.size() - 1));
    known = start < 0 ? -1 : find("known");
    date = times.equals(List.of("time")) ? find("date") : -1;
    spanSeconds = find("span_seconds");
    ageSeconds = find("age_seconds");
    List<Integer> taken = List.of(start, end, known, date, spanSeconds, ageSeconds);
    // Flux has one value in a row, and each further column is a tag.
    boolean isFlux = names.contains("_value");
    for (int column = 0; column < names.size(); column++) {
      String name = names.get(column);
      if (taken.contains(column) || UNUSED.contains(name)) {
        continue;
      }
      if (LABELS.contains(name) || (isFlux && !name.equals("_value"))) {
        labels.put(column == 0 && isInfluxQl() ? "measurement" : name, find(name));
      } else {
        values.add(column);
      }
    }
  }

  /** A line such as {@code Date,2026-03-01} is part of a title. */
  static boolean isHeader(List<String> cells, FileHints hints) {
    List<String> names = names(cells, hints);
    return !timeNames(names).isEmpty()
        && (names.contains("time") || names.size() > 1)
        && cells.stream().noneMatch(cell -> cell.matches("\\d[\\d\\h:./+TZ-]*"))
        && (names.contains("time") || cells.stream().noneMatch(cell -> isDate(cell, hints)));
  }

  private static boolean isDate(String cell, FileHints hints) {
    return DATE_IN_WORDS.matcher(hints.renamed(cell)).matches();
  }

  private static List<String> names(List<String> header, FileHints hints) {
    return header.stream().map(hints::renamed).map(CsvFile::comparable).toList();
  }

  /** A start and an end, one time, or none. Beside a time, Flux's two are the query's range. */
  private static List<String> timeNames(List<String> names) {
    if (names.contains("start") && names.contains("end")) {
      return List.of("start", "end");
    }
    List<String> time = TIMES.stream().filter(names::contains).limit(1).toList();
    List<String> window = List.of("_start", "_stop");
    return time.isEmpty() && names.containsAll(window) ? window : time;
  }

  private int find(String name) {
    if (names.indexOf(name) != names.lastIndexOf(name)) {
      throw csv.problem(
          "the column %s is there twice%s"
              .formatted(name, TIMES.contains(name) ? "; join the series by time" : ""));
    }
    return names.indexOf(name);
  }

  /** Whether the table begins as those of InfluxQL do. */
  boolean isInfluxQl() {
    return names.get(0).equals("name") && names.contains("time");
  }
}
