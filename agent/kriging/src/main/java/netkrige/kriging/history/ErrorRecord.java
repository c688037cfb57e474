package netkrige.kriging.history;

import netkrige.kriging.ModelState;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of one series' recent errors, in constant memory: a histogram with four bins to
 * each doubling on either side of zero, whose counts fade. Errors should be scaled to between 2^-12
 * and 2^12; those beyond count as the ends. Not thread-safe.
 */
public final class ErrorRecord {
  private static final int BINS_PER_DOUBLING = 4;
  private static final int BINS_A_SIDE = 24 * BINS_PER_DOUBLING;
  private static final double LEAST = 0x1p-12;
  private static final double BINS_PER_LOG = BINS_PER_DOUBLING / Math.log(2);
  private static final int BINS_PER_SUM = 16;
  private static final int ERRORS_PER_REFRESH = 2 * Long.BYTES;

  /** Ascending by error: the negative side, then the positive. */
  private final float[] counts = new float[2 * BINS_A_SIDE];

  private final float fade;
  private final double outsideShare;
  private int errorsSinceRefresh;

  // The bins of the errors since the refresh, a byte each. A large network has too many records for
  // the processor's cache, and this way most slots leave the counts untouched.
  private long newestBins;
  private long olderBins;

  /** Of the counts, worked out when first asked for, since few forecasts are ever read. */
  private @Nullable CountSummary summary;

  /** {@code countsBefore} holds the sum of the counts before every {@link #BINS_PER_SUM}-th bin. */
  private record CountSummary(double[] countsBefore, double total, double lower, double upper) {}

  /** The band leaves out {@code outsideShare} of the errors on each side. */
  public ErrorRecord(double halfLifeErrors, double outsideShare) {
    fade = (float) Math.pow(0.5, ERRORS_PER_REFRESH / halfLifeErrors);
    this.outsideShare = outsideShare;
  }

  public void add(double error) {
    olderBins = olderBins << Byte.SIZE | newestBins >>> (Long.SIZE - Byte.SIZE);
    newestBins = newestBins << Byte.SIZE | (int) position(error);
    if (++errorsSinceRefresh == ERRORS_PER_REFRESH) {
      addRecentTo(counts);
      for (int bin = 0; bin < counts.length; bin++) {
        // Tiny floats are slow to multiply, so counts run out at zero. A branch would not
        // vectorise.
        float faded = counts[bin] * fade - 1e-9f;
        counts[bin] = 0.5f * (faded + Math.abs(faded));
      }
      refresh();
    }
  }

  private int recentBin(int age) {
    return (int) ((age < Long.BYTES ? newestBins : olderBins) >>> (age % Long.BYTES * Byte.SIZE))
        & 0xFF;
  }

  private float[] addRecentTo(float[] histogram) {
    for (int age = 0; age < errorsSinceRefresh; age++) {
      histogram[recentBin(age)]++;
    }
    return histogram;
  }

  private void refresh() {
    errorsSinceRefresh = 0;
    summary = null;
  }

  private CountSummary summary() {
    if (summary == null) {
      double[] countsBefore = new double[counts.length / BINS_PER_SUM];
      double total = 0;
      for (int sum = 0; sum < countsBefore.length; sum++) {
        countsBefore[sum] = total;
        total += countsBetween(sum * BINS_PER_SUM, (sum + 1) * BINS_PER_SUM);
      }
      // A new error falls beyond the k-th of n with a chance of k / (n + 1).
      double outside = Math.max(0.01, outsideShare * (total + 1) - 0.5);
      summary =
          total == 0
              ? new CountSummary(countsBefore, 0, 0, 0)
              : new CountSummary(
                  countsBefore,
                  total,
                  Math.min(-LEAST, errorWithCountBelow(outside)),
                  Math.max(LEAST, errorWithCountBelow(total - outside)));
    }
    return summary;
  }

  private double countsBetween(int firstBin, int endBin) {
    double sum = 0;
    for (int bin = firstBin; bin < endBin; bin++) {
      sum += counts[bin];
    }
    return sum;
  }

  /** The number of errors, faded. The band is known from 16 on. */
  public double count() {
    return summary().total() + errorsSinceRefresh;
  }

  /** The band's lower end, below zero. */
  public double lower() {
    return summary().lower();
  }

  /** The band's upper end, above zero. */
  public double upper() {
    return summary().upper();
  }

  public double shareBelow(double error) {
    double position = position(error);
    int bin = (int) position;
    double below =
        summary().countsBefore()[bin / BINS_PER_SUM]
            + countsBetween(bin - bin % BINS_PER_SUM, bin)
            + counts[bin] * (position - bin);
    for (int age = 0; age < errorsSinceRefresh; age++) {
      below += Math.max(0, Math.min(1, position - recentBin(age)));
    }
    return Math.min(1, below / count());
  }

  private double errorWithCountBelow(double count) {
    int bin = 0;
    double left = count;
    while (bin < counts.length - 1 && left >= counts[bin]) {
      left -= counts[bin++];
    }
    double fromZero = bin + (counts[bin] > 0 ? left / counts[bin] : 0) - BINS_A_SIDE;
    return Math.copySign(LEAST * Math.exp(Math.abs(fromZero) / BINS_PER_LOG), fromZero);
  }

  private static double position(double error) {
    double fromZero = BINS_PER_LOG * Math.log(Math.max(1, Math.abs(error) / LEAST));
    return BINS_A_SIDE + Math.copySign(Math.min(fromZero, BINS_A_SIDE - 1e-6), error);
  }

  public void save(ModelState state, String key) {
    state.putFloats(key, addRecentTo(counts.clone()));
  }

  public void restore(ModelState state, String key) {
    if (state.readFloats(key, counts)) {
      refresh();
    }
  }
}
