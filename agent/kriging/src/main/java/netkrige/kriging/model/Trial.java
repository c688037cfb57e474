package netkrige.kriging.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.history.DarkSet;
import netkrige.kriging.history.Moments;
import org.ejml.data.DMatrixRMaj;

/**
 * What hiding each measured cable in turn shows about predicting its ups and downs, given its
 * level.
 *
 * @param lean how far to go from kriging towards plain scaling with the network's total
 * @param below the 95% band of the errors, in units of {@link #scaleBps}
 * @param weight how far to trust that band, which needs a day of slots and several links
 */
record Trial(double lean, double below, double above, double weight, double meanLevelBps) {
  private static final double ASSUMED_LEAN = 0.35;
  private static final double ASSUMED_LINKS = 16;
  private static final int MAX_SLOTS_TIMES_CELLS = 200_000_000;

  /** {@code precision} is the flow model's, and {@code meanBps} its means, on the moments' rows. */
  static Trial run(Moments moments, DMatrixRMaj precision, double[] meanBps, int linkCount) {
    int[] rows = moments.rows();
    double meanLevelBps = 1 + DoubleStream.of(moments.levelBps()).average().orElse(0);
    Trial assumed = new Trial(ASSUMED_LEAN, 0, 0, 0, meanLevelBps);
    Collection<List<Integer>> cables =
        IntStream.range(0, rows.length)
            .filter(i -> rows[i] < linkCount)
            .boxed()
            .collect(Collectors.groupingBy(i -> rows[i] / 2))
            .values();
    double totalBps = DoubleStream.of(meanBps).sum();
    if (cables.size() < 2 || totalBps <= 0) {
      return assumed;
    }
    List<DarkSet> hidden =
        cables.stream()
            .map(cable -> DarkSet.of(precision, cable.stream().mapToInt(i -> i).toArray()))
            .toList();
    // For each test: the error of kriging, that of scaling, and the link's scale.
    List<double[]> errors = new ArrayList<>();
    List<double[]> slots = moments.recentBps();
    for (int t = 0;
        t < slots.size();
        t += 1 + (int) ((long) slots.size() * precision.data.length / MAX_SLOTS_TIMES_CELLS)) {
      double[] bps = slots.get(t);
      double[] pull =
          Matrices.times(precision, Matrices.vector(bps.length, i -> bps[i] - meanBps[i]));
      double slotBps = DoubleStream.of(bps).sum();
      for (DarkSet cable : hidden) {
        int[] dark = cable.dark();
        double[] krigingError =
            Matrices.times(cable.errorCovariance(), Matrices.select(pull, dark));
        double restBps = totalBps - IntStream.of(dark).mapToDouble(i -> meanBps[i]).sum();
        double growth =
            (slotBps - IntStream.of(dark).mapToDouble(i -> bps[i]).sum()) / Math.max(1, restBps);
        for (int k = 0; k < dark.length; k++) {
          errors.add(
              new double[] {
                krigingError[k],
                bps[dark[k]] - growth * meanBps[dark[k]],
                assumed.scaleBps(meanBps[dark[k]])
              });
        }
      }
    }
    double weight =
        Math.min(1, moments.spanSeconds() / 86_400)
            * 2
            * cables.size()
            / (2 * cables.size() + ASSUMED_LINKS);
    double bestLean =
        Stream.of(0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
            .min(
                Comparator.comparingDouble(
                    lean ->
                        errors.stream().mapToDouble(error -> Math.abs(blend(error, lean))).sum()))
            .orElseThrow();
    // The model was fitted to these very links, which flatters kriging.
    double lean = ASSUMED_LEAN + weight * (Math.min(1, bestLean + 0.3) - ASSUMED_LEAN);
    double[] scaled =
        errors.stream().mapToDouble(error -> blend(error, lean) / error[2]).sorted().toArray();
    return new Trial(
        lean,
        -scaled[(int) (0.025 * scaled.length)],
        scaled[(int) (0.975 * scaled.length)],
        weight,
        meanLevelBps);
  }

  private static double blend(double[] error, double lean) {
    return (1 - lean) * error[0] + lean * error[1];
  }

  /** Ups and downs grow more slowly than the level. */
  double scaleBps(double levelBps) {
    return meanLevelBps * Math.pow(Math.max(0, levelBps) / meanLevelBps + 0.02, 0.7);
  }
}
