package netkrige.kriging.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import netkrige.kriging.ModelState;
import netkrige.kriging.cancel.Cancellation;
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
 * doubled, and at least every three hours. A fit for routes that are gone gives way to an urgent
 * one. Not thread-safe.
 */
final class Refits {
  private static final int KEPT_STATES = 3;
  private static final long MAX_AGE_SECONDS = 3 * 3_600;
  private static final int URGENT_BURST = 4;
  private static final long URGENT_SPACING_SECONDS = 60;

  /** After so many, fits run to their end until one has learned, or flapping would stop that. */
  private static final int MAX_CANCELLED_FITS = 2;

  /** So many fits in a row that end after their routes have gone are a problem to report. */
  private static final int LATE_FITS_TO_REPORT = 3;

  private record Kept(Fit fit, long bornSecond, Fitter fitter) {}

  /** A fit that was started. One that failed is done, and has no result. */
  private static final class Job {
    final RoutingState routes;
    final boolean learns;
    final Cancellation cancellation = new Cancellation();
    volatile @Nullable Kept result;
    volatile @Nullable RuntimeException failure;
    volatile boolean isDone;

    Job(RoutingState routes, boolean learns) {
      this.routes = routes;
      this.learns = learns;
    }

    boolean isStale(RoutingState present) {
      return !isDone && !routes.equals(present);
    }
  }

  private final Supplier<SlowLevels> slowLevels;
  private final Supplier<Suspects> suspects;
  private final Worker worker;
  private final long intervalSeconds;

  /** The least recently used first. */
  private final Map<RoutingState, Kept> kept = new LinkedHashMap<>(4, 0.75f, true);

  private Fitter fitter;
  private @Nullable Job job;
  private @Nullable String failure;
  private @Nullable Learning learning;
  private List<RetiredLinkModel> retired = List.of();
  private long urgentDebtSecond = Long.MIN_VALUE;
  private long retrySecond = Long.MIN_VALUE;
  private int cancelledFits;
  private int lateFits;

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
      cancelledFits = job.learns ? 0 : cancelledFits;
      lateFits += job.result == null ? 0 : 1;
      job = null;
    }
    Kept found = kept.get(routes);
    lateFits = found == null ? lateFits : 0;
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
    if (job != null && job.isStale(routes) && cancelledFits < MAX_CANCELLED_FITS) {
      cancelledFits++;
      job.cancellation.request();
      start(window, routes, second, kept.containsKey(routes), true);
    } else if (job == null
        && second >= retrySecond
        && urgentDebtSecond - second < URGENT_BURST * URGENT_SPACING_SECONDS) {
      urgentDebtSecond += URGENT_SPACING_SECONDS;
      start(window, routes, second, kept.containsKey(routes), true);
    }
  }

  void startIfDue(TrainingWindow window, RoutingState routes, long second) {
    Kept found = kept.get(routes);
    if (job == null && found != null && second >= retrySecond) {
      long waitSeconds =
          Math.max(
              3 * intervalSeconds,
              Math.min(MAX_AGE_SECONDS, found.fit().second() - found.bornSecond()));
      if (second - found.fit().second() >= waitSeconds || !found.fitter().equals(fitter)) {
        start(window, routes, found.bornSecond(), true, false);
      }
    }
  }

  /** Makes every kept fit due. */
  void replace(Fitter other) {
    fitter = other;
  }

  /** Cancels the fit that is under way, and starts no more. */
  void stop() {
    if (job != null) {
      job.cancellation.request();
      job = null;
    }
    retrySecond = Long.MAX_VALUE;
  }

  private void start(
      TrainingWindow window,
      RoutingState routes,
      long bornSecond,
      boolean relearns,
      boolean isUrgent) {
    List<Sample> samples = window.snapshot();
    SlowLevels slow = slowLevels.get();
    Suspects doubted = suspects.get();
    Fitter used = fitter;
    Learning previous = learning;
    List<RetiredLinkModel> known = retired;
    Job started = new Job(routes, relearns || previous == null);
    job = started;
    worker.start(
        () -> {
          try {
            started.result =
                started
                    .cancellation
                    .attempt(() -> used.fit(samples, slow, doubted, previous, known, relearns))
                    .map(fit -> new Kept(fit, bornSecond, used))
                    .orElse(null);
          } catch (RuntimeException e) {
            started.failure = e;
            throw e;
          } finally {
            started.isDone = true;
          }
        },
        isUrgent);
  }

  /** Why slots go without the fit that they should have; empty if all is well. */
  Optional<String> problem() {
    if (failure != null) {
      return Optional.of(
          "its last fit failed with "
              + failure
              + "; estimates rest on the fit before, if there was one; the log has the details");
    }
    return lateFits < LATE_FITS_TO_REPORT
        ? Optional.empty()
        : Optional.of(
            "the routes change faster than they can be fitted; estimates rest on a fit for earlier routes, if there was one; look for flapping links");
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
