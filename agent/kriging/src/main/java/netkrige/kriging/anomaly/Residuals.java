package netkrige.kriging.anomaly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import netkrige.kriging.algebra.Matrices;
import org.ejml.data.DMatrixRMaj;

/**
 * Each row's departure less what the other rows predict of it, which is {@code (P d)_i / P_ii} for
 * precision P and departures d. A row that is set aside no longer takes part in predicting the
 * rest. That costs one pass over the rows for each row set aside before.
 */
final class Residuals {
  private final DMatrixRMaj precision;
  private final double[] pull;
  private final double[] diagonal;
  private final List<double[]> removed = new ArrayList<>();

  /** {@code pull} is {@code P d}. */
  Residuals(DMatrixRMaj precision, double[] pull) {
    this.precision = precision;
    this.pull = pull;
    diagonal = Matrices.vector(pull.length, i -> precision.get(i, i));
  }

  double of(int position) {
    return pull[position] / diagonal[position];
  }

  /** How much wider the residual has become since rows were set aside. */
  double widening(int position) {
    return Math.sqrt(precision.get(position, position) / diagonal[position]);
  }

  /** How much of the slot's misfit a fault on this row alone would explain. */
  double explained(int position) {
    return pull[position] * of(position);
  }

  /** The row keeps its residual. {@code aside} holds it and those before it. */
  void setAside(int position, BitSet aside) {
    double[] column = Matrices.vector(pull.length, i -> precision.get(position, i));
    for (double[] earlier : removed) {
      Arrays.setAll(column, i -> column[i] - earlier[position] * earlier[i]);
    }
    double root = Math.sqrt(diagonal[position]);
    Arrays.setAll(column, i -> column[i] / root);
    removed.add(column);
    for (int i = aside.nextClearBit(0); i < pull.length; i = aside.nextClearBit(i + 1)) {
      pull[i] -= column[i] * pull[position] / root;
      diagonal[i] = Math.max(1e-9 * diagonal[i], diagonal[i] - column[i] * column[i]);
    }
  }
}
