package netkrige.collector.outside;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.FileHints;
import netkrige.config.InputException;
import netkrige.config.loads.KnownRows;
import netkrige.config.loads.SlowFile;
import netkrige.network.SlowReading;
import netkrige.network.time.Clock;
import org.slf4j.LoggerFactory;

/**
 * A file of slow readings as an input. Each is given once, in the first slot after it is known.
 * After a restart each link's newest is given again: a crash may have kept it from the saved model,
 * and the next may be a month away. A model that has it ignores it.
 */
public final class SlowFileSource implements OutsideInput {
  public static final String NAME = "slow";

  private final Path file;
  private final ChangingFile changes;
  private final KnownRows rows;
  private final FileHints hints;
  private final Set<String> loggedNotes = new HashSet<>();
  private final SlowLedger ledger;
  private final long startMillis;
  private final Clock clock;
  private final long openedNanos;
  private final Thread thread = new Thread(this::follow, "source-" + NAME);
  private Deque<SlowFile.Arrival> waiting = new ArrayDeque<>();
  private boolean hasLoaded;
  private long firstNewsMillis = Long.MAX_VALUE;
  private volatile InputStatus status = new InputStatus(NAME, null, "not read yet");
  private volatile boolean hasLooked;
  private volatile boolean isClosed;

  /** Readings that were known by the start go into the first slot, if they have not been given. */
  public SlowFileSource(
      Path file, KnownRows rows, FileHints hints, Path stateDir, long startMillis, Clock clock) {
    this.file = file;
    changes = new ChangingFile(file, clock);
    this.rows = rows;
    this.hints = hints;
    this.startMillis = startMillis;
    this.clock = clock;
    ledger = new SlowLedger(stateDir.resolve("slow-given.bin"));
    openedNanos = clock.monotonicNanos();
    thread.setDaemon(true);
  }

  public SlowFileSource start() {
    thread.start();
    return this;
  }

  private void follow() {
    while (!isClosed) {
      look();
      LockSupport.parkNanos(ChangingFile.STILL_FOR.toNanos());
    }
  }

  /** One turn of its thread. A file that cannot be used changes nothing but the status. */
  void look() {
    try {
      changes
          .readIfNew(() -> SlowFile.read(file, rows, hints, this::logOnce))
          .ifPresent(this::replace);
      hasLooked |= changes.isStill();
    } catch (InputException e) {
      fail(e);
    }
  }

  private void logOnce(String note) {
    if (loggedNotes.add(note)) {
      LoggerFactory.getLogger(SlowFileSource.class).warn("{}", note);
    }
  }

  private void fail(InputException e) {
    status = new InputStatus(NAME, e.getMessage(), status.summary());
    hasLooked = true;
  }

  private synchronized void replace(List<SlowFile.Arrival> arrivals) {
    long[] given;
    try {
      given = ledger.read();
    } catch (IOException e) {
      throw InputException.of(ledger.file(), "cannot read", e);
    }
    Predicate<SlowFile.Arrival> wasGiven =
        arrival -> Arrays.binarySearch(given, entryOf(arrival.reading())) >= 0;
    Set<SlowFile.Arrival> repeated =
        hasLoaded ? Set.of() : newestOfEachRow(arrivals.stream().filter(wasGiven));
    hasLoaded = true;
    waiting = new ArrayDeque<>();
    arrivals.stream().filter(wasGiven.negate().or(repeated::contains)).forEach(waiting::add);
    firstNewsMillis =
        waiting.stream()
            .mapToLong(SlowFile.Arrival::knownMillis)
            .filter(known -> known > startMillis)
            .findFirst()
            .orElse(Long.MAX_VALUE);
    status =
        new InputStatus(NAME, null, String.format(Locale.ROOT, "%,d readings", arrivals.size()));
  }

  private static Set<SlowFile.Arrival> newestOfEachRow(Stream<SlowFile.Arrival> arrivals) {
    Map<Integer, SlowFile.Arrival> newest = new HashMap<>();
    BinaryOperator<SlowFile.Arrival> later =
        BinaryOperator.maxBy(Comparator.comparingLong(each -> each.reading().endMillis()));
    arrivals.forEach(arrival -> newest.merge(arrival.reading().row(), arrival, later));
    return Set.copyOf(newest.values());
  }

  private long entryOf(SlowReading reading) {
    return SlowLedger.entryOf(rows.names().get(reading.row()), reading);
  }

  @Override
  public boolean isReady(long slotEndMillis) {
    return hasLooked || clock.monotonicNanos() - openedNanos > SourceFollower.PROMPT.toNanos();
  }

  @Override
  public synchronized boolean hasNews(long slotEndMillis) {
    return slotEndMillis >= firstNewsMillis;
  }

  @Override
  public synchronized Contribution take(long slotEndMillis) {
    List<SlowReading> due = new ArrayList<>();
    while (!waiting.isEmpty() && waiting.getFirst().knownMillis() <= slotEndMillis) {
      due.add(waiting.removeFirst().reading());
    }
    try {
      if (!due.isEmpty()) {
        ledger.append(due.stream().mapToLong(this::entryOf).toArray());
      }
    } catch (IOException e) {
      fail(InputException.of(ledger.file(), "cannot write", e));
    }
    return new Contribution(List.of(), List.of(), due);
  }

  @Override
  public InputStatus status() {
    return status;
  }

  @Override
  public List<RouterStatus> routers() {
    return List.of();
  }

  @Override
  public void close() {
    isClosed = true;
    LockSupport.unpark(thread);
  }
}
