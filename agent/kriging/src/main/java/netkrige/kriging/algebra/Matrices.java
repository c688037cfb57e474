package netkrige.kriging.algebra;

import static netkrige.kriging.algebra.RowProducts.columnsOf;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import netkrige.kriging.algebra.RowProducts.Columns;
import netkrige.kriging.cancel.Cancellation;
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
    Cancellation.check();
    double[] product = new double[matrix.numRows];
    Arrays.setAll(
        product, row -> dot(matrix.data, row * matrix.numCols, vector, 0, matrix.numCols));
    return product;
  }

  /** {@code a b'}. */
  public static DMatrixRMaj timesTransposed(DMatrixRMaj a, DMatrixRMaj b) {
    double[][] rows = new double[a.numRows][b.numRows];
    RowProducts.add(rows, 0, a.numRows, 1, columnsOf(a), columnsOf(b), 0, a.numCols, Columns.ALL);
    DMatrixRMaj product = new DMatrixRMaj(a.numRows, b.numRows);
    for (int i = 0; i < a.numRows; i++) {
      System.arraycopy(rows[i], 0, product.data, i * b.numRows, b.numRows);
    }
    return product;
  }

  /** Adds {@code a b'} to {@code sum}, where the product is known to be symmetric. */
  @SuppressWarnings("ReferenceEquality")
  public static DMatrixRMaj addSymmetric(DMatrixRMaj sum, DMatrixRMaj a, DMatrixRMaj b) {
    int size = a.numRows;
    double[][] lower = new double[size][];
    Arrays.setAll(lower, i -> Arrays.copyOfRange(sum.data, i * size, i * size + i + 1));
    double[][] left = columnsOf(a);
    double[][] right = a == b ? left : columnsOf(b);
    RowProducts.add(lower, 0, size, 1, left, right, 0, a.numCols, Columns.UP_TO_DIAGONAL);
    return RowProducts.setSymmetric(sum, lower);
  }

  /**
   * The inverse of a covariance. If rounding has made it singular, its diagonal is raised by the
   * least power of 100 that helps.
   */
  public static DMatrixRMaj inverse(DMatrixRMaj covariance) {
    for (double ridge = 1e-13; ridge < 1; ridge *= 100) {
      Optional<Cholesky> factor = Cholesky.of(covariance, ridge);
      if (factor.isPresent()) {
        return factor.get().inverse();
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

  /** {@code sum += factor vector}. */
  public static void addTimes(double[] sum, double factor, double[] vector) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * vector[i];
    }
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
    // In this form the optimising compiler drops the checks of the indexes.
    for (; i < length - 3; i += 4) {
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
