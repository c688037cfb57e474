package netkrige.config.loads;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import netkrige.config.FileHints;
import netkrige.config.InputException;
import netkrige.config.csv.CsvFile;
import netkrige.config.csv.RowSource;
import netkrige.config.text.Spelling;
import netkrige.config.text.TextFile;

/** Streams a file of wide or long tables as samples, in the order of the file. */
final class SampleReader implements AutoCloseable {
  private static final int MAX_SERIES = 200_000;
  private static final Pattern ANNOTATION = Pattern.compile("(?i)#(datatype|group|default)\\b");

  private record SeriesColumn(int column, FileSeries series) {}

  /** The rows that have one header and the same labels. */
  private record RowGroup(List<SeriesColumn> columns, SeriesTimes times) {}

  private final Path path;
  private final CsvFile csv;
  private final KnownRows rows;
  private final FileHints hints;
  private final FileUnits units;
  private final SeriesMeanings meanings;
  private final Map<List<String>, Map<Map<String, String>, RowGroup>> tables =
      new LinkedHashMap<>();
  private final RatedRows rated;
  private Map<Map<String, String>, RowGroup> groups = new HashMap<>();
  private TableColumns columns;
  private int groupCount;
  private boolean hasRows;
  private boolean hasInfluxQlMeans;

  private SampleReader(Path path, CsvFile csv, boolean isRrdtool, KnownRows rows, FileHints hints) {
    this.path = path;
    this.csv = csv;
    this.rows = rows;
    this.hints = hints;
    rated = new RatedRows(rows);
    units = new FileUnits(csv, hints.unit(), isRrdtool);
    meanings = new SeriesMeanings(rows.names(), hints, units);
    columns = new TableColumns(csv, hints);
    enterTable();
  }

  static SampleReader open(Path path, KnownRows rows, FileHints hints) {
    try {
      BufferedReader reader = TextFile.open(path);
      try {
        RowSource rrdtool = RrdtoolOutput.open(path, reader);
        CsvFile csv =
            rrdtool != null
                ? new CsvFile(path, rrdtool)
                : CsvFile.open(
                    path,
                    reader,
                    cells -> TableColumns.isHeader(cells, hints),
                    "time, or with start and end (--column 'NAME=time' renames a column; influx needs -format csv)");
        return new SampleReader(path, csv, rrdtool != null, rows, hints);
      } catch (IOException | InputException e) {
        reader.close();
        throw e;
      }
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
  }

  private void enterTable() {
    groups = tables.computeIfAbsent(csv.header(), unused -> new LinkedHashMap<>());
    if (columns.labels.isEmpty()) {
      // So that a mistake in the header is reported on its line.
      groups.computeIfAbsent(Map.of(), this::group);
    }
  }

  /** Reads one row, whose samples may come only with a later one; false at the end. */
  boolean read(Consumer<FileSample> sink) {
    if (!csv.next(this::takeIfNoData)) {
      tables.values().forEach(table -> table.values().forEach(group -> group.times.finish()));
      return false;
    }
    hasRows = true;
    Map<String, String> labels = new LinkedHashMap<>();
    columns.labels.forEach((name, column) -> labels.put(name, csv.text(column)));
    RowGroup group = groups.computeIfAbsent(labels, this::group);
    if (group.columns.isEmpty() && !labels.isEmpty()) {
      return true;
    }
    int count = group.columns.size();
    double[] bps = new double[count];
    BitSet estimates = new BitSet();
    for (int i = 0; i < count; i++) {
      int column = group.columns.get(i).column;
      FileSeries series = group.columns.get(i).series;
      bps[i] =
          series.content() == FileSeries.Content.RATES
              ? units.bps(column, series.bpsPerUnit())
              : Double.NaN;
      if (series.content() == FileSeries.Content.ESTIMATES
          ? !csv.isBlank(column)
          : series.content() == FileSeries.Content.MARKS
              && SeriesMeanings.marksEstimate(csv.text(column))) {
        boolean isForAll = series.row() == FileSeries.WHOLE_ROW;
        estimates.set(isForAll ? 0 : i, isForAll ? count : i + 1);
      }
    }
    int line = csv.line();
    group.times.read(
        span -> {
          if (count == 0) {
            sink.accept(new FileSample(FileSample.NO_ROW, span, Double.NaN, false, line));
          }
          for (int i = 0; i < count; i++) {
            FileSeries series = group.columns.get(i).series;
            if (series.row() != FileSeries.WHOLE_ROW
                && (estimates.get(i) || series.content() == FileSeries.Content.RATES)) {
              if (estimates.get(i)) {
                rated.addEstimate(series.row());
              }
              sink.accept(new FileSample(series.row(), span, bps[i], estimates.get(i), line));
            }
          }
        });
    return true;
  }

  private boolean takeIfNoData(List<String> cells) {
    if (ANNOTATION.matcher(cells.get(0)).lookingAt()) {
      return true;
    }
    String time = csv.text(columns.end);
    if (!time.isEmpty() && Character.isDigit(time.charAt(0)) && !LinkNames.hasArrow(time)) {
      return false;
    }
    if (cells.contains("error") && (cells.size() == 1 || cells.contains("reference"))) {
      throw csv.problem("the query failed here, so the export is not whole; see the next line");
    }
    if (!TableColumns.isHeader(cells, hints)) {
      return false;
    }
    csv.startTable();
    columns = new TableColumns(csv, hints);
    enterTable();
    return true;
  }

  private RowGroup group(Map<String, String> labels) {
    if (++groupCount > MAX_SERIES) {
      throw csv.problem("the file has more than " + MAX_SERIES + " series; export fewer");
    }
    meanings.see(csv.header());
    List<SeriesColumn> found = new ArrayList<>();
    BitSet withRates = new BitSet();
    for (int column : columns.values) {
      SeriesName name = SeriesName.of(csv.header().get(column), labels);
      FileSeries series;
      try {
        series = meanings.of(name);
      } catch (IllegalArgumentException e) {
        throw csv.problem("column " + Spelling.quote(name.field()) + ": " + e.getMessage());
      }
      if (series == null) {
        continue;
      }
      found.add(new SeriesColumn(column, series));
      if (series.content() == FileSeries.Content.RATES) {
        if (withRates.get(series.row())) {
          throw csv.problem(
              "the column %s is there twice, or another also gives the rate of %s"
                  .formatted(name.field(), rows.names().get(series.row())));
        }
        if (name.isOf("netkrige_slow") && (columns.spanSeconds < 0 || columns.ageSeconds < 0)) {
          throw csv.problem("netkrige_slow needs the columns span_seconds and age_seconds");
        }
        withRates.set(series.row());
        hasInfluxQlMeans |=
            columns.isInfluxQl()
                ? name.field().startsWith("mean")
                : name.field().contains(".mean {");
      }
    }
    rated.addSideBySide(found.stream().map(SeriesColumn::series).toList());
    return new RowGroup(found, new SeriesTimes(csv, columns, hints.zoneOrUtc()));
  }

  boolean hasEstimates(int row) {
    return rated.hasEstimates(row);
  }

  boolean hasRows() {
    return hasRows;
  }

  /** The rows that have had a series of readings, and notes on what else there was. */
  BitSet usableRows(Consumer<String> notes) {
    Consumer<String> ofFile = note -> notes.accept(path + ": " + note);
    meanings.report(ofFile);
    units.report(ofFile);
    if (hasInfluxQlMeans) {
      ofFile.accept(
          "each time is read as the end of its slot, but GROUP BY time() gives the start");
    }
    return rated.usable(ofFile);
  }

  InputException problem(int line, String cause) {
    return csv.problem(line, cause);
  }

  InputException problem(String cause) {
    return csv.problem(cause);
  }

  @Override
  public void close() {
    csv.close();
  }
}
