package netkrige.kriging.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Which rows to measure next, or to stop measuring, by what that does to the summed standard
 * deviation of the links. Measuring a row, and undoing that, are both a sweep of the covariance, so
 * trying a group g of k rows costs k^2 for each link. With the covariance S given what is measured,
 * link l is left with the variance {@code S_ll - S_lg S_gg^-1 S_gl}. Links come first among the
 * rows, so their positions are their rows. Not thread-safe.
 */
public final class Placement {
  /**
   * A group that was picked.
   *
   * @param errorBps the summed deviation of all links, after this pick and those before it
   * @param changeBps what this pick added to that sum; negative if it took away
   */
  public record Pick(int group, double errorBps, double changeBps) {}

  private final DMatrixRMaj swept;
  private final RowSubset modelled;
  private final int linkCount;
  private final BitSet measured = new BitSet();

  /**
   * Starts from what is measured and read slowly now.
   *
   * @param slowErrorBps by row, the usual error of a slow one; NaN for any other
   * @param edgeRows those edge totals that could be measured
   */
  public Placement(FlowFit flows, BitSet measuredRows, double[] slowErrorBps, BitSet edgeRows) {
    IntPredicate isSlow = row -> !Double.isNaN(slowErrorBps[row]);
    Topology topology = flows.flows().topology();
    linkCount = topology.linkCount();
    modelled =
        new RowSubset(
            topology.rowCount(),
            row ->
                topology.isLink(row)
                    || edgeRows.get(row)
                    || measuredRows.get(row)
                    || isSlow.test(row));
    swept = flows.covarianceOf(modelled);
    int[] slowRows = modelled.rows().filter(isSlow).toArray();
    IntStream.of(slowRows)
        .forEach(row -> observe(modelled.positionOf(row), Math.pow(1 + slowErrorBps[row], 2)));
    measuredRows.stream().filter(isSlow.negate()).map(modelled::positionOf).forEach(this::toggle);
    IntStream.of(slowRows).forEach(row -> scale(modelled.positionOf(row), 1 + slowErrorBps[row]));
  }

  /** Conditions on a reading of one row that has this much noise. */
  private void observe(int position, double noiseVariance) {
    subtractOuter(column(position), swept.get(position, position) + noiseVariance);
  }

  /** Gives a row the deviation that it is known to have, and keeps its correlations. */
  private void scale(int position, double deviationBps) {
    double factor = deviationBps / Math.sqrt(swept.get(position, position));
    for (int i = 0; i < swept.numRows; i++) {
      swept.set(position, i, factor * swept.get(position, i));
      swept.set(i, position, factor * swept.get(i, position));
    }
  }

  /** The summed standard deviation of the links, given what is measured. */
  public double errorBps() {
    return errorAfter(new int[0]);
  }

  /** Greedily measures groups of rows. It stops early when no group has a row left to measure. */
  public List<Pick> add(List<int[]> groups, int count) {
    return pick(groups, count, false);
  }

  /** Greedily stops measuring groups of rows. */
  public List<Pick> drop(List<int[]> groups, int count) {
    return pick(groups, count, true);
  }

  private List<Pick> pick(List<int[]> groups, int count, boolean drops) {
    List<Pick> picks = new ArrayList<>();
    List<int[]> toggled = new ArrayList<>();
    while (picks.size() < count) {
      double beforeBps = errorBps();
      Pick best = null;
      int[] bestPositions = {};
      for (int group = 0; group < groups.size(); group++) {
        int[] positions =
            IntStream.of(groups.get(group))
                .map(modelled::positionOf)
                .filter(i -> measured.get(i) == drops)
                .toArray();
        double errorBps = positions.length == 0 ? Double.POSITIVE_INFINITY : errorAfter(positions);
        if (errorBps < (best == null ? Double.POSITIVE_INFINITY : best.errorBps())) {
          best = new Pick(group, errorBps, errorBps - beforeBps);
          bestPositions = positions;
        }
      }
      if (best == null) {
        break;
      }
      picks.add(best);
      toggled.add(bestPositions);
      IntStream.of(bestPositions).forEach(this::toggle);
    }
    toggled.stream().flatMapToInt(IntStream::of).forEach(this::toggle);
    return picks;
  }

  /** The rows must be all measured, or all not. A measured block holds minus the precision. */
  private double errorAfter(int[] positions) {
    double sign = positions.length > 0 && measured.get(positions[0]) ? -1 : 1;
    DMatrixRMaj block = Matrices.select(swept, positions, positions);
    CommonOps_DDRM.scale(sign, block);
    DMatrixRMaj inverse = Matrices.inverse(block);
    double sum = 0;
    for (int link = measured.nextClearBit(0);
        link < linkCount;
        link = measured.nextClearBit(link + 1)) {
      double variance = swept.get(link, link);
      for (int i = 0; i < positions.length; i++) {
        for (int j = 0; j < positions.length; j++) {
          variance -=
              sign
                  * swept.get(positions[i], link)
                  * inverse.get(i, j)
                  * swept.get(positions[j], link);
        }
      }
      sum += Math.sqrt(Math.max(0, variance));
    }
    for (int i = 0; i < positions.length && sign < 0; i++) {
      sum += positions[i] < linkCount ? Math.sqrt(inverse.get(i, i)) : 0;
    }
    return sum;
  }

  private double[] column(int position) {
    return Arrays.copyOfRange(swept.data, position * swept.numRows, (position + 1) * swept.numRows);
  }

  private void subtractOuter(double[] column, double divisor) {
    int size = column.length;
    for (int i = 0; i < size; i++) {
      double factor = column[i] / divisor;
      for (int j = 0; j < size; j++) {
        swept.data[i * size + j] -= factor * column[j];
      }
    }
  }

  private void toggle(int pivot) {
    double[] column = column(pivot);
    double sign = measured.get(pivot) ? -1 : 1;
    subtractOuter(column, column[pivot]);
    for (int i = 0; i < column.length; i++) {
      swept.set(i, pivot, sign * column[i] / column[pivot]);
      swept.set(pivot, i, sign * column[i] / column[pivot]);
    }
    swept.set(pivot, pivot, -1 / column[pivot]);
    measured.flip(pivot);
  }
}
