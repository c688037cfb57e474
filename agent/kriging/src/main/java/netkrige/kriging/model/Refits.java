package netkrige.kriging.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import netkrige.kriging.ModelState;
import netkrige.kriging.findings.Suspects;
import netkrige.kriging.history.RetiredLinkModel;
import netkrige.kriging.history.Sample;
import netkrige.kriging.history.TrainingWindow;
import netkrige.kriging.slow.SlowLevels;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Decides when to fit, and keeps the fits of the last few states of the routes, so that a flapping
 * link only switches between two. A new state, or a new measured row, is fitted at once, up to a
 * few times in a row and then once a minute. After that, fits follow each time the state's age has
 * doubled, and at least every three hours. Not thread-safe.
 */
final class Refits {
  private static final int KEPT_STATES = 3;
  private static final long MAX_AGE_SECONDS = 3 * 3_600;
  private static final int URGENT_BURST = 4;
  private static final long URGENT_SPACING_SECONDS = 60;

  private record Kept(Fit fit, long bornSecond) {}

  /** A fit that was started. One that failed is done, and has no result. */
  private static final class Job {
    volatile @Nullable Kept result;
    volatile @Nullable RuntimeException failure;
    volatile boolean isDone;
  }

  private final Fitter fitter;
  private final Supplier<SlowLevels> slowLevels;
  private final Supplier<Suspects> suspects;
  private final Worker worker;
  private final long intervalSeconds;

  /** The least recently used first. */
  private final Map<RoutingState, Kept> kept = new LinkedHashMap<>(4, 0.75f, true);

  private @Nullable Job job;
  private @Nullable String failure;
  private @Nullable Learning learning;
  private List<RetiredLinkModel> retired = List.of();
  private long urgentDebtSecond = Long.MIN_VALUE;
  private long retrySecond = Long.MIN_VALUE;

  Refits(
      Fitter fitter,
      Supplier<SlowLevels> slowLevels,
      Supplier<Suspects> suspects,
      Worker worker,
      long intervalSeconds) {
    this.slowLevels = slowLevels;
    this.suspects = suspects;
    this.fitter = fitter;
    this.worker = worker;
    this.intervalSeconds = intervalSeconds;
  }

  /** The fit for these routes, after taking in a finished job; null if there is none yet. */
  @Nullable Fit fitFor(RoutingState routes, long second) {
    if (job != null && job.isDone) {
      Optional.ofNullable(job.result)
          .ifPresentOrElse(this::adopt, () -> retrySecond = second + 10 * URGENT_SPACING_SECONDS);
      failure =
          job.result != null ? null : Objects.toString(job.failure, "an error that the log names");
      job = null;
    }
    Kept found = kept.get(routes);
    return found == null ? null : found.fit();
  }

  void adoptAll(Refits other) {
    other.kept.values().forEach(this::adopt);
  }

  private void adopt(Kept finished) {
    kept.put(finished.fit().routes(), finished);
    learning = finished.fit().learning();
    retired = learning.retired();
    if (kept.size() > KEPT_STATES) {
      kept.remove(kept.keySet().iterator().next());
    }
  }

  /** Starts a fit for what is new in the window's newest slot, unless that would be a storm. */
  void startUrgent(TrainingWindow window, RoutingState routes, long second) {
    urgentDebtSecond = Math.max(urgentDebtSecond, second);
    if (job == null
        && second >= retrySecond
        && urgentDebtSecond - second < URGENT_BURST * URGENT_SPACING_SECONDS) {
      urgentDebtSecond += URGENT_SPACING_SECONDS;
      start(window, second, kept.containsKey(routes), true);
    }
  }

  void startIfDue(TrainingWindow window, RoutingState routes, long second) {
    Kept found = kept.get(routes);
    if (job == null && found != null && second >= retrySecond) {
      long waitSeconds =
          Math.max(
              3 * intervalSeconds,
              Math.min(MAX_AGE_SECONDS, found.fit().second() - found.bornSecond()));
      if (second - found.fit().second() >= waitSeconds) {
        start(window, found.bornSecond(), true, false);
      }
    }
  }

  private void start(TrainingWindow window, long bornSecond, boolean relearns, boolean isUrgent) {
    List<Sample> samples = window.snapshot();
    SlowLevels slow = slowLevels.get();
    Suspects doubted = suspects.get();
    Learning previous = learning;
    List<RetiredLinkModel> known = retired;
    Job started = new Job();
    worker.start(
        () -> {
          try {
            started.result =
                new Kept(fitter.fit(samples, slow, doubted, previous, known, relearns), bornSecond);
          } catch (RuntimeException e) {
            started.failure = e;
            throw e;
          } finally {
            started.isDone = true;
          }
        },
        isUrgent);
    job = started;
  }

  /** Why the last fit failed; empty if it did not. */
  Optional<String> failure() {
    return Optional.ofNullable(failure);
  }

  @Nullable Learning learning() {
    return learning;
  }

  void save(ModelState state, Topology topology) {
    RetiredLinkModel.save(state, retired, topology);
  }

  void restore(ModelState state, Topology topology) {
    retired = RetiredLinkModel.restore(state, topology);
  }
}
