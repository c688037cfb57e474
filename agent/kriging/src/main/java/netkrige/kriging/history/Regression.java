package netkrige.kriging.history;

import java.util.Arrays;
import netkrige.kriging.algebra.FloatMatrix;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;

/**
 * The rows with history, as a normal distribution that predicts any of them from the rest.
 *
 * @param meanBps by position in {@code rows}, as is the precision
 */
public record Regression(
    RowSubset rows, double[] meanBps, DMatrixRMaj precision, FloatMatrix floatPrecision) {
  public Regression(RowSubset rows, double[] meanBps, DMatrixRMaj precision) {
    this(rows, meanBps, precision, new FloatMatrix(precision));
  }

  /** The error variance of a row when all others are known. */
  public double variance(int position) {
    return 1 / precision.get(position, position);
  }

  /** Each deviation less what the others predict of it: {@code (P r)_i / P_ii}. */
  public double[] residuals(double[] deviation) {
    double[] residuals = floatPrecision.times(deviation);
    Arrays.setAll(residuals, i -> residuals[i] * variance(i));
    return residuals;
  }
}
