package netkrige.kriging.planning;

import java.util.ArrayList;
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
   * @param rows those of the group that it switched
   * @param errorBps the summed deviation of all links, after this pick and those before it
   * @param changeBps what this pick added to that sum; negative if it took away
   */
  public record Pick(int group, List<Integer> rows, double errorBps, double changeBps) {}

  private final DMatrixRMaj swept;
  private final RowSubset modelled;
  private final int linkCount;
  private final double[] priorDeviationsBps;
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
    priorDeviationsBps = deviationsBps();
    int[] slowRows = modelled.rows().filter(isSlow).toArray();
    int[] slowPositions = IntStream.of(slowRows).map(modelled::positionOf).toArray();
    DMatrixRMaj noisy = Matrices.select(swept, slowPositions, slowPositions);
    for (int i = 0; i < slowRows.length; i++) {
      noisy.add(i, i, Math.pow(1 + slowErrorBps[slowRows[i]], 2));
    }
    condition(
        IntStream.range(0, modelled.size()).toArray(), slowPositions, Matrices.inverse(noisy));
    toggle(measuredRows.stream().filter(isSlow.negate()).map(modelled::positionOf).toArray());
    IntStream.of(slowRows).forEach(row -> scale(modelled.positionOf(row), 1 + slowErrorBps[row]));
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

  /** By link, with nothing measured. */
  double[] priorDeviationsBps() {
    return priorDeviationsBps;
  }

  /** The links' deviations now, and after each pick in turn. The picks may be another's. */
  List<double[]> deviationsAlong(List<Pick> picks) {
    List<double[]> deviations = new ArrayList<>();
    deviations.add(deviationsBps());
    for (Pick pick : picks) {
      toggle(pick);
      deviations.add(deviationsBps());
    }
    picks.forEach(this::toggle);
    return deviations;
  }

  private double[] deviationsBps() {
    return Matrices.vector(
        linkCount, link -> measured.get(link) ? 0 : Math.sqrt(Math.max(0, swept.get(link, link))));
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
    while (picks.size() < count) {
      double beforeBps = errorBps();
      Pick best = null;
      for (int group = 0; group < groups.size(); group++) {
        int[] positions =
            IntStream.of(groups.get(group))
                .map(modelled::positionOf)
                .filter(i -> measured.get(i) == drops)
                .toArray();
        double errorBps = positions.length == 0 ? Double.POSITIVE_INFINITY : errorAfter(positions);
        if (errorBps < (best == null ? Double.POSITIVE_INFINITY : best.errorBps())) {
          best =
              new Pick(
                  group,
                  IntStream.of(positions).mapToObj(modelled::row).toList(),
                  errorBps,
                  errorBps - beforeBps);
        }
      }
      if (best == null) {
        break;
      }
      picks.add(best);
      toggle(best);
    }
    picks.forEach(this::toggle);
    return picks;
  }

  /** A measured block holds minus the precision. The rows must be all measured, or all not. */
  private double sign(int[] positions) {
    return positions.length > 0 && measured.get(positions[0]) ? -1 : 1;
  }

  /** The inverse of the rows' block, times its sign. */
  private DMatrixRMaj positiveInverse(int[] positions) {
    DMatrixRMaj block = Matrices.select(swept, positions, positions);
    CommonOps_DDRM.scale(sign(positions), block);
    return Matrices.inverse(block);
  }

  private double errorAfter(int[] positions) {
    double sign = sign(positions);
    DMatrixRMaj inverse = positiveInverse(positions);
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

  private void toggle(Pick pick) {
    toggle(pick.rows().stream().mapToInt(modelled::positionOf).toArray());
  }

  /** Sweeps a block of rows, or sweeps it back. */
  private void toggle(int[] pivots) {
    BitSet isPivot = new BitSet();
    IntStream.of(pivots).forEach(isPivot::set);
    int[] rest = IntStream.range(0, modelled.size()).filter(i -> !isPivot.get(i)).toArray();
    double sign = sign(pivots);
    DMatrixRMaj inverse = positiveInverse(pivots);
    CommonOps_DDRM.scale(sign, inverse);
    DMatrixRMaj weights = condition(rest, pivots, inverse);
    put(rest, pivots, sign, weights);
    put(pivots, rest, sign, CommonOps_DDRM.transpose(weights, null));
    put(pivots, pivots, -1, inverse);
    measured.xor(isPivot);
  }

  /** Takes {@code W S_pr} from {@code S_rr}, and returns the weights {@code W = S_rp inverse}. */
  private DMatrixRMaj condition(int[] rest, int[] pivots, DMatrixRMaj inverse) {
    DMatrixRMaj cross = Matrices.select(swept, rest, pivots);
    if (pivots.length == 0) {
      return cross;
    }
    DMatrixRMaj weights = Matrices.timesTransposed(cross, inverse);
    CommonOps_DDRM.changeSign(cross);
    put(rest, rest, 1, Matrices.addSymmetric(Matrices.select(swept, rest, rest), weights, cross));
    return weights;
  }

  private void put(int[] rows, int[] columns, double factor, DMatrixRMaj block) {
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        swept.unsafe_set(rows[i], columns[j], factor * block.unsafe_get(i, j));
      }
    }
  }
}
