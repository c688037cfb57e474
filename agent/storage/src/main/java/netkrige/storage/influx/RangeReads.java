package netkrige.storage.influx;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.influxdb.dto.QueryResult.Series;

/**
 * Reads a range of time in as many parts as the server needs. InfluxDB 3 Core refuses a query that
 * opens too many files, and only the server knows how much time that is. A range holds the Unix
 * seconds later than {@code after} and no later than {@code until}.
 */
public final class RangeReads {
  /** No file covers less, so a shorter range would open as many. */
  private static final long SHORTEST_SECONDS = 60;

  /** Asks one measurement about one part. */
  public interface PartQuery {
    List<Series> read(long after, long until) throws InfluxException;
  }

  private enum Wanted {
    ALL,
    EARLIEST,
    LATEST
  }

  private RangeReads() {}

  /** Each series once, with the rows of all parts in order of time. */
  public static List<Series> all(long after, long until, PartQuery part) throws InfluxException {
    return read(after, until, part, Wanted.ALL);
  }

  /** What the earliest part that has anything gives. */
  public static List<Series> earliest(long after, long until, PartQuery part)
      throws InfluxException {
    return read(after, until, part, Wanted.EARLIEST);
  }

  /** What the latest part that has anything gives. */
  public static List<Series> latest(long after, long until, PartQuery part) throws InfluxException {
    return read(after, until, part, Wanted.LATEST);
  }

  private static List<Series> read(long after, long until, PartQuery part, Wanted wanted)
      throws InfluxException {
    try {
      return checked(part.read(after, until));
    } catch (InfluxException e) {
      if (!e.isRangeTooLong() || until - after <= SHORTEST_SECONDS) {
        throw e;
      }
    }
    long middle = after + (until - after) / 2;
    if (wanted == Wanted.LATEST) {
      List<Series> later = read(middle, until, part, wanted);
      return later.isEmpty() ? read(after, middle, part, wanted) : later;
    }
    List<Series> earlier = read(after, middle, part, wanted);
    return wanted == Wanted.ALL || earlier.isEmpty()
        ? join(earlier, read(middle, until, part, wanted))
        : earlier;
  }

  /** VictoriaMetrics answers every query with a list of databases. */
  private static List<Series> checked(List<Series> answer) throws InfluxException {
    for (Series series : answer) {
      if (series.getColumns() == null || series.getColumns().indexOf("time") != 0) {
        throw InfluxException.noQueries();
      }
    }
    return answer;
  }

  private static List<Series> join(List<Series> earlier, List<Series> later) {
    Map<Map<String, String>, Series> byTags = new LinkedHashMap<>();
    earlier.forEach(series -> byTags.put(series.getTags(), series));
    later.forEach(series -> byTags.merge(series.getTags(), series, RangeReads::append));
    return List.copyOf(byTags.values());
  }

  private static Series append(Series series, Series more) {
    List<List<Object>> rows = new ArrayList<>(series.getValues());
    rows.addAll(more.getValues());
    series.setValues(rows);
    return series;
  }
}
