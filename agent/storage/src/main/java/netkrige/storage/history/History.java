package netkrige.storage.history;

import java.time.Duration;
import java.time.Instant;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.stream.IntStream;
import netkrige.config.InfluxConfig;
import netkrige.network.Event;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Samples;
import netkrige.network.series.Series;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.influx.InfluxException;
import netkrige.storage.influx.InfluxHistory;
import netkrige.storage.slot.Selection;
import netkrige.storage.store.Store;
import netkrige.storage.store.StoreException;
import netkrige.storage.store.StoreReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers range queries from the local store, and from InfluxDB for what is older. Queries throw
 * {@link StoreException}. Thread-safe.
 */
public final class History implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(History.class);
  private static final long HOUR_SECONDS = 3600;

  /** After a failure InfluxDB is left alone for this long, so that it cannot slow every query. */
  private static final Duration INFLUXDB_REST = Duration.ofSeconds(30);

  /** A server that never answers queries is no fault, and gets no notice. */
  private record Outage(@Nullable String notice, long atNanos) {}

  private final Store store;
  private final @Nullable InfluxHistory influxDb;
  private final Set<String> onlyInInfluxDb;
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
      @Nullable InfluxHistory influxDb,
      Set<String> onlyInInfluxDb,
      Duration interval,
      Clock clock) {
    this.store = store;
    this.influxDb = influxDb;
    this.onlyInInfluxDb = onlyInInfluxDb;
    this.clock = clock;
    intervalSeconds = interval.toSeconds();
    recent = new RecentAnswers(clock);
  }

  /** As {@link InfluxHistory#prepareAccess}. The next query then asks InfluxDB again. */
  public Runnable prepareAccess(InfluxConfig next) {
    Runnable change = influxDb == null ? () -> {} : influxDb.prepareAccess(next);
    return () -> {
      change.run();
      outage = null;
    };
  }

  /** Over the range, or one with longer steps if only those reach far enough back. */
  public Samples read(Selection selection, TimeRange asked) {
    return withReader(
        reader -> {
          long newest = reader.lastSlotEnd().getEpochSecond();
          Samples answer = read(reader, selection, asked, newest);
          if (influxDb != null
              && answer.notice() == null
              && hasValueUntil(
                  answer, selection.aggregates().get(0), reader.heldAfter(asked.stepSeconds()))) {
            return answer;
          }
          TimeRange coarser = reaching(reader, asked);
          return coarser.equals(asked) ? answer : read(reader, selection, coarser, newest);
        });
  }

  private static boolean hasValueUntil(Samples answer, Aggregate aggregate, long until) {
    TimeRange range = answer.range();
    return IntStream.range(0, range.steps())
        .takeWhile(step -> range.endOf(step) <= until)
        .anyMatch(
            step ->
                answer.series().stream()
                    .anyMatch(series -> !Float.isNaN(series.values(aggregate)[step])));
  }

  private TimeRange reaching(StoreReader reader, TimeRange asked) {
    TimeRange best = asked;
    long heldAfter = reader.heldAfter(asked.stepSeconds());
    for (long step = asked.stepSeconds(); heldAfter > asked.after() && step % HOUR_SECONDS != 0; ) {
      step = QuerySteps.next(step, intervalSeconds);
      long coarserAfter = reader.heldAfter(step);
      if (coarserAfter < heldAfter - step && coarserAfter < asked.until()) {
        heldAfter = coarserAfter;
        best =
            new TimeRange(
                TimeRange.roundDown(asked.after(), step),
                TimeRange.roundUp(asked.until(), step),
                step);
      }
    }
    return best;
  }

  private Samples read(StoreReader reader, Selection selection, TimeRange asked, long newest) {
    TimeRange range =
        new TimeRange(asked.after(), Math.min(asked.until(), newest), asked.stepSeconds());
    List<Series> values = selection.blank(range);
    RecentAnswers.Reused reused = recent.reuse(selection, range, values);
    TimeRange rest = new TimeRange(reused.until(), range.until(), range.stepSeconds());
    overlay(values, reader.read(selection, rest), rest);
    long heldAfter =
        onlyInInfluxDb.contains(selection.measurement())
            ? Long.MAX_VALUE
            : reader.heldAfter(range.stepSeconds());
    String notice = null;
    if (influxDb != null && heldAfter >= rest.after() + intervalSeconds && rest.steps() > 0) {
      long until =
          Math.min(
              rest.until(),
              TimeRange.roundUp(Math.min(heldAfter, rest.until()), rest.stepSeconds()));
      notice =
          readInfluxDb(
              influxDb, selection, new TimeRange(rest.after(), until, rest.stepSeconds()), values);
    }
    if (notice == null) {
      recent.keep(selection, range, values, reused.readAtNanos());
    }
    return new Samples(range, values, notice);
  }

  private @Nullable String readInfluxDb(
      InfluxHistory source, Selection selection, TimeRange older, List<Series> values) {
    Outage known = outage;
    if (known != null
        && (clock.monotonicNanos() - known.atNanos() < INFLUXDB_REST.toNanos()
            || !probe.tryAcquire())) {
      return known.notice();
    }
    try {
      overlay(values, source.read(selection, older), older);
      outage = null;
      return null;
    } catch (InfluxException e) {
      String notice =
          e.isWriteOnly()
              ? null
              : "InfluxDB did not answer, so only the local store was read: " + e.getMessage();
      if (e.hasTooManyParts()) {
        outage = null;
        return notice;
      } else if (known == null && notice == null) {
        LOG.info("influxdb.url answers no queries, so charts come from the local store alone");
      } else if (known == null) {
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

  private static void overlay(List<Series> values, List<Series> part, TimeRange partRange) {
    for (int i = 0; i < values.size() && partRange.steps() > 0; i++) {
      values.get(i).overlay(part.get(i), partRange.until());
    }
  }

  /** For when steps that were finished may get slots again. */
  public void forgetAnswers() {
    recent.clear();
  }

  /** The events that overlap a range, newest first. The open ones have their latest rates. */
  public List<Event> events(List<Event> open, Instant from, Instant to) {
    return withReader(reader -> StoredEvents.overlapping(reader, open, from, to));
  }

  private <T> T withReader(Function<StoreReader, T> work) {
    StoreReader reader = Objects.requireNonNullElseGet(idleReaders.poll(), store::newReader);
    try {
      return work.apply(reader);
    } finally {
      idleReaders.push(reader);
    }
  }

  @Override
  public void close() {
    idleReaders.forEach(StoreReader::close);
    if (influxDb != null) {
      influxDb.close();
    }
  }
}
