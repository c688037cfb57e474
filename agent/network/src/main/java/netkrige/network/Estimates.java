package netkrige.network;

import java.time.Instant;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One slot's answer, by row of the topology. NaN stands for no answer.
 *
 * <p>For a measured row, {@code bps} is the reading, and the rest is what the other rows predict of
 * it. For any other row {@code bps} equals {@code expected}. The band holds 95%. Only an estimate
 * has evidence.
 */
public record Estimates(
    Instant time,
    Kind[] kind,
    double[] bps,
    double[] lower,
    double[] upper,
    double[] expected,
    double[] pValue,
    @Nullable Evidence[] evidence) {
  /** Half the width of a normal 95% band, in standard deviations. */
  public static final double Z95 = 1.96;

  /** The readings with their kinds, and nothing estimated yet. */
  public static Estimates of(Readings readings, BitSet usuallyMeasured) {
    double[] bps = readings.bps().clone();
    Kind[] kind = new Kind[bps.length];
    for (int row = 0; row < bps.length; row++) {
      Kind estimate = usuallyMeasured.get(row) ? Kind.FILLED : Kind.VIRTUAL;
      kind[row] = Double.isNaN(bps[row]) ? estimate : Kind.MEASURED;
    }
    Instant time = readings.time();
    Supplier<double[]> none = () -> Readings.blank(time, bps.length).bps();
    return new Estimates(
        time, kind, bps, none.get(), none.get(), none.get(), none.get(), new Evidence[bps.length]);
  }

  /** Records what a row's estimate rests on, unless it is measured. For estimators only. */
  public void restOn(int row, Evidence basis) {
    evidence[row] = kind[row] == Kind.MEASURED ? null : basis;
  }

  /** Sets what is predicted of a row, kept between zero and {@code maxBps}. For estimators only. */
  public void predict(
      int row, double expectedBps, double lowerBps, double upperBps, double maxBps) {
    Forecast kept = Forecast.within(expectedBps, lowerBps, upperBps, maxBps);
    expected[row] = kept.bps();
    lower[row] = kept.lower();
    upper[row] = kept.upper();
    if (kind[row] != Kind.MEASURED) {
      bps[row] = expected[row];
    }
  }
}
