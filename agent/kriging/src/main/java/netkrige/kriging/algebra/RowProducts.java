package netkrige.kriging.algebra;

import netkrige.kriging.cancel.Cancellation;
import org.ejml.data.DMatrixRMaj;

/**
 * Adds {@code a' b} to a matrix, as sums of whole rows of b. Each row is an array of its own,
 * because the optimising compiler uses vector instructions only where all arrays share one index.
 * EJML's flat arrays do not, and a dot product's sum may not be reordered.
 */
final class RowProducts {
  /** This many rows of the sum are worked on together, and stay in the processor's cache. */
  static final int CACHED_ROWS = 16;

  /** Rows of b to a pass. With more, Java 17 finds the loop too long to vectorise. */
  private static final int TERMS = 4;

  /** Which columns a term k changes in row i of the sum. */
  enum Columns {
    ALL,
    UP_TO_DIAGONAL,
    FROM_DIAGONAL,
    /** For a b that is zero above its diagonal. */
    UP_TO_TERM
  }

  private RowProducts() {}

  /** {@code sum[i] += sign a[k][i] b[k]}, over half-open ranges of rows i and terms k. */
  static void add(
      double[][] sum,
      int firstRow,
      int endRow,
      double sign,
      double[][] a,
      double[][] b,
      int firstTerm,
      int endTerm,
      Columns columns) {
    for (int block = firstRow; block < endRow; block += CACHED_ROWS) {
      Cancellation.check();
      int blockEnd = Math.min(endRow, block + CACHED_ROWS);
      for (int k = firstTerm; k < endTerm; k += TERMS) {
        // The last pass repeats its last row, with no weight.
        int k1 = Math.min(k + 1, endTerm - 1);
        int k2 = Math.min(k + 2, endTerm - 1);
        int k3 = Math.min(k + 3, endTerm - 1);
        for (int i = block; i < blockEnd; i++) {
          double w0 = sign * a[k][i];
          double w1 = k1 > k ? sign * a[k1][i] : 0;
          double w2 = k2 > k1 ? sign * a[k2][i] : 0;
          double w3 = k3 > k2 ? sign * a[k3][i] : 0;
          int from = columns == Columns.FROM_DIAGONAL ? i : 0;
          int to =
              columns == Columns.UP_TO_DIAGONAL
                  ? i + 1
                  : columns == Columns.UP_TO_TERM ? k3 + 1 : sum[i].length;
          if (w0 != 0 || w1 != 0 || w2 != 0 || w3 != 0) {
            addRows(sum[i], from, to, w0, b[k], w1, b[k1], w2, b[k2], w3, b[k3]);
          }
        }
      }
    }
  }

  private static void addRows(
      double[] sum,
      int from,
      int to,
      double w0,
      double[] b0,
      double w1,
      double[] b1,
      double w2,
      double[] b2,
      double w3,
      double[] b3) {
    for (int j = from; j < to; j++) {
      sum[j] += w0 * b0[j] + w1 * b1[j] + w2 * b2[j] + w3 * b3[j];
    }
  }

  /** The rows of the transpose. */
  static double[][] columnsOf(DMatrixRMaj matrix) {
    double[][] columns = new double[matrix.numCols][matrix.numRows];
    for (int block = 0; block < matrix.numRows; block += CACHED_ROWS) {
      int blockEnd = Math.min(matrix.numRows, block + CACHED_ROWS);
      for (int j = 0; j < matrix.numCols; j++) {
        for (int i = block; i < blockEnd; i++) {
          columns[j][i] = matrix.data[i * matrix.numCols + j];
        }
      }
    }
    return columns;
  }

  /** Sets a symmetric matrix from the rows of its lower triangle. */
  static DMatrixRMaj setSymmetric(DMatrixRMaj matrix, double[][] lower) {
    for (int i = 0; i < lower.length; i++) {
      System.arraycopy(lower[i], 0, matrix.data, i * lower.length, i + 1);
    }
    for (int block = 0; block < lower.length; block += CACHED_ROWS) {
      int blockEnd = Math.min(lower.length, block + CACHED_ROWS);
      for (int j = 0; j < blockEnd; j++) {
        for (int i = Math.max(block, j + 1); i < blockEnd; i++) {
          matrix.data[j * lower.length + i] = lower[i][j];
        }
      }
    }
    return matrix;
  }
}
