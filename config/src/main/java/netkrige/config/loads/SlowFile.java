package netkrige.config.loads;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.config.FileHints;
import netkrige.config.InputException;
import netkrige.network.SlowReading;

/**
 * Reads a file of slow readings. Where a row has one time and no start, its rate is the mean since
 * the link's row before it.
 */
public final class SlowFile {
  public static final int MAX_ROWS = 5_000_000;

  /** A reading, and when it arrived, as Unix time. */
  public record Arrival(long knownMillis, SlowReading reading) {}

  private final SampleReader reader;
  private final Map<Integer, List<FileSample>> samplesByRow = new TreeMap<>();
  private int count;

  private SlowFile(SampleReader reader) {
    this.reader = reader;
  }

  /**
   * The readings in order of arrival, whatever the order of the rows. A row with no rate is left
   * out.
   *
   * @param notes takes what the user should know, a line at a time
   * @throws InputException with the line and the cause
   */
  public static List<Arrival> read(
      Path path, KnownRows rows, FileHints hints, Consumer<String> notes) {
    try (SampleReader reader = SampleReader.open(path, rows, hints)) {
      SlowFile file = new SlowFile(reader);
      boolean hasMore = true;
      while (hasMore) {
        hasMore = reader.read(file::add);
      }
      BitSet usable = reader.usableRows(notes);
      if (reader.hasRows() && file.count == 0) {
        throw new InputException(
            path
                + ": has no rate of a link; expected the columns start,end,link,bps, or a column for each link");
      }
      List<Arrival> arrivals = new ArrayList<>();
      for (int row : usable.stream().toArray()) {
        String link = rows.names().get(row);
        List<Arrival> ofRow = file.removeArrivals(row, link);
        if (!ofRow.isEmpty() && !hints.areRates()) {
          long spanMillis =
              ofRow.get(ofRow.size() - 1).reading.endMillis() - ofRow.get(0).reading.endMillis();
          double[] bps = ofRow.stream().mapToDouble(each -> each.reading.bps()).toArray();
          new RawCounters(bps, Duration.ofMillis(spanMillis), rows.capacitiesBps().get(row))
              .check(path, link, notes);
        }
        arrivals.addAll(ofRow);
      }
      arrivals.sort(
          Comparator.comparingLong(Arrival::knownMillis)
              .thenComparingLong(arrival -> arrival.reading().endMillis()));
      return arrivals;
    }
  }

  private void add(FileSample sample) {
    if (sample.row() == FileSample.NO_ROW) {
      return;
    }
    if (count++ == MAX_ROWS) {
      throw reader.problem("the file has more than " + MAX_ROWS + " readings; keep the newest");
    }
    samplesByRow.computeIfAbsent(sample.row(), unused -> new ArrayList<>()).add(sample);
  }

  /** One row's readings, in order of their ends. */
  private List<Arrival> removeArrivals(int row, String link) {
    List<FileSample> samples = samplesByRow.remove(row);
    if (samples == null) {
      return List.of();
    }
    samples.sort(Comparator.comparingLong(sample -> sample.span().endMillis()));
    Set<FileSample.RowSpan> estimated =
        samples.stream()
            .filter(FileSample::isEstimate)
            .map(FileSample::span)
            .collect(Collectors.toSet());
    long[] ends = samples.stream().mapToLong(each -> each.span().endMillis()).distinct().toArray();
    long[] gaps =
        IntStream.range(1, ends.length).mapToLong(i -> ends[i] - ends[i - 1]).sorted().toArray();
    List<Arrival> arrivals = new ArrayList<>();
    int at = 0;
    for (FileSample sample : samples) {
      FileSample.RowSpan span = sample.span();
      if (Double.isNaN(sample.bps()) || estimated.contains(span)) {
        continue;
      }
      long startMillis = span.startMillis();
      if (!span.hasStart()) {
        if (gaps.length == 0) {
          throw reader.problem(
              sample.line(), link + " has one row, so its span is unknown; give start and end");
        }
        if (!arrivals.isEmpty()
            && arrivals.get(arrivals.size() - 1).reading.endMillis() == span.endMillis()) {
          throw reader.problem(
              sample.line(),
              "the time %s comes twice for %s; %s"
                  .formatted(
                      Instant.ofEpochMilli(span.endMillis()), link, SeriesTimes.ZONE_ADVICE));
        }
        while (ends[at] < span.endMillis()) {
          at++;
        }
        // Months differ in length, but a gap much longer than usual is a hole.
        long usualMillis = gaps[(gaps.length - 1) / 2];
        boolean follows = at > 0 && ends[at] - ends[at - 1] < 1.5 * usualMillis;
        startMillis = follows ? ends[at - 1] : ends[at] - usualMillis;
      }
      arrivals.add(
          new Arrival(
              span.knownMillis(),
              new SlowReading(row, startMillis, span.endMillis(), sample.bps())));
    }
    return arrivals;
  }
}
