package netkrige.collector.source;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import netkrige.collector.outside.OutsideInput.InputStatus;
import netkrige.collector.outside.Patience;
import netkrige.collector.snmp.RouterStatus;
import netkrige.collector.source.RatesSource.SlotRates;
import netkrige.config.Config;
import netkrige.config.InfluxConfig;
import netkrige.config.InputException;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Makes a daemon's slots. Our own routers set the pace, and the outside inputs add to each slot.
 * Before the first of those come the slots of the inputs' history; with no routers of our own, all
 * slots are made that way. For the slot's thread, except where noted.
 */
public final class SlotMixer implements AutoCloseable {
  private static final Duration CHECK_EVERY = Duration.ofMillis(50);

  /** The file may be a report that is delivered daily. */
  private static final Duration SLOW_FILE_DELAY = Duration.ofDays(2);

  private final OutsideInputs inputs;
  private final Backfill backfill;
  private final EmptySlots emptySlots;
  private final Clock clock;
  private final Duration ownDelay;
  private final boolean polls;
  private final long slotMillis;
  private final boolean readsOutside;
  private final boolean waitsForTelegraf;

  /** The next of our own slots comes after this. */
  private long ownAfterMillis;

  private volatile @Nullable RatesSource own;
  private @Nullable SlotRates held;

  /** Whether all readings come from elsewhere, and how long after their time they may. */
  private boolean onlyReads;

  private Duration readingDelay = Duration.ZERO;
  private long doneMillis;
  private boolean isBackfilling = true;
  private boolean isWaiting;
  private boolean hasBegun;
  private volatile long lastSlotMillis;

  /**
   * Starts the inputs.
   *
   * @param own our own routers' rates; null if there are none
   * @param readsOutside false to leave the config's sources and files to another daemon
   * @throws InputException if a source's URL or CA file is unusable
   */
  public SlotMixer(
      Config config,
      @Nullable RatesSource own,
      boolean readsOutside,
      Instant lastStored,
      Clock clock) {
    this.own = own;
    this.clock = clock;
    this.readsOutside = readsOutside;
    slotMillis = config.interval().toMillis();
    backfill = new Backfill(config, lastStored, clock);
    polls = own instanceof PolledSource;
    InfluxConfig influxdb = config.storage().influxdb();
    ownDelay =
        own instanceof InfluxSource && influxdb != null
            ? influxdb.reading().delay()
            : Duration.ZERO;
    doneMillis = backfill.startMillis;
    // A tick may have passed since the poller was made.
    ownAfterMillis = polls ? backfill.endMillis - slotMillis : 0;
    waitsForTelegraf = own == null && SourcePlan.waitsForTelegraf(config);
    hasBegun = waitsForTelegraf && !backfill.isFirstStart;
    inputs = new OutsideInputs(clock);
    long downMillis = backfill.endMillis - backfill.startMillis;
    configure(config, !backfill.isFirstStart && downMillis > Patience.LENGTH.toMillis());
    emptySlots = new EmptySlots(config.interval(), readingDelay, lastStored, clock);
  }

  private void configure(Config config, boolean expectsBacklog) {
    if (readsOutside) {
      inputs.configure(config, doneMillis, expectsBacklog);
    }
    boolean hasRouters = !config.network().polledRouters().isEmpty();
    onlyReads = !polls || (!hasRouters && !inputs.isEmpty());
    boolean hasOnlySlowFile =
        !hasRouters && !inputs.isEmpty() && SourcePlan.allOf(config).isEmpty();
    readingDelay =
        hasOnlySlowFile ? SLOW_FILE_DELAY : Collections.max(List.of(ownDelay, longestWait()));
    if (own instanceof PolledSource && !inputs.isEmpty()) {
      own = new BackgroundSource(own);
    }
  }

  /** How long to wait before asking again. */
  public Duration pause() {
    if (emptySlots.hasReleased()) {
      return Duration.ZERO;
    }
    return isWaiting
        ? CHECK_EVERY
        : own == null || held != null || isBackfillDue() ? Duration.ZERO : own.pause();
  }

  /** The slot that is due now, if any. */
  public Optional<SlotRates> next() throws InterruptedException {
    if (!emptySlots.hasReleased()) {
      Optional<SlotRates> made = make();
      if (made.isPresent() && !onlyReads && !isBackfilling) {
        emptySlots.release(made.get());
      } else {
        made.ifPresent(slot -> emptySlots.add(slot, readingDelay));
      }
    }
    Optional<SlotRates> slot = Optional.ofNullable(emptySlots.poll());
    slot.ifPresent(each -> lastSlotMillis = each.end().toEpochMilli());
    return slot;
  }

  private Optional<SlotRates> make() throws InterruptedException {
    inputs.logChanges();
    isWaiting = false;
    if (own != null && held == null && !isBackfillDue()) {
      held = own.next().orElse(null);
      ownAfterMillis = held == null ? ownAfterMillis : held.end().toEpochMilli() - slotMillis;
    }
    while (isBackfillDue()) {
      long endMillis = doneMillis + slotMillis;
      if (!inputs.areReady(endMillis)) {
        isWaiting = true;
        return Optional.empty();
      }
      doneMillis = endMillis;
      hasBegun |=
          inputs.haveNews(endMillis)
              || (own == null && !waitsForTelegraf && endMillis > backfill.endMillis);
      if (hasBegun) {
        return Optional.of(mix(backfill.emptySlot(endMillis), isFollowedSoon(endMillis)));
      }
    }
    SlotRates slot = held;
    if (slot == null || !inputs.areReady(slot.end().toEpochMilli())) {
      isWaiting = slot != null || own == null;
      return Optional.empty();
    }
    held = null;
    isBackfilling = false;
    return Optional.of(mix(slot, slot.isMoreToCome()));
  }

  /** A slot that is not is shown as the present, which a slot of the history must not be. */
  private boolean isFollowedSoon(long endMillis) {
    return isBackfillDue()
        && (inputs.areReady(endMillis + slotMillis)
            || (!waitsForTelegraf && endMillis < backfill.endMillis));
  }

  private boolean isBackfillDue() {
    return own == null
        ? doneMillis + slotMillis <= clock.wallMillis()
        : isBackfilling && !inputs.isEmpty() && doneMillis + slotMillis <= ownAfterMillis;
  }

  private SlotRates mix(SlotRates slot, boolean isMoreToCome) {
    doneMillis = slot.end().toEpochMilli();
    return inputs.addTo(slot, isMoreToCome);
  }

  /**
   * For a stop: the polled slots that were held back, with what the inputs have for them by now.
   */
  public List<SlotRates> drain() throws InterruptedException {
    List<SlotRates> rest = new ArrayList<>();
    if (own instanceof BackgroundSource polled) {
      Stream.concat(Stream.ofNullable(held), polled.drain().stream())
          .forEach(slot -> rest.add(mix(slot, false)));
    }
    return rest;
  }

  /**
   * Changes nothing yet. The result takes a config that {@link SourcePlan#check} has passed.
   *
   * @throws InputException if it cannot be taken
   */
  public Runnable prepareFor(Config next) {
    if (own == null && !next.network().polledRouters().isEmpty()) {
      throw new InputException(
          "an estimator that began with no collectors needs a restart for them");
    }
    Runnable access =
        own instanceof InfluxSource collected
            ? collected.prepareAccess(Objects.requireNonNull(next.storage().influxdb()))
            : () -> {};
    return () -> {
      access.run();
      if (own != null) {
        own.reconfigure(next.network());
      }
      configure(next, false);
    };
  }

  /** Each router that readings are expected from. Thread-safe. */
  public List<RouterStatus> statuses() {
    RatesSource current = own;
    Map<String, RouterStatus> all = new LinkedHashMap<>();
    if (current != null) {
      current.statuses().forEach(status -> all.put(status.router(), status));
    }
    inputs.routers().forEach(status -> all.merge(status.router(), status, SlotMixer::withFiles));
    return List.copyOf(all.values());
  }

  /** Trouble with a polled router's files is only a warning. */
  private static RouterStatus withFiles(RouterStatus polled, RouterStatus files) {
    return polled.withProblems(
        polled.error(),
        Stream.concat(polled.warnings().stream(), Stream.ofNullable(files.error())).toList());
  }

  /** Thread-safe. */
  public List<InputStatus> inputStatuses() {
    return inputs.statuses();
  }

  /** Whether it has looked for readings at times that are yet to come, and must be opened anew. */
  public boolean isAheadOfClock() {
    return emptySlots.areAheadOfClock();
  }

  /** Why no slots come; null if they do. Thread-safe. */
  public @Nullable String problem() {
    String unreadable = readingProblem();
    return unreadable != null ? unreadable : emptySlots.problem();
  }

  private @Nullable String readingProblem() {
    RatesSource current = own;
    if (current != null) {
      return current.problem();
    }
    boolean isLate = !(lagSeconds() <= (double) (longestWait().toMillis() + 2 * slotMillis) / 1000);
    return waitsForTelegraf && isLate
        ? inputStatuses().stream()
            .map(InputStatus::problem)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null)
        : null;
  }

  /** The longest that a slot may wait for the outside inputs. Thread-safe. */
  public Duration longestWait() {
    return inputs.longestDelay();
  }

  /** The age of the last slot; NaN before the first. Thread-safe. */
  public double lagSeconds() {
    long last = lastSlotMillis;
    return last == 0 ? Double.NaN : (double) (clock.wallMillis() - last) / 1000;
  }

  @Override
  public void close() throws IOException {
    inputs.close();
    if (own != null) {
      own.close();
    }
  }
}
