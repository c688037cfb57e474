package netkrige.config.loads;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import netkrige.config.FileHints;
import netkrige.config.InputException;
import netkrige.network.Readings;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/**
 * Gives recorded loads as slots, in order of time. It reads ahead as far as its memory allows. So a
 * file that fits may be in any order, and one that is in order may have any length.
 */
public final class LoadsFile implements AutoCloseable {
  /** Enough slots to see the step past a hole at the start. */
  private static final int STEP_SLOTS = 32;

  private final SampleReader reader;
  private final KnownRows rows;
  private final SlotBuffer ahead;
  private final long maxBytes;
  private final BitSet measured = new BitSet();
  private @Nullable Duration step;
  private long givenSecond = Long.MIN_VALUE;
  private boolean hasMore = true;

  /** The rows that had been named when the first slot was given. */
  private final BitSet named = new BitSet();

  private LoadsFile(SampleReader reader, KnownRows rows, long maxBytes) {
    this.reader = reader;
    this.rows = rows;
    this.maxBytes = maxBytes;
    ahead = new SlotBuffer(rows.names().size());
  }

  /**
   * Opens a file, and checks all that it reads ahead.
   *
   * @param last how far back from its newest slot to go; null for the whole file
   * @param notes takes what the user should know, a line at a time
   */
  public static LoadsFile open(
      Path path, KnownRows rows, FileHints hints, @Nullable Duration last, Consumer<String> notes) {
    return open(path, rows, hints, last, notes, Runtime.getRuntime().maxMemory() / 4);
  }

  static LoadsFile open(
      Path path,
      KnownRows rows,
      FileHints hints,
      @Nullable Duration last,
      Consumer<String> notes,
      long maxBytes) {
    LoadsFile file = new LoadsFile(SampleReader.open(path, rows, hints), rows, maxBytes);
    try {
      file.fill();
      if (last != null) {
        file.skipToLast(last);
      }
      file.survey(path, hints, notes);
      return file;
    } catch (InputException e) {
      file.close();
      throw e;
    }
  }

  private void fill() {
    while (hasMore && ahead.bytes() < maxBytes) {
      hasMore = reader.read(this::add);
    }
  }

  private void add(FileSample sample) {
    if (sample.span().hasStart()) {
      throw reader.problem(
          sample.line(), "the row is a mean over a span; give this file with --slow");
    }
    long second = Math.floorDiv(sample.span().endMillis(), 1000);
    boolean hasRow = sample.row() != FileSample.NO_ROW;
    if (second <= givenSecond
        || (givenSecond != Long.MIN_VALUE && hasRow && !named.get(sample.row()))) {
      throw tooLarge("to sort, and this row is out of order; sort it by time or export less");
    }
    if (!hasRow) {
      ahead.addBlank(second);
      return;
    }
    named.set(sample.row());
    if (!ahead.add(second, sample)) {
      throw reader.problem(
          sample.line(),
          "the time %s comes twice for %s; keep one series for each link, and %s"
              .formatted(
                  Instant.ofEpochSecond(second),
                  rows.names().get(sample.row()),
                  SeriesTimes.ZONE_ADVICE));
    }
  }

  private InputException tooLarge(String purpose) {
    return reader.problem(
        "the file needs more than %d MB, a quarter of Java's heap, %s, or raise -Xmx in NETKRIGE_JAVA_OPTS"
            .formatted(maxBytes >> 20, purpose));
  }

  private void skipToLast(Duration last) {
    while (!ahead.seconds().isEmpty()) {
      long fromSecond = ahead.seconds().last() - Math.max(1, last.toSeconds());
      ahead.seconds().headSet(fromSecond, true).clear();
      if (!hasMore) {
        return;
      }
      if (ahead.bytes() >= maxBytes) {
        throw tooLarge("for its last " + Units.formatDuration(last) + "; shorten --last");
      }
      fill();
    }
  }

  private void survey(Path path, FileHints hints, Consumer<String> notes) {
    if (!reader.hasRows()) {
      throw reader.problem("there are no rows below the header");
    }
    measured.or(reader.usableRows(notes));
    long[] firstSeconds = ahead.seconds().stream().limit(STEP_SLOTS).mapToLong(s -> s).toArray();
    long stepSeconds = leastGap(firstSeconds);
    step = stepSeconds == Long.MAX_VALUE ? null : Duration.ofSeconds(stepSeconds);
    long ownStepSeconds = Long.MAX_VALUE;
    double peakUtilization = 0;
    for (int row : measured.stream().toArray()) {
      long[] seconds = ahead.secondsOf(row);
      ownStepSeconds = Math.min(ownStepSeconds, leastGap(seconds));
      if (seconds.length == 0) {
        measured.set(row, hasMore || !reader.hasEstimates(row));
      } else if (!hints.areRates()) {
        Duration span = Duration.ofSeconds(seconds[seconds.length - 1] - seconds[0]);
        double[] bps = ahead.readingsOf(row);
        double capacityBps = rows.capacitiesBps().get(row);
        new RawCounters(bps, span, capacityBps).check(path, rows.names().get(row), notes);
        double peakBps = Arrays.stream(bps).max().orElse(0);
        peakUtilization = Math.max(peakUtilization, capacityBps > 0 ? peakBps / capacityBps : 0);
      }
    }
    if (peakUtilization > 0 && peakUtilization < 1e-5) {
      notes.accept(
          path
              + ": no rate reaches 0.001% of its link's capacity; if they are not bit/s, give --unit");
    }
    if (measured.cardinality() > 1
        && ownStepSeconds != Long.MAX_VALUE
        && ownStepSeconds > 2 * stepSeconds) {
      notes.accept(
          path
              + ": the links' times differ, so each slot has few readings; export them on one grid");
    }
  }

  private static long leastGap(long[] seconds) {
    return IntStream.range(1, seconds.length)
        .mapToLong(i -> seconds[i] - seconds[i - 1])
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** The rows that have a series, unless all its rates are estimates. */
  public BitSet measured() {
    return (BitSet) measured.clone();
  }

  /** The least gap between the first slots; empty for a file of one. */
  public Optional<Duration> step() {
    return Optional.ofNullable(step);
  }

  /** The next slot, with a value or NaN for each row; null at the end. */
  public @Nullable Readings next() {
    fill();
    if (ahead.seconds().isEmpty()) {
      return null;
    }
    givenSecond = ahead.seconds().first();
    return ahead.removeFirst(measured);
  }

  @Override
  public void close() {
    reader.close();
  }
}
