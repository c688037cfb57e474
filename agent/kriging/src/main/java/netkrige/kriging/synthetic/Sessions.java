package netkrige.kriging.synthetic;

import java.util.random.RandomGenerator;
import netkrige.kriging.algebra.Matrices;

/**
 * Traffic made of sessions at one rate, whose lengths have a Pareto tail. Both kinds are stationary
 * from the first slot, have zero mean and about unit variance, and a Hurst exponent of {@code (3 -
 * tailIndex) / 2}.
 *
 * <p>A length is a Pareto part plus an exponential part. The mean of the latter cancels the
 * constant term of the spectrum, which would otherwise hide the power law up to very long scales.
 */
record Sessions(double tailIndex) {
  private static final int SOURCES = 40;
  private static final double SHORTEST_SLOTS = 0.25;

  /** Sources that are on and off in turn. */
  double[] onOff(int length, RandomGenerator random) {
    double[] changes = new double[length + 2];
    // Taking turns adds further terms, of which the factor, found by trial, cancels most.
    double extraSlots =
        Math.min(0.6, tailIndex - 0.85) * Math.sqrt(meanSlots() * meanSlots() + missingSquare());
    for (int source = 0; source < SOURCES; source++) {
      boolean isOn = random.nextBoolean();
      double start = 0;
      for (double end = remainder(extraSlots, random);
          start < length;
          end += duration(extraSlots, random)) {
        if (isOn) {
          add(changes, start, end);
        }
        isOn = !isOn;
        start = end;
      }
    }
    return standardise(changes, SOURCES / 2.0, SOURCES / 4.0);
  }

  /** Sessions that arrive at random, with no limit on how many run at once: M/G/infinity. */
  double[] arrivals(int length, RandomGenerator random) {
    double[] changes = new double[length + 2];
    double meanCount = SOURCES / 2.0;
    double extraSlots =
        (Math.sqrt(meanSlots() * meanSlots() + 2 * missingSquare()) - meanSlots()) / 2;
    for (double sum = random.nextExponential(); sum < meanCount; sum += random.nextExponential()) {
      add(changes, 0, remainder(extraSlots, random));
    }
    double spacing = (meanSlots() + extraSlots) / meanCount;
    for (double start = spacing * random.nextExponential();
        start < length;
        start += spacing * random.nextExponential()) {
      add(changes, start, start + duration(extraSlots, random));
    }
    return standardise(changes, meanCount, meanCount);
  }

  private double meanSlots() {
    return SHORTEST_SLOTS * tailIndex / (tailIndex - 1);
  }

  /** Minus the Pareto part's second moment, continued to where that is infinite. */
  private double missingSquare() {
    return SHORTEST_SLOTS * SHORTEST_SLOTS * tailIndex / Math.max(0.1, 2 - tailIndex);
  }

  private double duration(double extraSlots, RandomGenerator random) {
    return extraSlots * random.nextExponential()
        + SHORTEST_SLOTS * Math.exp(random.nextExponential() / tailIndex);
  }

  /** What is left of a period that was running before the first slot. */
  private double remainder(double extraSlots, RandomGenerator random) {
    double uniform = (meanSlots() + extraSlots) * random.nextDouble();
    double paretoPart =
        uniform < SHORTEST_SLOTS
            ? uniform
            : SHORTEST_SLOTS * Math.exp(random.nextExponential() / (tailIndex - 1));
    return (uniform < meanSlots() ? paretoPart : 0) + extraSlots * random.nextExponential();
  }

  private static void add(double[] changes, double start, double end) {
    stepAt(changes, start, 1);
    stepAt(changes, end, -1);
  }

  private static void stepAt(double[] changes, double time, int height) {
    if (time < changes.length - 2) {
      int slot = (int) time;
      changes[slot] += height * (1 - (time - slot));
      changes[slot + 1] += height * (time - slot);
    }
  }

  private static double[] standardise(double[] changes, double mean, double variance) {
    for (int slot = 1; slot < changes.length; slot++) {
      changes[slot] += changes[slot - 1];
    }
    return Matrices.vector(
        changes.length - 2, slot -> (changes[slot] - mean) / Math.sqrt(variance));
  }
}
