package netkrige.kriging.anomaly;

import java.time.Instant;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.history.ErrorRecord;
import netkrige.network.Estimates;
import netkrige.network.Event;
import org.hipparchus.special.Erf;

/**
 * One measured row's level, its record of residuals, and its run of odd slots. Inside the band a
 * p-value is the record's own share; outside it is {@code 0.05 reach^slope}, where reach is the
 * residual over the band's end, and the slope is read from the record's tail. Not thread-safe.
 */
final class LinkAnomalyState {
  private static final double OUTSIDE_SHARE = 0.025;

  /** With fewer residuals than this, the model's normal band stands in for the record. */
  private static final int LEAST_RECORD = 64;

  /** The slot of a change is part old and part new, so a new level is set again for a few slots. */
  private static final int SETTLING_SLOTS = 3;

  private static final long STALE_SECONDS = 1_800;

  private static final int SAVED_NUMBERS = 10;

  private final String link;
  private final ErrorRecord record;
  private final long intervalSeconds;
  private final double levelRate;
  private double levelBps;
  private long levelSlots;
  private long levelSecond;

  // The run of odd slots, all on the side of its sign.
  private int runSlots;
  private double runSign;
  private long runStartSecond;
  private long runEndSecond;
  private double seenSumBps;
  private double expectedSumBps;
  private boolean isOpen;

  private double unitBps = 1;
  private double lowerBps;
  private double upperBps;
  private boolean usesRecord;

  LinkAnomalyState(String link, long intervalSeconds) {
    this.link = link;
    this.intervalSeconds = intervalSeconds;
    record = new ErrorRecord(Tuning.RECORD_HALF_LIFE_SECONDS / intervalSeconds, OUTSIDE_SHARE);
    levelRate = 1 - Math.pow(0.5, intervalSeconds / Tuning.LEVEL_HALF_LIFE_SECONDS);
  }

  /** Whether the level is too new or too old to go by. */
  boolean needsLevel(long second) {
    if (second - levelSecond > STALE_SECONDS + SETTLING_SLOTS * intervalSeconds) {
      forgetLevel();
    }
    return levelSlots < SETTLING_SLOTS;
  }

  double levelBps() {
    return levelBps;
  }

  void setLevel(double bps) {
    levelBps = bps;
  }

  /** Sets the slot's band. */
  void begin(double modelVariance, double floorBps, boolean isFamiliar) {
    // Residuals grow with the root of the level; the constant only centres them in the record.
    unitBps = Math.sqrt(1e6 * (Math.max(0, levelBps) + floorBps));
    usesRecord = record.count() >= LEAST_RECORD;
    double normalBps = usesRecord && isFamiliar ? 0 : Estimates.Z95 * Math.sqrt(modelVariance);
    lowerBps = Math.min(-normalBps, usesRecord ? record.lower() * unitBps : 0);
    upperBps = Math.max(normalBps, usesRecord ? record.upper() * unitBps : 0);
  }

  /** The band of residuals. */
  double lowerBps() {
    return lowerBps;
  }

  double upperBps() {
    return upperBps;
  }

  /** Whether there is enough of a record to raise an event. */
  boolean isReady() {
    return usesRecord && hasLevel();
  }

  /** The residual over the band's end on its side: above one outside the band. */
  double reach(double residualBps) {
    return residualBps / (residualBps < 0 ? lowerBps : upperBps);
  }

  /** Two-sided. Outside the band it follows a power law, since few residuals lie out there. */
  double pValue(double residualBps) {
    double reach = reach(residualBps);
    if (!usesRecord) {
      return Erf.erfc(reach * Estimates.Z95 / Math.sqrt(2));
    }
    double end = residualBps < 0 ? record.lower() : record.upper();
    if (reach <= 1) {
      double below = record.shareBelow(reach * end);
      return Math.max(2 * OUTSIDE_SHARE, 2 * Math.min(below, 1 - below));
    }
    double below = record.shareBelow(Tuning.TAIL_REACH * end);
    double assumed = Tuning.ASSUMED_TAIL_RESIDUALS;
    double keptShare =
        (Math.min(below, 1 - below) * record.count() + assumed * Tuning.HEAVIEST_TAIL)
            / (OUTSIDE_SHARE * record.count() + assumed);
    return 2
        * OUTSIDE_SHARE
        * Math.pow(
            reach,
            Math.log(Math.min(Tuning.HEAVIEST_TAIL, keptShare)) / Math.log(Tuning.TAIL_REACH));
  }

  boolean hasLevel() {
    return levelSlots >= SETTLING_SLOTS;
  }

  void remember(double residualBps) {
    record.add(residualBps / unitBps);
  }

  /** A young level comes from one slot, whose chance error the next residuals average out. */
  void followLevel(long second, double bps, double residualBps) {
    levelBps +=
        levelRate * (bps - levelBps) + Math.max(0, 1.0 / ++levelSlots - levelRate) * residualBps;
    levelSecond = second;
  }

  /** Takes the run's mean difference into the level, as the new normal. */
  void acceptRun() {
    levelBps += (seenSumBps - expectedSumBps) / runSlots;
  }

  void forgetLevel() {
    levelSlots = 0;
  }

  /** Adds an odd slot to the run, which starts again if the side has changed. */
  void extendRun(long second, double bps, double residualBps) {
    if (!continuesRun(residualBps)) {
      endRun();
      runSign = Math.signum(residualBps);
      runStartSecond = second;
    }
    runSlots++;
    runEndSecond = second;
    seenSumBps += bps;
    expectedSumBps += Math.max(0, bps - residualBps);
  }

  boolean continuesRun(double residualBps) {
    return runSign * residualBps > 0;
  }

  void endRun() {
    runSlots = 0;
    runSign = 0;
    seenSumBps = 0;
    expectedSumBps = 0;
    isOpen = false;
  }

  int runSlots() {
    return runSlots;
  }

  Instant runEnd() {
    return Instant.ofEpochSecond(runEndSecond);
  }

  boolean isOpen() {
    return isOpen;
  }

  void open() {
    isOpen = true;
  }

  Event event() {
    return new Event(
        runSign > 0 ? Event.Type.SURGE : Event.Type.DROP,
        link,
        Instant.ofEpochSecond(runStartSecond),
        null,
        expectedSumBps / runSlots,
        seenSumBps / runSlots);
  }

  void save(ModelState state, int row) {
    if (record.count() > 0) {
      state.put(
          state.key("watch." + intervalSeconds, row),
          levelBps,
          (double) levelSlots,
          (double) levelSecond,
          runSlots,
          runSign,
          (double) runStartSecond,
          (double) runEndSecond,
          seenSumBps,
          expectedSumBps,
          isOpen ? 1 : 0);
      record.save(state, state.key("watch.record." + intervalSeconds, row));
    }
  }

  void restore(ModelState state, int row) {
    state.read(
        state.key("watch." + intervalSeconds, row),
        SAVED_NUMBERS,
        saved -> {
          levelBps = saved.nextDouble();
          levelSlots = (long) saved.nextDouble();
          levelSecond = (long) saved.nextDouble();
          runSlots = (int) saved.nextDouble();
          runSign = saved.nextDouble();
          runStartSecond = (long) saved.nextDouble();
          runEndSecond = (long) saved.nextDouble();
          seenSumBps = saved.nextDouble();
          expectedSumBps = saved.nextDouble();
          isOpen = saved.nextDouble() > 0;
        });
    record.restore(state, state.key("watch.record." + intervalSeconds, row));
  }
}
