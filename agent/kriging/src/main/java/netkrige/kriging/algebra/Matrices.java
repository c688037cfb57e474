package netkrige.kriging.algebra;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** The few dense operations that the models share. */
public final class Matrices {
  /** Products take this many rows at a time, which stay in the processor's cache. */
  private static final int CACHED_ROWS = 16;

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

  /** {@code a b'}. */
  public static DMatrixRMaj timesTransposed(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj product = new DMatrixRMaj(a.numRows, b.numRows);
    int length = a.numCols;
    for (int first = 0; first < b.numRows; first += CACHED_ROWS) {
      int end = Math.min(b.numRows, first + CACHED_ROWS);
      for (int i = 0; i < a.numRows; i++) {
        for (int j = first; j < end; j++) {
          product.data[i * b.numRows + j] = dot(a.data, i * length, b.data, j * length, length);
        }
      }
    }
    return product;
  }

  /** Adds {@code a b'} to {@code sum}, where the product is known to be symmetric. */
  public static DMatrixRMaj addSymmetric(DMatrixRMaj sum, DMatrixRMaj a, DMatrixRMaj b) {
    int size = a.numRows;
    int length = a.numCols;
    for (int first = 0; first < size; first += CACHED_ROWS) {
      for (int i = first; i < size; i++) {
        for (int j = first; j <= i && j < first + CACHED_ROWS; j++) {
          sum.data[i * size + j] += dot(a.data, i * length, b.data, j * length, length);
          sum.data[j * size + i] = sum.data[i * size + j];
        }
      }
    }
    return sum;
  }

  /**
   * The inverse of a covariance. If rounding has made it singular, its diagonal is raised by the
   * least power of 100 that helps.
   */
  public static DMatrixRMaj inverse(DMatrixRMaj covariance) {
    int size = covariance.numRows;
    DMatrixRMaj inverse = new DMatrixRMaj(size, size);
    if (size == 0) {
      return inverse;
    }
    for (double ridge = 1e-13; ridge < 1; ridge *= 100) {
      DMatrixRMaj raised = covariance.copy();
      for (int i = 0; i < size; i++) {
        raised.set(i, i, covariance.get(i, i) * (1 + ridge) + Double.MIN_NORMAL);
      }
      LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(size);
      if (solver.setA(raised)) {
        solver.invert(inverse);
        return inverse;
      }
    }
    throw new ArithmeticException("the covariance is not positive definite");
  }

  public static double[] select(double[] vector, int[] positions) {
    double[] part = new double[positions.length];
    Arrays.setAll(part, i -> vector[positions[i]]);
    return part;
  }

  public static double[] vector(int size, IntToDoubleFunction element) {
    double[] vector = new double[size];
    Arrays.setAll(vector, element);
    return vector;
  }

  public static double[] concat(double[]... vectors) {
    return Stream.of(vectors).flatMapToDouble(Arrays::stream).toArray();
  }

  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, 0, a.length);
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
