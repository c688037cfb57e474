package netkrige.kriging.algebra;

import static netkrige.kriging.algebra.RowProducts.columnsOf;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import netkrige.kriging.algebra.RowProducts.Columns;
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

  /** The same for a symmetric matrix. It reads only the lower half, since memory is the limit. */
  public static double[] timesSymmetric(DMatrixRMaj matrix, double[] vector) {
    int size = matrix.numRows;
    double[] cells = matrix.data;
    double[] product = new double[size];
    int i = 0;
    for (; i + 3 < size; i += 4) {
      addLeftOfDiagonal(cells, i, vector, product);
      for (int row = i; row < i + 4; row++) {
        product[row] += dot(cells, row * size + i, vector, i, 4);
      }
    }
    for (; i < size; i++) {
      product[i] += dot(cells, i * size, vector, 0, size);
      for (int j = 0; j < size - size % 4; j++) {
        product[j] += cells[i * size + j] * vector[i];
      }
    }
    return product;
  }

  /** Takes the cells before column i in four rows from row i on, and their mirror images. */
  private static void addLeftOfDiagonal(double[] cells, int i, double[] vector, double[] product) {
    int size = product.length;
    int start = i * size;
    double x0 = vector[i];
    double x1 = vector[i + 1];
    double x2 = vector[i + 2];
    double x3 = vector[i + 3];
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    for (int j = 0; j < i; j++) {
      double cell0 = cells[start + j];
      double cell1 = cells[start + size + j];
      double cell2 = cells[start + 2 * size + j];
      double cell3 = cells[start + 3 * size + j];
      sum0 += cell0 * vector[j];
      sum1 += cell1 * vector[j];
      sum2 += cell2 * vector[j];
      sum3 += cell3 * vector[j];
      product[j] += cell0 * x0 + cell1 * x1 + cell2 * x2 + cell3 * x3;
    }
    product[i] = sum0;
    product[i + 1] = sum1;
    product[i + 2] = sum2;
    product[i + 3] = sum3;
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
