package netkrige.kriging.history;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;

/**
 * How a residual carries over to the next slot: a mix of running means at several time scales,
 * {@code next = sum_k w_k mean_k}. It starts as fractional noise with a Hurst exponent of 0.9 would
 * have it, and is refitted to all rows' residuals by non-negative least squares. Not thread-safe.
 */
final class ResidualAutoregression {
  /** The share of a new value in each running mean. */
  private static final double[] RATES = {1, 1 / 3.0, 1 / 10.0, 1 / 40.0, 1 / 200.0, 1 / 1000.0};

  static final int SCALES = RATES.length;

  private static final double[] START_WEIGHTS = {0.52, 0.12, 0.15, 0.1, 0.05, 0.02};

  private static final double MAX_TOTAL_WEIGHT = 0.995;
  private static final int SLOTS_PER_REFIT = 64;
  private static final int MAX_HORIZON_SLOTS = 2048;

  /** The normal equations, with the right-hand side as the last column. */
  private final double[] sums = new double[SCALES * (SCALES + 1)];

  private final double[] weights = START_WEIGHTS.clone();
  private final double[] errorGrowth = new double[MAX_HORIZON_SLOTS];
  private int slots;

  ResidualAutoregression() {
    refit();
  }

  /** Moves the running means towards a value. */
  static void follow(double[] means, double value) {
    for (int k = 0; k < SCALES; k++) {
      means[k] += RATES[k] * (value - means[k]);
    }
  }

  /** Moves them as if the value had held for many slots. */
  static void follow(double[] means, double value, long slotCount) {
    for (int k = 0; k < SCALES; k++) {
      means[k] = value + Math.pow(1 - RATES[k], (double) slotCount) * (means[k] - value);
    }
  }

  /** The next value's deviation from {@code centre}. */
  double predict(double[] means, double centre) {
    double deviation = 0;
    for (int k = 0; k < SCALES; k++) {
      deviation += weights[k] * (means[k] - centre);
    }
    return deviation;
  }

  /** The error variance this many slots after the last reading, over that one slot after it. */
  double errorGrowth(long slotCount) {
    return errorGrowth[(int) Math.max(1, Math.min(slotCount, MAX_HORIZON_SLOTS)) - 1];
  }

  /** Learns that a value followed these means. Large ones count less, since tails are heavy. */
  void learn(double[] means, double value, double variance) {
    double weight = 1 / (variance + 0.1 * (value * value + means[0] * means[0]));
    for (int j = 0; j < SCALES; j++) {
      double weighted = weight * means[j];
      for (int k = 0; k < SCALES; k++) {
        sums[j * (SCALES + 1) + k] += weighted * means[k];
      }
      sums[j * (SCALES + 1) + SCALES] += weighted * value;
    }
  }

  void endSlot() {
    if (++slots % SLOTS_PER_REFIT == 0) {
      refit();
      Arrays.setAll(sums, i -> Tuning.AUTOREGRESSION_FADE * sums[i]);
    }
  }

  private void refit() {
    for (int sweep = 0; sweep < 50; sweep++) {
      for (int j = 0; j < SCALES; j++) {
        int start = j * (SCALES + 1);
        double slope =
            sums[start + SCALES]
                - Matrices.dot(sums, start, weights, 0, SCALES)
                + Tuning.AUTOREGRESSION_START_SAMPLES * (START_WEIGHTS[j] - weights[j]);
        weights[j] =
            Math.max(
                0, weights[j] + slope / (sums[start + j] + Tuning.AUTOREGRESSION_START_SAMPLES));
      }
    }
    double excess = Math.max(1, DoubleStream.of(weights).sum() / MAX_TOTAL_WEIGHT);
    Arrays.setAll(weights, k -> weights[k] / excess);
    double[] means = new double[SCALES];
    double response = 1;
    for (int h = 0; h < MAX_HORIZON_SLOTS; h++) {
      errorGrowth[h] = (h == 0 ? 0 : errorGrowth[h - 1]) + response * response;
      follow(means, response);
      response = predict(means, 0);
    }
  }

  void save(ModelState state) {
    state.put("persistence", sums);
  }

  void restore(ModelState state) {
    state.read(
        "persistence",
        sums.length,
        saved -> {
          Arrays.setAll(sums, i -> saved.nextDouble());
          refit();
        });
  }
}
