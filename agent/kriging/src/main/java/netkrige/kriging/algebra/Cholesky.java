package netkrige.kriging.algebra;

import static netkrige.kriging.algebra.RowProducts.CACHED_ROWS;

import java.util.Arrays;
import java.util.Optional;
import netkrige.kriging.algebra.RowProducts.Columns;
import org.ejml.data.DMatrixRMaj;

/**
 * The upper triangle U of a covariance {@code U' U}, and the inverse {@code W' W} with {@code W =
 * U'^-1}. A row of U or W takes the rows before it: those of earlier blocks together, and then
 * those of its own block.
 */
final class Cholesky {
  private final double[][] upper;

  private Cholesky(double[][] upper) {
    this.upper = upper;
  }

  /** Raises the diagonal by the share {@code ridge}. Empty if that is not positive definite. */
  static Optional<Cholesky> of(DMatrixRMaj covariance, double ridge) {
    int size = covariance.numRows;
    double[][] upper = new double[size][];
    for (int i = 0; i < size; i++) {
      upper[i] = Arrays.copyOfRange(covariance.data, i * size, (i + 1) * size);
      upper[i][i] = upper[i][i] * (1 + ridge) + Double.MIN_NORMAL;
    }
    for (int block = 0; block < size; block += CACHED_ROWS) {
      int end = Math.min(size, block + CACHED_ROWS);
      RowProducts.add(upper, block, end, -1, upper, upper, 0, block, Columns.FROM_DIAGONAL);
      for (int i = block; i < end; i++) {
        RowProducts.add(upper, i, i + 1, -1, upper, upper, block, i, Columns.FROM_DIAGONAL);
        if (upper[i][i] <= 0) {
          return Optional.empty();
        }
        divide(upper[i], i, size, Math.sqrt(upper[i][i]));
      }
    }
    return Optional.of(new Cholesky(upper));
  }

  DMatrixRMaj inverse() {
    int size = upper.length;
    double[][] root = new double[size][size];
    for (int block = 0; block < size; block += CACHED_ROWS) {
      int end = Math.min(size, block + CACHED_ROWS);
      RowProducts.add(root, block, end, -1, upper, root, 0, block, Columns.UP_TO_TERM);
      for (int i = block; i < end; i++) {
        RowProducts.add(root, i, i + 1, -1, upper, root, block, i, Columns.UP_TO_TERM);
        root[i][i] = 1;
        divide(root[i], 0, i + 1, upper[i][i]);
      }
    }
    double[][] lower = new double[size][];
    Arrays.setAll(lower, i -> new double[i + 1]);
    for (int block = 0; block < size; block += CACHED_ROWS) {
      int end = Math.min(size, block + CACHED_ROWS);
      RowProducts.add(lower, block, end, 1, root, root, block, size, Columns.UP_TO_DIAGONAL);
    }
    return RowProducts.setSymmetric(new DMatrixRMaj(size, size), lower);
  }

  private static void divide(double[] row, int from, int to, double divisor) {
    for (int j = from; j < to; j++) {
      row[j] /= divisor;
    }
  }
}
