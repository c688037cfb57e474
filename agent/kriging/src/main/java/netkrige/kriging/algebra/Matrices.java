package netkrige.kriging.algebra;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** The few dense operations that the models share. */
public final class Matrices {
  private Matrices() {}

  public static DMatrixRMaj select(DMatrixRMaj matrix, int[] rows, int[] columns) {
    DMatrixRMaj part = new DMatrixRMaj(rows.length, columns.length);
    for (int i = 0; i < rows.length; i++) {
      int offset = rows[i] * matrix.numCols;
      for (int j = 0; j < columns.length; j++) {
        part.data[i * columns.length + j] = matrix.data[offset + columns[j]];
      }
    }
    return part;
  }

  public static double[] times(DMatrixRMaj matrix, double[] vector) {
    double[] product = new double[matrix.numRows];
    Arrays.setAll(
        product, row -> dot(matrix.data, row * matrix.numCols, vector, 0, matrix.numCols));
    return product;
  }

  /** Four running sums, because one would wait for each addition before the next. */
  public static double dot(double[] a, int aStart, double[] b, int bStart, int length) {
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    int i = 0;
    for (; i + 3 < length; i += 4) {
      sum0 += a[aStart + i] * b[bStart + i];
      sum1 += a[aStart + i + 1] * b[bStart + i + 1];
      sum2 += a[aStart + i + 2] * b[bStart + i + 2];
      sum3 += a[aStart + i + 3] * b[bStart + i + 3];
    }
    for (; i < length; i++) {
      sum0 += a[aStart + i] * b[bStart + i];
    }
    return sum0 + sum1 + sum2 + sum3;
  }
}
