package netkrige.kriging.findings;

import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.flows.LevelTest;
import org.jspecify.annotations.Nullable;

/**
 * Follows two rates that should agree. A run goes on while their smoothed misfit stays beyond half
 * the limit on one side. It stands once its mean is beyond the whole limit and it has lasted, or
 * has held since the first reading. Not thread-safe.
 */
final class Dispute {
  /**
   * What counts as a disagreement.
   *
   * @param offsetBps added to both rates
   * @param evidenceSeconds the least time, even for a run that has held since the first reading
   * @param lastingSeconds the time for any other run
   * @param earlyFactor what multiplies the limit while a run is short
   */
  record Rule(
      double offsetBps,
      double limit,
      double evidenceSeconds,
      double lastingSeconds,
      double earlyFactor) {}

  /** The rates are smoothed over this share of the time that a run must last. */
  private static final double SMOOTHING_SHARE = 1 / 12.0;

  /** A run ends once it has had no rates for this long. */
  private static final long MAX_IDLE_SECONDS = 3_600;

  private static final int SAVED_NUMBERS = 5;

  private final long intervalSeconds;
  private @Nullable Rule lastRule;
  private double seenBps;
  private double expectedBps;
  private double smoothedSeconds;
  private double watchedSeconds;
  private double idleSeconds;
  private double runSeconds;
  private long runStartSecond;
  private double meanMisfit;
  private boolean stands;

  Dispute(long intervalSeconds) {
    this.intervalSeconds = intervalSeconds;
  }

  /** Takes one slot's rates. */
  void observe(long second, double slotSeenBps, double slotExpectedBps, Rule rule) {
    double lastingSeconds = Math.max(rule.evidenceSeconds(), rule.lastingSeconds());
    lastRule = rule;
    idleSeconds = 0;
    smoothedSeconds += intervalSeconds;
    watchedSeconds += intervalSeconds;
    double memorySeconds =
        Math.max(
            rule.evidenceSeconds() / 5,
            SMOOTHING_SHARE * Math.min(smoothedSeconds, lastingSeconds));
    double rate = intervalSeconds / Math.min(smoothedSeconds, memorySeconds);
    seenBps += rate * (slotSeenBps - seenBps);
    expectedBps += rate * (slotExpectedBps - expectedBps);

    double misfit = LevelTest.misfit(seenBps, expectedBps, rule.offsetBps());
    if (Math.abs(misfit) < rule.limit() / 2 || misfit * meanMisfit < 0) {
      endRun();
      return;
    }
    runStartSecond = runSeconds == 0 ? second : runStartSecond;
    runSeconds += intervalSeconds;
    meanMisfit += (misfit - meanMisfit) * intervalSeconds / runSeconds;
    boolean hasLasted =
        runSeconds
            >= Math.max(rule.evidenceSeconds(), Math.min(lastingSeconds, 0.9 * watchedSeconds));
    double early = Math.max(0, 1 - runSeconds / Tuning.EARLY_MISFIT_SECONDS);
    stands |=
        hasLasted && Math.abs(meanMisfit) > rule.limit() * Math.pow(rule.earlyFactor(), early);
  }

  /** Takes a slot in which there is nothing to compare, and so nothing disagrees. */
  void agree() {
    watchedSeconds += intervalSeconds;
    smoothedSeconds = 0;
    endRun();
  }

  /** Takes a slot that lacks a reading. */
  void skip() {
    idleSeconds += intervalSeconds;
    if (idleSeconds > MAX_IDLE_SECONDS) {
      smoothedSeconds = 0;
      endRun();
    }
  }

  private void endRun() {
    runSeconds = 0;
    meanMisfit = 0;
    stands = false;
  }

  boolean stands() {
    return stands;
  }

  /** One that was saved may stand before it has rates to show. */
  boolean hasRates() {
    return smoothedSeconds > 0;
  }

  /** The last one; null before any rates. */
  @Nullable Rule rule() {
    return lastRule;
  }

  double seenBps() {
    return seenBps;
  }

  double expectedBps() {
    return expectedBps;
  }

  /** How much more is seen than expected; zero without rates. */
  double misfitBps() {
    return hasRates() ? seenBps - expectedBps : 0;
  }

  /** When the last run began. */
  long startSecond() {
    return runStartSecond;
  }

  /** The rates are not saved, so that a mended config shows at once. */
  void save(ModelState state, String key) {
    if (watchedSeconds > 0) {
      state.put(
          key, watchedSeconds, runSeconds, (double) runStartSecond, meanMisfit, stands ? 1 : 0);
    }
  }

  void restore(ModelState state, String key) {
    state.read(
        key,
        SAVED_NUMBERS,
        saved -> {
          watchedSeconds = saved.nextDouble();
          runSeconds = saved.nextDouble();
          runStartSecond = (long) saved.nextDouble();
          meanMisfit = saved.nextDouble();
          stands = saved.nextDouble() > 0;
        });
  }
}
