package netkrige.kriging.history;

import java.util.stream.IntStream;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;

/**
 * What the other rows say of some rows that have no reading. With precision P and deviations r, the
 * missing rows m are {@code -P_mm^-1 P_mo r_o}, with error covariance {@code P_mm^-1}, so a lost
 * poll costs only the cube of the missing rows. Immutable.
 *
 * @param among the rows that the precision is of
 * @param positions of the missing rows among those, ascending
 */
public record MissingRows(
    RowSubset among, DMatrixRMaj precision, int[] positions, DMatrixRMaj errorCovariance) {
  public static MissingRows of(RowSubset among, DMatrixRMaj precision, int[] positions) {
    return new MissingRows(
        among,
        precision,
        positions,
        Matrices.inverse(Matrices.select(precision, positions, positions)));
  }

  public int size() {
    return positions.length;
  }

  /** The i-th missing row's position in the precision. */
  public int position(int i) {
    return positions[i];
  }

  /** The i-th missing row in the topology. */
  public int row(int i) {
    return among.row(positions[i]);
  }

  /** The missing rows' deviations, from a vector of deviations in which theirs are zero. */
  public double[] predict(double[] deviation) {
    int size = deviation.length;
    return Matrices.times(
        errorCovariance,
        Matrices.vector(
            size(), i -> -Matrices.dot(precision.data, positions[i] * size, deviation, 0, size)));
  }

  /** By position, the weights that predict the i-th missing row; zero for missing rows. */
  double[] weights(int i) {
    double[] weights = new double[precision.numCols];
    for (int j = 0; j < size(); j++) {
      for (int k = 0; k < weights.length; k++) {
        weights[k] -= errorCovariance.get(i, j) * precision.get(positions[j], k);
      }
    }
    IntStream.of(positions).forEach(position -> weights[position] = 0);
    return weights;
  }
}
