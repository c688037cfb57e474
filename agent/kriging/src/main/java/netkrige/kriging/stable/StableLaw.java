package netkrige.kriging.stable;

import java.util.random.RandomGenerator;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.special.Gamma;

/**
 * The stable distribution of unit scale and zero mean, for a tail index above 1. At index 2 it is
 * normal with variance 2. Its distribution function is the Gil-Pelaez integral
 *
 * <pre>
 *   F(x) = 1/2 + 1/pi * integral of exp(-t^a) sin(x t - skew tan(pi a / 2) t^a) / t
 * </pre>
 *
 * by the midpoint rule, good to 1e-4, and the power law of its tails beyond 30. Immutable.
 */
public final class StableLaw {
  private static final int NODES = 600;
  private static final double TAIL_START = 30;

  private final double tailIndex;
  private final double skew;
  private final double step;
  private final double[] amplitude = new double[NODES];
  private final double[] phase = new double[NODES];

  public StableLaw(double tailIndex, double skew) {
    this.tailIndex = tailIndex;
    this.skew = skew;
    step = Math.pow(12, 1 / tailIndex) / NODES;
    for (int i = 0; i < NODES; i++) {
      double power = Math.pow((i + 0.5) * step, tailIndex);
      amplitude[i] = Math.exp(-power) / ((i + 0.5) * Math.PI);
      phase[i] = skew * Math.tan(Math.PI * tailIndex / 2) * power;
    }
  }

  public double shareBelow(double x) {
    if (Math.abs(x) > TAIL_START) {
      double tail =
          (1 + skew * Math.signum(x))
              * Math.sin(Math.PI * tailIndex / 2)
              * Gamma.gamma(tailIndex)
              / Math.PI
              * Math.pow(Math.abs(x), -tailIndex);
      return x < 0 ? tail : 1 - tail;
    }
    double share = 0.5;
    for (int i = 0; i < NODES; i++) {
      share += amplitude[i] * Math.sin(x * (i + 0.5) * step - phase[i]);
    }
    return Math.max(0, Math.min(1, share));
  }

  /** For a share from 0.02 to 0.98. */
  public double quantile(double share) {
    return new BrentSolver(1e-5).solve(200, x -> shareBelow(x) - share, -100, 100);
  }

  /** One draw with all its skew to the right, by the method of Chambers, Mallows and Stuck. */
  public static double drawSkewed(double tailIndex, RandomGenerator random) {
    double angle = Math.PI * (random.nextDouble() - 0.5);
    double slant = Math.tan(Math.PI * tailIndex / 2);
    double turned = tailIndex * angle + Math.atan(slant);
    return Math.pow(1 + slant * slant, 0.5 / tailIndex)
        * Math.sin(turned)
        / Math.pow(Math.cos(angle), 1 / tailIndex)
        * Math.pow(Math.cos(angle - turned) / random.nextExponential(), 1 / tailIndex - 1);
  }
}
