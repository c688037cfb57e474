package netkrige.kriging.flows;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.algebra.Medians;
import netkrige.network.Topology;

/**
 * How far a measured level may be from what the routing predicts, on this network. A row's misfit
 * is {@code log((seen + c) / (expected + c))}, where the offset c keeps small rates from counting.
 * Immutable.
 *
 * @param offsetBps c, by row
 * @param usual the median size of the measured rows' misfits
 * @param limit the largest misfit that a right config explains
 */
public record LevelTest(double[] offsetBps, double usual, double limit) {
  /**
   * Sets the limit from the misfits of most rows.
   *
   * @param expectedBps by row, NaN where there is none; so is {@code levelBps}
   */
  static LevelTest of(Topology topology, double[] levelBps, double[] expectedBps) {
    int[] rows =
        IntStream.range(0, levelBps.length)
            .filter(row -> !Double.isNaN(levelBps[row] + expectedBps[row]))
            .toArray();
    double meanBps =
        1 + IntStream.of(rows).mapToDouble(row -> expectedBps[row]).average().orElse(0);
    double meanCapacityBps =
        IntStream.of(rows)
            .filter(topology::isLink)
            .mapToDouble(topology::capacityBps)
            .average()
            .orElse(1);
    double[] offsetBps =
        Matrices.vector(
            levelBps.length,
            row ->
                Tuning.CONTROL_BPS
                    + Tuning.MISFIT_OFFSET
                        * meanBps
                        * Math.sqrt(Math.min(1, topology.capacityBps(row) / meanCapacityBps)));
    DoubleStream misfits =
        IntStream.of(rows)
            .mapToDouble(row -> Math.abs(misfit(levelBps[row], expectedBps[row], offsetBps[row])));
    double usual = Medians.of(DoubleStream.concat(misfits, DoubleStream.of(0)));
    return new LevelTest(
        offsetBps, usual, Math.max(Tuning.LEAST_MISFIT_LIMIT, Tuning.MISFIT_LIMIT_MEDIANS * usual));
  }

  /**
   * A level between a survey's and a typical rate. The better the survey fits the measured rows,
   * the more it counts. But one that is far from the typical rate has missed traffic, and counts
   * for nothing.
   */
  double reconciledBps(int row, double surveyedBps, double typicalBps) {
    double surveyVariance = usual * usual;
    double conflict =
        Math.abs(misfit(typicalBps, surveyedBps, offsetBps[row]))
            / (Tuning.MISSED_TRAFFIC_LIMITS * limit);
    double weight =
        Math.max(
            surveyVariance / (surveyVariance + Math.pow(Tuning.TYPICAL_MISFIT, 2)),
            Math.min(1, Math.pow(conflict, 4)));
    return surveyedBps + weight * (typicalBps - surveyedBps);
  }

  public static double misfit(double seenBps, double expectedBps, double offsetBps) {
    return Math.log((seenBps + offsetBps) / (Math.max(0, expectedBps) + offsetBps));
  }

  /**
   * How many times its expected rate the usual row reads. Rows that carry next to nothing do not
   * count.
   */
  public static double growth(double[] seenBps, double[] expectedBps) {
    int[] rows =
        IntStream.range(0, seenBps.length)
            .filter(row -> seenBps[row] > 0 && expectedBps[row] > 0)
            .toArray();
    double leastBps =
        0.02 * IntStream.of(rows).mapToDouble(row -> expectedBps[row]).average().orElse(0);
    return Medians.ofRatios(
        IntStream.of(rows)
            .filter(row -> expectedBps[row] >= leastBps)
            .mapToDouble(row -> seenBps[row] / expectedBps[row]));
  }
}
