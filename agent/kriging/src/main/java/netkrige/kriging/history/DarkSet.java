package netkrige.kriging.history;

import java.util.stream.IntStream;
import netkrige.kriging.algebra.Matrices;
import org.ejml.data.DMatrixRMaj;

/**
 * What the other rows say of a set of rows without readings. With precision P and deviations r, the
 * dark rows d are {@code -P_dd^-1 P_do r_o}, with error covariance {@code P_dd^-1}, so a lost poll
 * costs only the cube of the dark rows. Immutable.
 *
 * @param dark positions in the precision, ascending
 */
public record DarkSet(DMatrixRMaj precision, int[] dark, DMatrixRMaj errorCovariance) {
  public static DarkSet of(DMatrixRMaj precision, int[] dark) {
    return new DarkSet(precision, dark, Matrices.inverse(Matrices.select(precision, dark, dark)));
  }

  /** The dark rows' deviations, from a vector of deviations in which theirs are zero. */
  public double[] predict(double[] deviation) {
    int size = deviation.length;
    return Matrices.times(
        errorCovariance,
        Matrices.vector(
            dark.length, i -> -Matrices.dot(precision.data, dark[i] * size, deviation, 0, size)));
  }

  /** The weight of every row in the prediction of the i-th dark one; zero for dark rows. */
  double[] weights(int i) {
    double[] weights = new double[precision.numCols];
    for (int j = 0; j < dark.length; j++) {
      for (int k = 0; k < weights.length; k++) {
        weights[k] -= errorCovariance.get(i, j) * precision.get(dark[j], k);
      }
    }
    IntStream.of(dark).forEach(position -> weights[position] = 0);
    return weights;
  }
}
