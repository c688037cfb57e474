package netkrige.kriging.anomaly;

import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.history.ErrorRecord;
import netkrige.network.Estimates;
import org.hipparchus.special.Erf;

/**
 * How large one row's residuals are, in logarithms: their mean size, and a record of them in units
 * of it. Inside the band a p-value is the record's own share; outside it is {@code 0.05
 * reach^slope}, where reach is the residual over the band's end, and the slope is read from the
 * record's tail. Not thread-safe.
 */
final class Noise {
  private static final double OUTSIDE_SHARE = 0.025;

  /** With fewer residuals than this, the model's size is the least that is believed. */
  private static final int LEAST_FOR_SIZE = 16;

  /** With fewer than this, a normal distribution stands in for the record. */
  private static final int LEAST_FOR_RECORD = 48;

  /** For a row that never moves. */
  private static final double LEAST_SIZE = 1e-7;

  private static final double NORMAL_SIZE_PER_DEVIATION = Math.sqrt(2 / Math.PI);
  private static final double NORMAL_END = Estimates.Z95 / NORMAL_SIZE_PER_DEVIATION;

  private final long intervalSeconds;
  private final double usualRate;
  private final double recentRate;
  private final ErrorRecord record;
  private long count;
  private double usualSize;
  private double recentSize;

  /** From before the row's run, so that a fault does not hide itself. */
  private double heldSize;

  private double size = 1;

  Noise(long intervalSeconds) {
    this.intervalSeconds = intervalSeconds;
    usualRate = 1 - Math.pow(0.5, intervalSeconds / Tuning.USUAL_SIZE_HALF_LIFE_SECONDS);
    recentRate = 1 - Math.pow(0.5, intervalSeconds / Tuning.RECENT_SIZE_HALF_LIFE_SECONDS);
    record = new ErrorRecord(Tuning.RECORD_HALF_LIFE_SECONDS / intervalSeconds, OUTSIDE_SHARE);
  }

  /** Sets the slot's size. Under other routes than the usual, the past may promise too much. */
  void begin(double modelDeviation, boolean isFamiliar, boolean isInRun) {
    if (!isInRun) {
      heldSize =
          Math.pow(usualSize, 1 - Tuning.RECENT_SIZE_POWER)
              * Math.pow(recentSize, Tuning.RECENT_SIZE_POWER);
    }
    double modelSize = hasSize() && isFamiliar ? 0 : NORMAL_SIZE_PER_DEVIATION * modelDeviation;
    size = Math.max(LEAST_SIZE, Math.max(heldSize, modelSize));
  }

  /** The mean absolute residual to expect in this slot. */
  double size() {
    return size;
  }

  boolean hasSize() {
    return count >= LEAST_FOR_SIZE;
  }

  boolean hasRecord() {
    return record.count() >= LEAST_FOR_RECORD;
  }

  /** The band of residuals. */
  double lower() {
    return size * (hasRecord() ? record.lower() : -NORMAL_END);
  }

  double upper() {
    return size * (hasRecord() ? record.upper() : NORMAL_END);
  }

  /** The residual over the band's end on its side, so a link that often bursts needs more. */
  double surprise(double residual) {
    // A link that is idle nearly always has a band of nothing, but its bursts show in the size.
    return Math.abs(residual) / Math.max(size, residual < 0 ? -lower() : upper());
  }

  /** Two-sided. Outside the band it follows a power law, since few residuals lie out there. */
  double pValue(double residual) {
    double end = residual < 0 ? lower() : upper();
    double reach = residual / end;
    if (!hasRecord()) {
      return Erf.erfc(reach * Estimates.Z95 / Math.sqrt(2));
    }
    if (reach <= 1) {
      double below = record.shareBelow(residual / size);
      return Math.max(2 * OUTSIDE_SHARE, 2 * Math.min(below, 1 - below));
    }
    double below = record.shareBelow(Tuning.TAIL_REACH * end / size);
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

  void remember(double residual) {
    if (hasSize()) {
      record.add(residual / size);
    }
    count++;
    usualSize += Math.max(usualRate, 1.0 / count) * (Math.abs(residual) - usualSize);
    recentSize += Math.max(recentRate, 1.0 / count) * (Math.abs(residual) - recentSize);
  }

  void save(ModelState state, int row) {
    if (count > 0) {
      state.put(sizeKey(state, row), (double) count, usualSize, recentSize, heldSize);
      record.save(state, recordKey(state, row));
    }
  }

  void restore(ModelState state, int row) {
    record.restore(state, recordKey(state, row));
    state.read(
        sizeKey(state, row),
        4,
        saved -> {
          count = (long) saved.nextDouble();
          usualSize = saved.nextDouble();
          recentSize = saved.nextDouble();
          heldSize = saved.nextDouble();
        });
  }

  private String sizeKey(ModelState state, int row) {
    return state.key("noise." + intervalSeconds, row);
  }

  private String recordKey(ModelState state, int row) {
    return state.key("noise.record." + intervalSeconds, row);
  }
}
