package netkrige.kriging.synthetic;

import java.util.function.Function;
import java.util.random.RandomGenerator;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.stable.StableLaw;

/**
 * How simulated flows move around their means.
 *
 * @param hurst for fractional noise
 * @param tailIndex for the other sources; above 1 and at most 2
 * @param dailySwing how far the daily cycle takes a flow from its mean, as a share of it
 */
public record Traffic(Source source, double hurst, double tailIndex, double dailySwing) {
  /** The paper's models of a flow. */
  public enum Source {
    FGN,
    STABLE,
    ON_OFF,
    MG_INFINITY
  }

  /** Draws paths with zero mean, and unit variance where they have one. */
  public Function<RandomGenerator, double[]> sampler(int length) {
    return switch (source) {
      case FGN -> new FractionalNoise(hurst).sampler(length);
      case STABLE ->
          random ->
              Matrices.vector(
                  length, slot -> StableLaw.drawSkewed(tailIndex, random) / Math.sqrt(2));
      case ON_OFF -> random -> new Sessions(tailIndex).onOff(length, random);
      case MG_INFINITY -> random -> new Sessions(tailIndex).arrivals(length, random);
    };
  }

  /** The daily cycle peaks at 20:00 UTC. */
  double dailyFactor(long second) {
    return 1
        + dailySwing
            * Math.cos(2 * Math.PI * (Math.floorMod(second, 86_400) / 86_400.0 - 20.0 / 24));
  }
}
