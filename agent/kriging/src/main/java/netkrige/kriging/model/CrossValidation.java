package netkrige.kriging.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.FloatMatrix;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.history.MissingRows;
import netkrige.kriging.history.Moments;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;

/**
 * Leave-one-cable-out cross-validation: what hiding each measured cable in turn shows about
 * predicting its ups and downs, given its level. With precision P, the errors on a cable c are:
 *
 * <pre>
 *   kriging = P_cc^-1 (P (y - mean))_c
 *   scaling = y_c - mean_c (sum of the other y) / (sum of the other means)
 * </pre>
 *
 * The shrinkage is the mix of the two that has the least absolute error, moved towards scaling.
 *
 * @param shrinkage how far to go from kriging towards plain scaling with the network's total
 * @param below the 95% band of the errors, in units of {@link #scaleBps}
 * @param weight how far to trust that band, which needs a day of slots and several links
 */
record CrossValidation(
    double shrinkage, double below, double above, double weight, double meanLevelBps) {

  private static final int MAX_SLOTS_TIMES_CELLS = 200_000_000;

  private record Errors(double krigingBps, double scalingBps, double scaleBps) {
    double blend(double shrinkage) {
      return (1 - shrinkage) * krigingBps + shrinkage * scalingBps;
    }
  }

  /** {@code precision} is the flow model's, and {@code meanBps} its means, on the moments' rows. */
  static CrossValidation run(
      Moments moments, DMatrixRMaj precision, double[] meanBps, Topology topology) {
    RowSubset rows = moments.rows();
    double meanLevelBps = 1 + DoubleStream.of(moments.levelBps()).average().orElse(0);
    CrossValidation assumed = new CrossValidation(Tuning.ASSUMED_SHRINKAGE, 0, 0, 0, meanLevelBps);
    Collection<List<Integer>> cables =
        IntStream.range(0, rows.size())
            .filter(i -> topology.isLink(rows.row(i)))
            .boxed()
            .collect(Collectors.groupingBy(i -> topology.cableOf(rows.row(i))))
            .values();
    double totalBps = DoubleStream.of(meanBps).sum();
    if (cables.size() < 2 || totalBps <= 0) {
      return assumed;
    }
    List<MissingRows> hidden =
        cables.stream()
            .map(
                cable -> MissingRows.of(rows, precision, cable.stream().mapToInt(i -> i).toArray()))
            .toList();

    double[] scaleBps = Matrices.vector(meanBps.length, i -> assumed.scaleBps(meanBps[i]));
    FloatMatrix floatPrecision = new FloatMatrix(precision);
    List<Errors> errors = new ArrayList<>();
    List<double[]> slots = moments.recentBps();
    for (int t = 0;
        t < slots.size();
        t += 1 + (int) ((long) slots.size() * precision.data.length / MAX_SLOTS_TIMES_CELLS)) {
      double[] bps = slots.get(t);
      double[] pull = floatPrecision.times(Matrices.vector(bps.length, i -> bps[i] - meanBps[i]));
      double slotBps = DoubleStream.of(bps).sum();
      for (MissingRows cable : hidden) {
        int[] positions = cable.positions();
        double[] krigingError =
            Matrices.times(cable.errorCovariance(), Matrices.select(pull, positions));
        double restBps = totalBps;
        double restOfSlotBps = slotBps;
        for (int position : positions) {
          restBps -= meanBps[position];
          restOfSlotBps -= bps[position];
        }
        double growth = restOfSlotBps / Math.max(1, restBps);
        for (int k = 0; k < positions.length; k++) {
          errors.add(
              new Errors(
                  krigingError[k],
                  bps[positions[k]] - growth * meanBps[positions[k]],
                  scaleBps[positions[k]]));
        }
      }
    }
    double weight =
        Math.min(1, moments.spanSeconds() / 86_400)
            * 2
            * cables.size()
            / (2 * cables.size() + Tuning.ASSUMED_SHRINKAGE_LINKS);
    double bestShrinkage = 0;
    double leastErrorBps = Double.POSITIVE_INFINITY;
    for (double candidate : List.of(0.0, 0.2, 0.4, 0.6, 0.8, 1.0)) {
      double errorBps = errors.stream().mapToDouble(each -> Math.abs(each.blend(candidate))).sum();
      if (errorBps < leastErrorBps) {
        bestShrinkage = candidate;
        leastErrorBps = errorBps;
      }
    }

    double shrinkage =
        Tuning.ASSUMED_SHRINKAGE
            + weight
                * (Math.min(1, bestShrinkage + Tuning.EXTRA_SHRINKAGE) - Tuning.ASSUMED_SHRINKAGE);
    double[] scaled =
        errors.stream()
            .mapToDouble(error -> error.blend(shrinkage) / error.scaleBps())
            .sorted()
            .toArray();
    return new CrossValidation(
        shrinkage,
        -scaled[(int) (0.025 * scaled.length)],
        scaled[(int) (0.975 * scaled.length)],
        weight,
        meanLevelBps);
  }

  /** Ups and downs grow more slowly than the level. */
  double scaleBps(double levelBps) {
    return meanLevelBps
        * Math.pow(Math.max(0, levelBps) / meanLevelBps + 0.02, Tuning.DEVIATION_POWER);
  }
}
