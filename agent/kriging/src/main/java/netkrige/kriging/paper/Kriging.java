package netkrige.kriging.paper;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.Estimates;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.hipparchus.special.Erf;

/**
 * The standard kriging predictor of Stoev, Michailidis and Vaughan, for one set of observed rows.
 * With covariance S, observed rows o and any row u:
 *
 * <pre>
 *   deviation_u = S_uo S_oo^+ deviation_o      error variance = S_uu - S_uo S_oo^+ S_ou
 * </pre>
 *
 * The pseudo-inverse is needed because S_oo is singular around transit routers and edge totals.
 * Building one costs the cube of the observed rows. Immutable.
 */
final class Kriging implements LinearPredictor {
  /** Eigenvalues below this share of the largest are rounding error. */
  private static final double RANK_TOLERANCE = 1e-10;

  private final DMatrixRMaj weights;
  private final double[] errorVariance;

  /** Each observed row is predicted from the other observed rows. */
  Kriging(DMatrixRMaj covariance, int[] observed) {
    int rowCount = covariance.numRows;
    int size = observed.length;
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (size > 0 && !eigen.decompose(Matrices.select(covariance, observed, observed))) {
      throw new ArithmeticException("the covariance has no eigenvalues");
    }
    double largest =
        IntStream.range(0, size).mapToDouble(i -> eigen.getEigenvalue(i).real).max().orElse(0);
    double floor = largest > 0 ? RANK_TOLERANCE * largest : 1;

    DMatrixRMaj cross =
        Matrices.select(covariance, IntStream.range(0, rowCount).toArray(), observed);
    weights =
        CommonOps_DDRM.mult(
            cross, withEigenvalues(eigen, size, value -> value > floor ? 1 / value : 0), null);
    errorVariance = new double[rowCount];
    for (int row = 0; row < rowCount; row++) {
      double explained = Matrices.dot(weights.data, row * size, cross.data, row * size, size);
      errorVariance[row] = Math.max(0, covariance.get(row, row) - explained);
    }

    // Leaving one out needs a true inverse: the null space is what pins a row to the others.
    DMatrixRMaj precision = withEigenvalues(eigen, size, value -> 1 / Math.max(value, floor));
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        weights.set(observed[i], j, i == j ? 0 : -precision.get(i, j) / precision.get(i, i));
      }
      errorVariance[observed[i]] = 1 / precision.get(i, i);
    }
  }

  private static DMatrixRMaj withEigenvalues(
      EigenDecomposition_F64<DMatrixRMaj> eigen, int size, DoubleUnaryOperator function) {
    DMatrixRMaj root = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      double scale = Math.sqrt(function.applyAsDouble(eigen.getEigenvalue(i).real));
      DMatrixRMaj vector = eigen.getEigenVector(i);
      for (int row = 0; row < size; row++) {
        root.set(row, i, scale * vector.get(row));
      }
    }
    return CommonOps_DDRM.multTransB(root, root, null);
  }

  @Override
  public double[] predict(double[] observedDeviation) {
    return Matrices.times(weights, observedDeviation);
  }

  @Override
  public double lower(int row) {
    return -upper(row);
  }

  @Override
  public double upper(int row) {
    return Estimates.Z95 * Math.sqrt(errorVariance[row]);
  }

  @Override
  public double pValue(int row, double error) {
    return Erf.erfc(Math.abs(error) / Math.sqrt(2 * errorVariance[row]));
  }
}
