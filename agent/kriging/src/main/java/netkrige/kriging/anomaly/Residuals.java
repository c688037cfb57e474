package netkrige.kriging.anomaly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import netkrige.kriging.algebra.Matrices;
import org.ejml.data.DMatrixRMaj;

/**
 * Each row's departure less what the other rows predict of it, where rows can be blamed one by one:
 * a blamed row no longer takes part in predicting the rest. Each blame costs one pass over the rows
 * for each earlier blame.
 */
final class Residuals {
  private final DMatrixRMaj precision;
  private final double[] pull;
  private final double[] diagonal;
  private final List<double[]> removed = new ArrayList<>();

  Residuals(DMatrixRMaj precision, double[] departureBps) {
    this.precision = precision;
    pull = Matrices.times(precision, departureBps);
    diagonal = Matrices.vector(pull.length, i -> precision.get(i, i));
  }

  double bps(int position) {
    return pull[position] / diagonal[position];
  }

  /** How much wider the residual has become since rows were blamed. */
  double widening(int position) {
    return Math.sqrt(precision.get(position, position) / diagonal[position]);
  }

  /** How much of the slot's misfit a fault on this row alone would explain. */
  double explained(int position) {
    return pull[position] * bps(position);
  }

  /** The blamed row keeps its residual. */
  void blame(int position, BitSet blamed) {
    double[] column = Matrices.vector(pull.length, i -> precision.get(position, i));
    for (double[] earlier : removed) {
      Arrays.setAll(column, i -> column[i] - earlier[position] * earlier[i]);
    }
    double root = Math.sqrt(diagonal[position]);
    Arrays.setAll(column, i -> column[i] / root);
    removed.add(column);
    blamed.set(position);
    for (int i = blamed.nextClearBit(0); i < pull.length; i = blamed.nextClearBit(i + 1)) {
      pull[i] -= column[i] * pull[position] / root;
      diagonal[i] = Math.max(1e-9 * diagonal[i], diagonal[i] - column[i] * column[i]);
    }
  }
}
