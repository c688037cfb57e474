package netkrige.config.csv;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import netkrige.config.InputException;
import netkrige.config.text.Spelling;
import netkrige.network.Readings;
import org.jspecify.annotations.Nullable;

/** Streams recorded loads: a time, then a column of bit/s for each measured link or edge total. */
public final class LoadsFile implements AutoCloseable {
  /** Enough rows to see the step past a hole at the start. */
  private static final int LOOKAHEAD_ROWS = 32;

  private final CsvFile csv;
  private final int timeColumn;
  private final int[] columnOfName;
  private final Deque<Readings> ahead = new ArrayDeque<>();
  private @Nullable Duration step;
  private Instant lastTime = Instant.MIN;

  private LoadsFile(CsvFile csv, List<String> names) {
    this.csv = csv;
    timeColumn = csv.column("time");
    columnOfName = new int[names.size()];
    Arrays.fill(columnOfName, -1);
    NameIndex index = new NameIndex("link", names);
    for (int column = 0; column < csv.header().size(); column++) {
      if (column != timeColumn && !csv.header().get(column).isEmpty()) {
        assign(column, index);
      }
    }
    while (ahead.size() < LOOKAHEAD_ROWS && csv.next()) {
      Instant previous = lastTime;
      ahead.add(readRow());
      if (ahead.size() > 1) {
        Duration gap = Duration.between(previous, lastTime);
        step = step == null || gap.compareTo(step) < 0 ? gap : step;
      }
    }
    if (ahead.isEmpty()) {
      throw csv.problem("there are no rows below the header");
    }
  }

  /** Opens a file whose columns are among {@code names}. */
  public static LoadsFile open(Path path, List<String> names) {
    CsvFile csv = CsvFile.open(path, "time");
    try {
      return new LoadsFile(csv, names);
    } catch (InputException e) {
      csv.close();
      throw e;
    }
  }

  private void assign(int column, NameIndex index) {
    String name = csv.header().get(column);
    int position;
    try {
      position = index.positionOf(name);
    } catch (IllegalArgumentException e) {
      throw csv.problem("column " + Spelling.quote(name) + ": " + e.getMessage());
    }
    if (columnOfName[position] >= 0) {
      throw csv.problem("the column " + name + " is there twice");
    }
    columnOfName[position] = column;
  }

  /** The positions of the names that have a column. */
  public BitSet measured() {
    BitSet measured = new BitSet();
    IntStream.range(0, columnOfName.length)
        .filter(i -> columnOfName[i] >= 0)
        .forEach(measured::set);
    return measured;
  }

  /** The least gap between the first rows; empty for a file of one row. */
  public Optional<Duration> step() {
    return Optional.ofNullable(step);
  }

  /** The next row, with a value or NaN for each of the names; null at the end. */
  public @Nullable Readings next() {
    if (!ahead.isEmpty()) {
      return ahead.remove();
    }
    return csv.next() ? readRow() : null;
  }

  private Readings readRow() {
    Instant time = csv.time(timeColumn).truncatedTo(ChronoUnit.SECONDS);
    if (!time.isAfter(lastTime)) {
      throw csv.problem(
          "the time %s does not come after %s; sort the rows, one for each time"
              .formatted(time, lastTime));
    }
    lastTime = time;
    double[] bps = new double[columnOfName.length];
    Arrays.setAll(bps, i -> columnOfName[i] < 0 ? Double.NaN : csv.number(columnOfName[i]));
    return new Readings(time, bps, new BitSet());
  }

  @Override
  public void close() {
    csv.close();
  }
}
