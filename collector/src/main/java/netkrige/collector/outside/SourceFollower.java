package netkrige.collector.outside;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Reads a source into its routers' tracks, round by round: through its history as fast as the slots
 * use that up, and then as samples appear. One thread reads; any may look at the progress.
 */
final class SourceFollower {
  /** No answer may take longer, or the source counts as sluggish. Shorter slots allow less. */
  static final Duration PROMPT = Duration.ofSeconds(5);

  private static final long LEAST_PROMPT_MILLIS = 2000;
  private static final Duration RETRY = Duration.ofSeconds(2);
  private static final Duration EXPLAIN_EVERY = Duration.ofMinutes(5);

  /** After a longer outage, or a step of the clock, what is older than this is passed over. */
  private static final long MAX_BACKLOG_MILLIS = Duration.ofDays(2).toMillis();

  /**
   * How far the reading has come.
   *
   * @param isCurrent whether the last round succeeded, and reached the present
   * @param failure why the last round failed; null if it did not
   */
  record ReadProgress(long untilMillis, boolean isCurrent, @Nullable String failure) {}

  final List<RouterTrack> routers;
  private final CounterReader reader;
  private final Clock clock;
  private final ReadPlan plan;
  private final Duration pause;
  private final Duration livePrompt;
  private final long leadMillis;
  private volatile ReadProgress progress;
  private volatile long wantedMillis;
  private volatile @Nullable Long askingSinceNanos;
  private volatile Duration slowestAnswer = Duration.ZERO;
  private volatile boolean hasSamples;
  private volatile boolean isDown;
  private boolean hasJustAnswered;
  private volatile String absence = "";
  private long explainAtNanos;

  /** It reads at least {@code lead} beyond the slot that is wanted. */
  SourceFollower(
      CounterReader reader,
      List<ReadTarget> targets,
      long slotMillis,
      long startMillis,
      Duration lead,
      Clock clock) {
    this.reader = reader;
    this.clock = clock;
    TrackSettings settings = new TrackSettings(slotMillis, startMillis, reader.counterBits());
    routers = targets.stream().map(target -> new RouterTrack(target, settings)).toList();
    plan = new ReadPlan(slotMillis);
    pause = Duration.ofMillis(Math.max(200, Math.min(2000, slotMillis / 10)));
    livePrompt =
        Duration.ofMillis(Math.max(LEAST_PROMPT_MILLIS, Math.min(PROMPT.toMillis(), slotMillis)));
    leadMillis = lead.toMillis();
    progress = new ReadProgress(startMillis, false, null);
    wantedMillis = startMillis;
    explainAtNanos = clock.monotonicNanos();
  }

  /** Names the slot that is next to be dealt, and says whether that leaves room to read on. */
  boolean want(long slotEndMillis) {
    wantedMillis = slotEndMillis;
    ReadProgress last = progress;
    return !last.isCurrent() && last.failure() == null && hasRoom(last.untilMillis());
  }

  private boolean hasRoom(long readUntilMillis) {
    return readUntilMillis < wantedMillis + leadMillis + plan.windowMillis();
  }

  /** Reads one round, and returns how long to wait before the next. */
  Duration readRound() {
    long nowMillis = clock.wallMillis();
    long fromMillis = Math.max(progress.untilMillis(), wantedMillis - MAX_BACKLOG_MILLIS);
    boolean hasRoom = hasRoom(fromMillis);
    long untilMillis = Math.min(nowMillis, fromMillis + (hasRoom ? plan.windowMillis() : 0));
    long limitMillis = Math.min(fromMillis, wantedMillis) - reader.lateness().toMillis();
    try {
      List<ReadPlan.ReadBatch> batches = plan.batches(routers, limitMillis, untilMillis, nowMillis);
      long samples = readAll(batches, untilMillis, nowMillis);
      if (hasRoom) {
        plan.noteRound(samples);
      }
      boolean isCurrent = untilMillis == nowMillis;
      if (isCurrent) {
        explainIfNeeded();
      }
      hasJustAnswered = true;
      isDown = false;
      progress = new ReadProgress(untilMillis, isCurrent, null);
      return isCurrent || !hasRoom ? pause : Duration.ZERO;
    } catch (IOException e) {
      return fail(Objects.requireNonNullElse(e.getMessage(), e.toString()));
    } catch (RuntimeException e) {
      return fail("the answer is not of the expected form: " + e);
    } finally {
      askingSinceNanos = null;
    }
  }

  /** Returns the number of samples. */
  private long readAll(List<ReadPlan.ReadBatch> batches, long untilMillis, long nowMillis)
      throws IOException {
    long samples = 0;
    long slowestNanos = 0;
    for (ReadPlan.ReadBatch batch : batches) {
      samples += read(batch, untilMillis);
      slowestNanos = Math.max(slowestNanos, unanswered().toNanos());
      plan.noteAsked(batch, untilMillis, nowMillis);
    }
    if (!batches.isEmpty()) {
      slowestAnswer = Duration.ofNanos(slowestNanos);
    }
    if (samples > 0) {
      hasSamples = true;
    }
    return samples;
  }

  private long read(ReadPlan.ReadBatch batch, long untilMillis) throws IOException {
    askingSinceNanos = clock.monotonicNanos();
    List<ReadTarget> targets = batch.routers().stream().map(router -> router.target).toList();
    List<PortSeries> found = reader.read(targets, batch.afterMillis(), untilMillis);
    Map<String, List<PortSeries>> byKey =
        found.stream().collect(Collectors.groupingBy(series -> series.target().key()));
    for (RouterTrack router : batch.routers()) {
      router.add(byKey.getOrDefault(router.target.key(), List.of()), untilMillis);
    }
    return found.stream().mapToLong(series -> series.samples().size()).sum();
  }

  private void explainIfNeeded() {
    if (clock.monotonicNanos() - explainAtNanos >= 0
        && routers.stream().anyMatch(router -> !router.anyCounter(each -> each.lastMillis() > 0))) {
      askingSinceNanos = clock.monotonicNanos();
      explainAtNanos = clock.monotonicNanos() + EXPLAIN_EVERY.toNanos();
      try {
        absence = reader.explainAbsence();
      } catch (IOException e) {
        // A proxy may allow only the queries for samples, which must go on.
        absence = "no counters match, and what is there cannot be listed: " + e.getMessage();
      }
    }
  }

  private Duration fail(String cause) {
    plan.noteFailure();
    isDown = !hasJustAnswered;
    hasJustAnswered = false;
    progress = new ReadProgress(progress.untilMillis(), false, cause);
    return RETRY;
  }

  ReadProgress progress() {
    return progress;
  }

  /** Whether it fails, and not just once: a single failure may be a question that was too large. */
  boolean isDown() {
    return isDown;
  }

  boolean hasSamples() {
    return hasSamples;
  }

  /** How long an answer may take. Those about the past are larger. */
  Duration prompt() {
    return progress.isCurrent() ? livePrompt : PROMPT;
  }

  /** Whether an answer is overdue, or one was in the last round. */
  boolean isSluggish() {
    return unanswered().compareTo(prompt()) > 0 || slowestAnswer.compareTo(prompt()) > 0;
  }

  private Duration unanswered() {
    Long since = askingSinceNanos;
    return Duration.ofNanos(since == null ? 0 : clock.monotonicNanos() - since);
  }

  /** Why a router may have no counters; empty until the source has been read up to the present. */
  String absence() {
    return absence;
  }
}
