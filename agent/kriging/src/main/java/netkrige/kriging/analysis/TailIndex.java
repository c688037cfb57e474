package netkrige.kriging.analysis;

import java.util.stream.DoubleStream;
import netkrige.kriging.stable.StableLaw;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * The index of the stable law that fits a series' short changes: 2 for Gaussian traffic, and lower
 * the more it is made of rare, huge bursts. It follows McCulloch's method, which matches the ratio
 * of the 90% range to the quartile range.
 */
public final class TailIndex {
  /** Below this, the stable regime describes the traffic better than the Gaussian one. */
  public static final double GAUSSIAN_FROM = 1.8;

  /** The least index that is told apart. */
  private static final double LEAST = 1.05;

  private TailIndex() {}

  /** NaN if the series is too short, or hardly changes. */
  public static double of(double[] series) {
    double[] sizes = DoubleStream.of(Spectrum.details(series)).map(Math::abs).sorted().toArray();
    if (sizes.length < 100 || sizes[sizes.length / 2] < 1e-3) {
      return Double.NaN;
    }
    double ratio = sizes[(int) (0.9 * sizes.length)] / sizes[sizes.length / 2];
    if (ratio <= ratioAt(2)) {
      return 2;
    }
    return ratio >= ratioAt(LEAST)
        ? LEAST
        : new BrentSolver(1e-3).solve(100, index -> ratioAt(index) - ratio, LEAST, 2);
  }

  private static double ratioAt(double tailIndex) {
    StableLaw law = new StableLaw(tailIndex, 0);
    return law.quantile(0.95) / law.quantile(0.75);
  }
}
