package netkrige.kriging.algebra;

import netkrige.kriging.cancel.Cancellation;
import org.ejml.data.DMatrixRMaj;

/**
 * A copy of a matrix for its products with many vectors, such as one in each slot. Those wait for
 * memory, so it holds floats, by column as in {@link RowProducts}. A product is off by about a
 * millionth of its terms, far less than any reading. Immutable.
 */
public final class FloatMatrix {
  /** A cell this far below its row's largest counts as zero. Tiny floats are slow to multiply. */
  private static final double LEAST_SHARE = 1e-20;

  /** By row, what its cells were divided by, so that they fit the range of a float. */
  private final double[] scales;

  private final float[][] columns;

  public FloatMatrix(DMatrixRMaj matrix) {
    scales = new double[matrix.numRows];
    columns = new float[matrix.numCols][matrix.numRows];
    for (int i = 0; i < scales.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        scales[i] = Math.max(scales[i], Math.abs(matrix.unsafe_get(i, j)));
      }
      for (int j = 0; j < columns.length; j++) {
        double share = matrix.unsafe_get(i, j) / scales[i];
        columns[j][i] = Math.abs(share) > LEAST_SHARE ? (float) share : 0;
      }
    }
  }

  public double get(int row, int column) {
    return scales[row] * columns[column][row];
  }

  public double[] times(double[] vector) {
    Cancellation.check();
    float[] sum = new float[scales.length];
    int j = 0;
    for (; j < columns.length - 3; j += 4) {
      addFourColumns(sum, j, vector);
    }
    for (; j < columns.length; j++) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += (float) vector[j] * columns[j][i];
      }
    }
    return Matrices.vector(sum.length, i -> scales[i] * sum[i]);
  }

  private void addFourColumns(float[] sum, int first, double[] vector) {
    float w0 = (float) vector[first];
    float w1 = (float) vector[first + 1];
    float w2 = (float) vector[first + 2];
    float w3 = (float) vector[first + 3];
    float[] c0 = columns[first];
    float[] c1 = columns[first + 1];
    float[] c2 = columns[first + 2];
    float[] c3 = columns[first + 3];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += w0 * c0[i] + w1 * c1[i] + w2 * c2[i] + w3 * c3[i];
    }
  }
}
