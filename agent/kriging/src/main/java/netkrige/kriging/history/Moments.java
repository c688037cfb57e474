package netkrige.kriging.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.RoutingState;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Weighted statistics of some rows over past slots. All arrays go by position in {@code rows}.
 *
 * <p>A fill counts with its error variance, so it cannot pass for a reading. Where a row has no
 * value at all, it is taken to have moved with the network's total, and {@code unseenShare} says
 * for how much of the weight that is.
 *
 * @param levelBps the median
 * @param sampleSize the number of slots, but at most one a minute
 * @param recentBps the rows' values in some evenly spread slots, for tests against them
 */
public record Moments(
    RowSubset rows,
    double[] levelBps,
    double[] meanBps,
    DMatrixRMaj covariance,
    double[] unseenShare,
    double sampleSize,
    double spanSeconds,
    List<double[]> recentBps,
    Slots slots) {
  private static final int RECENT_SLOTS = 200;

  /**
   * The slots behind the statistics, oldest first.
   *
   * @param counting by slot, the rows whose values count
   * @param weights by slot; they add up to one
   */
  public record Slots(List<Sample> samples, List<BitSet> counting, double[] weights) {
    /** A reading or a fill; NaN if there is none that counts. */
    public double bps(int slot, int row) {
      return counting.get(slot).get(row) ? samples.get(slot).bps()[row] : Double.NaN;
    }

    /** Zero for a reading. */
    public double fillVariance(int slot, int row) {
      return samples.get(slot).varianceAt(row);
    }
  }

  /**
   * The statistics of those candidates that have a reading that counts.
   *
   * @param rowsThatCount which rows of a slot count, given the routes it was taken under
   */
  public static Moments of(
      List<Sample> all, BitSet candidates, Function<RoutingState, BitSet> rowsThatCount) {
    // Slots from before the first poll, which only slow readings fill, are no samples.
    int first =
        IntStream.range(0, all.size())
            .filter(t -> candidates.stream().anyMatch(all.get(t)::isMeasured))
            .findFirst()
            .orElse(0);
    List<Sample> samples = all.subList(first, all.size());
    int count = samples.size();
    List<BitSet> counting =
        samples.stream().map(sample -> rowsThatCount.apply(sample.routes())).toList();
    RowSubset rows =
        new RowSubset(
            samples.get(0).bps().length,
            row ->
                candidates.get(row)
                    && IntStream.range(0, count)
                        .anyMatch(t -> counting.get(t).get(row) && samples.get(t).isMeasured(row)));
    double[] weights = weights(samples, counting, rows);
    Slots slots = new Slots(samples, counting, weights);
    DMatrixRMaj values = new DMatrixRMaj(rows.size(), count);
    double[] fillVariance = new double[rows.size()];
    double[] unseenShare = new double[rows.size()];
    for (int t = 0; t < count; t++) {
      for (int i = 0; i < rows.size(); i++) {
        double bps = slots.bps(t, rows.row(i));
        values.set(i, t, bps);
        if (Double.isNaN(bps)) {
          unseenShare[i] += weights[t];
        } else {
          fillVariance[i] += weights[t] * slots.fillVariance(t, rows.row(i));
        }
      }
    }
    double[] levelBps = tame(values, weights);
    fillUnseen(values, weights, levelBps);

    List<double[]> recentBps = new ArrayList<>();
    for (int t = count - 1; t >= 0; t -= 1 + count / RECENT_SLOTS) {
      recentBps.add(CommonOps_DDRM.extractColumn(values, t, null).data);
    }
    double[] meanBps = Matrices.times(values, weights);
    double[] roots = Matrices.vector(count, t -> Math.sqrt(weights[t]));
    Arrays.setAll(
        values.data, cell -> (values.data[cell] - meanBps[cell / count]) * roots[cell % count]);
    DMatrixRMaj covariance =
        Matrices.addSymmetric(new DMatrixRMaj(rows.size(), rows.size()), values, values);
    for (int i = 0; i < rows.size(); i++) {
      covariance.add(i, i, fillVariance[i]);
    }
    double spanSeconds = samples.stream().mapToDouble(Sample::spanSeconds).sum();
    double sampleSize = Math.min(count, 1 + spanSeconds / 60);
    return new Moments(
        rows,
        levelBps,
        meanBps,
        covariance,
        unseenShare,
        sampleSize,
        spanSeconds,
        recentBps,
        slots);
  }

  /** They add up to one. A slot with no value at all has none. */
  private static double[] weights(List<Sample> samples, List<BitSet> counting, RowSubset rows) {
    double[] weights = Sample.weights(samples);
    for (int t = 0; t < weights.length; t++) {
      Sample sample = samples.get(t);
      BitSet counts = counting.get(t);
      boolean hasValue = rows.rows().anyMatch(row -> counts.get(row) && sample.isMeasured(row));
      weights[t] = hasValue ? weights[t] : 0;
    }
    double total = Math.max(Double.MIN_NORMAL, DoubleStream.of(weights).sum());
    return Matrices.vector(weights.length, t -> weights[t] / total);
  }

  /** Cuts off wild values, and returns each row's median. */
  private static double[] tame(DMatrixRMaj values, double[] weights) {
    double[][] deciles = new double[values.numRows][];
    Arrays.setAll(deciles, i -> quantiles(values, i, weights, 0.1, 0.5, 0.9));
    double meanLevel = Stream.of(deciles).mapToDouble(each -> each[1]).average().orElse(0);
    for (int i = 0; i < values.numRows; i++) {
      double most =
          2 * deciles[i][1] + Tuning.WILD_SPANS * (deciles[i][2] - deciles[i][0]) + meanLevel;
      for (int t = 0; t < values.numCols; t++) {
        values.set(i, t, Math.min(values.get(i, t), most));
      }
    }
    return Matrices.vector(values.numRows, i -> deciles[i][1]);
  }

  private static double[] quantiles(DMatrixRMaj values, int i, double[] weights, double... shares) {
    // The bits of positive floats sort as the floats do, which lets a long carry the slot along.
    long[] order = new long[values.numCols];
    int count = 0;
    double total = 0;
    for (int t = 0; t < values.numCols; t++) {
      if (!Double.isNaN(values.get(i, t))) {
        order[count++] = (long) Float.floatToIntBits((float) values.get(i, t)) << 32 | t;
        total += weights[t];
      }
    }
    Arrays.sort(order, 0, count);
    double[] quantiles = new double[shares.length];
    int rank = 0;
    double below = weights[(int) order[0]];
    for (int q = 0; q < shares.length; q++) {
      while (below < shares[q] * total && rank < count - 1) {
        below += weights[(int) order[++rank]];
      }
      quantiles[q] = values.get(i, (int) order[rank]);
    }
    return quantiles;
  }

  /** Also corrects the level of a row that was only seen at a busy or a quiet time. */
  private static void fillUnseen(DMatrixRMaj values, double[] weights, double[] levelBps) {
    double[] seenBps = new double[values.numCols];
    double[] usualBps = new double[values.numCols];
    int[] seenCount = new int[values.numRows];
    for (int cell = 0; cell < values.data.length; cell++) {
      seenCount[cell / values.numCols] += Double.isNaN(values.data[cell]) ? 0 : 1;
    }
    for (int i = 0; i < values.numRows; i++) {
      double trust = Math.pow((double) seenCount[i] / values.numCols, 4);
      for (int t = 0; t < values.numCols; t++) {
        if (!Double.isNaN(values.get(i, t))) {
          seenBps[t] += trust * values.get(i, t);
          usualBps[t] += trust * levelBps[i];
        }
      }
    }
    double[] growth =
        Matrices.vector(values.numCols, t -> usualBps[t] > 0 ? seenBps[t] / usualBps[t] : 1);
    for (int i = 0; i < values.numRows; i++) {
      if (seenCount[i] == values.numCols) {
        continue;
      }
      double sum = 0;
      double growthSum = 0;
      for (int t = 0; t < values.numCols; t++) {
        if (!Double.isNaN(values.get(i, t))) {
          sum += weights[t] * values.get(i, t);
          growthSum += weights[t] * growth[t];
        }
      }
      for (int t = 0; t < values.numCols; t++) {
        if (Double.isNaN(values.get(i, t))) {
          values.set(i, t, growthSum > 0 ? growth[t] * sum / growthSum : levelBps[i]);
        }
      }
      levelBps[i] = quantiles(values, i, weights, 0.5)[0];
    }
  }

  /**
   * The inverse of the covariance, after adding a model's as far as data is short: {@code (C + R S
   * R)^-1}, with {@code R_ii^2 = min(1, k / (n + k) + unseenShare_i)} for n samples.
   */
  public DMatrixRMaj precision(DMatrixRMaj modelCovariance) {
    return precisionOf(covariance.copy(), modelCovariance);
  }

  /** The same for another covariance from these slots, which becomes the blend. */
  public DMatrixRMaj precisionOf(DMatrixRMaj blend, DMatrixRMaj modelCovariance) {
    double modelSamples = Math.max(Tuning.MODEL_SAMPLES, rows.size() / 10.0);
    double youth = modelSamples / (sampleSize + modelSamples);
    double[] reliance =
        Matrices.vector(rows.size(), i -> Math.sqrt(Math.min(1, youth + unseenShare[i])));
    for (int i = 0; i < rows.size(); i++) {
      blend.set(i, i, (1 + Tuning.RIDGE) * blend.get(i, i));
      for (int j = 0; j < rows.size(); j++) {
        blend.add(i, j, reliance[i] * reliance[j] * modelCovariance.get(i, j));
      }
    }
    return Matrices.inverse(blend);
  }
}
