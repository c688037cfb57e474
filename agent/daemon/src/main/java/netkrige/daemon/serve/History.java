package netkrige.daemon.serve;

import java.time.Duration;
import java.util.Deque;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.grid.Clock;
import netkrige.collector.influx.Archive;
import netkrige.collector.influx.InfluxException;
import netkrige.collector.slot.Selection;
import netkrige.collector.slot.Window;
import netkrige.collector.store.Store;
import netkrige.collector.store.StoreException;
import netkrige.collector.store.StoreReader;
import netkrige.datasource.source.SourceException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers range queries from the local store, and from InfluxDB for what is older. Thread-safe. */
public final class History implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(History.class);
  private static final long HOUR_SECONDS = 3600;

  /** After a failure InfluxDB is left alone for this long, so that it cannot slow every query. */
  private static final Duration ARCHIVE_REST = Duration.ofSeconds(30);

  /**
   * An answer, which is not to be changed.
   *
   * @param values by series, then column, then step, with NaN for none
   * @param notice why older values may be missing; null if nothing failed
   */
  public record Answer(Window window, float[][][] values, @Nullable String notice) {}

  private record Outage(String notice, long atNanos) {}

  private final Store store;
  private final @Nullable Archive archive;
  private final Set<String> onlyInArchive;
  private final long intervalSeconds;
  private final Clock clock;
  private final RecentAnswers recent;
  private final Deque<StoreReader> idleReaders = new ConcurrentLinkedDeque<>();

  /** One query at a time waits for InfluxDB while it is in doubt. */
  private final Semaphore probe = new Semaphore(1);

  private volatile @Nullable Outage outage;

  /** {@code onlyInArchive} names the measurements that this daemon does not store itself. */
  public History(
      Store store,
      @Nullable Archive archive,
      Set<String> onlyInArchive,
      Duration interval,
      Clock clock) {
    this.store = store;
    this.archive = archive;
    this.onlyInArchive = onlyInArchive;
    this.clock = clock;
    intervalSeconds = interval.toSeconds();
    recent = new RecentAnswers(clock);
  }

  /** The window, or one with longer steps if only those reach far enough back. */
  public Answer read(Selection selection, Window asked) {
    return withReader(
        reader -> {
          long newest = reader.lastSlotEnd().getEpochSecond();
          Answer answer = read(reader, selection, asked, newest);
          if (archive != null
              && answer.notice() == null
              && hasValueUntil(answer, reader.heldAfter(asked.stepSeconds()))) {
            return answer;
          }
          Window coarser = reaching(reader, asked);
          return coarser.equals(asked) ? answer : read(reader, selection, coarser, newest);
        });
  }

  private static boolean hasValueUntil(Answer answer, long until) {
    Window window = answer.window();
    return IntStream.range(0, window.steps())
        .takeWhile(step -> window.endOf(step) <= until)
        .anyMatch(
            step -> Stream.of(answer.values()).anyMatch(series -> !Float.isNaN(series[0][step])));
  }

  private Window reaching(StoreReader reader, Window asked) {
    Window best = asked;
    long heldAfter = reader.heldAfter(asked.stepSeconds());
    for (long step = asked.stepSeconds(); heldAfter > asked.after() && step % HOUR_SECONDS != 0; ) {
      step = Steps.next(step, intervalSeconds);
      long coarserAfter = reader.heldAfter(step);
      if (coarserAfter < heldAfter - step && coarserAfter < asked.until()) {
        heldAfter = coarserAfter;
        best =
            new Window(
                Window.roundDown(asked.after(), step), Window.roundUp(asked.until(), step), step);
      }
    }
    return best;
  }

  private Answer read(StoreReader reader, Selection selection, Window asked, long newest) {
    Window window = new Window(asked.after(), Math.min(asked.until(), newest), asked.stepSeconds());
    float[][][] values = selection.blank(window);
    RecentAnswers.Reused reused = recent.reuse(selection, window, values);
    Window rest = new Window(reused.until(), window.until(), window.stepSeconds());
    overlay(values, window, reader.read(selection, rest), rest);
    long heldAfter =
        onlyInArchive.contains(selection.measurement())
            ? Long.MAX_VALUE
            : reader.heldAfter(window.stepSeconds());
    String notice = null;
    if (archive != null && heldAfter >= rest.after() + intervalSeconds && rest.steps() > 0) {
      long until =
          Math.min(
              rest.until(), Window.roundUp(Math.min(heldAfter, rest.until()), rest.stepSeconds()));
      notice =
          readArchive(
              archive,
              selection,
              new Window(rest.after(), until, rest.stepSeconds()),
              values,
              window);
    }
    if (notice == null) {
      recent.keep(selection, window, values, reused.readAtNanos());
    }
    return new Answer(window, values, notice);
  }

  private @Nullable String readArchive(
      Archive source, Selection selection, Window older, float[][][] values, Window window) {
    Outage known = outage;
    if (known != null
        && (clock.monotonicNanos() - known.atNanos() < ARCHIVE_REST.toNanos()
            || !probe.tryAcquire())) {
      return known.notice();
    }
    try {
      overlay(values, window, source.read(selection, older), older);
      outage = null;
      return null;
    } catch (InfluxException e) {
      String notice =
          "InfluxDB did not answer, so only the local store was read: " + e.getMessage();
      if (known == null) {
        LOG.warn("{}", notice);
      }
      outage = new Outage(notice, clock.monotonicNanos());
      return notice;
    } finally {
      if (known != null) {
        probe.release();
      }
    }
  }

  private static void overlay(
      float[][][] values, Window window, float[][][] part, Window partWindow) {
    int offset = partWindow.steps() == 0 ? 0 : window.indexOf(partWindow.after() + 1);
    for (int series = 0; series < values.length; series++) {
      for (int column = 0; column < values[series].length; column++) {
        float[] from = part[series][column];
        for (int step = 0; step < from.length; step++) {
          if (!Float.isNaN(from[step])) {
            values[series][column][offset + step] = from[step];
          }
        }
      }
    }
  }

  /** Lends a reader of the local store. */
  <T> T withReader(Function<StoreReader, T> work) {
    StoreReader reader = Objects.requireNonNullElseGet(idleReaders.poll(), store::newReader);
    try {
      return work.apply(reader);
    } catch (StoreException e) {
      throw new SourceException("cannot read the local store " + e.getMessage(), e);
    } finally {
      idleReaders.push(reader);
    }
  }

  @Override
  public void close() {
    idleReaders.forEach(StoreReader::close);
    if (archive != null) {
      archive.close();
    }
  }
}
