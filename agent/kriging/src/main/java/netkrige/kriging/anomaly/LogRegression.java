package netkrige.kriging.anomaly;

import java.util.Arrays;
import netkrige.kriging.algebra.FloatMatrix;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.history.Moments;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * How the rows' logarithms depart from their levels together: what the detector takes from a fit.
 * It costs one covariance and one inverse. Immutable.
 */
public final class LogRegression {
  private final LogScale scale;
  private final DMatrixRMaj precision;
  private final FloatMatrix floatPrecision;

  private LogRegression(LogScale scale, DMatrixRMaj precision) {
    this.scale = scale;
    this.precision = precision;
    floatPrecision = new FloatMatrix(precision);
  }

  /** {@code modelCovariance} is the flow model's, on the moments' rows. */
  public static LogRegression of(Moments moments, DMatrixRMaj modelCovariance) {
    LogScale scale = LogScale.of(moments.meanBps());
    DMatrixRMaj covariance = covariance(moments, scale);
    // The model's covariance is of rates, so the two are blended in those.
    double[] bpsPerLog =
        Matrices.vector(
            covariance.numRows, i -> Math.max(0, moments.meanBps()[i]) + scale.offsetBps());
    multiplyBothSides(covariance, bpsPerLog);
    DMatrixRMaj precision = moments.precisionOf(covariance, modelCovariance);
    multiplyBothSides(precision, bpsPerLog);
    return new LogRegression(scale, precision);
  }

  private static void multiplyBothSides(DMatrixRMaj matrix, double[] factors) {
    CommonOps_DDRM.multRows(factors, matrix);
    CommonOps_DDRM.multCols(matrix, factors);
  }

  private static DMatrixRMaj covariance(Moments moments, LogScale scale) {
    Moments.Slots slots = moments.slots();
    int size = moments.rows().size();
    int count = slots.samples().size();
    DMatrixRMaj departures = new DMatrixRMaj(size, count);
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    double[] levels = Matrices.vector(size, i -> Double.NaN);
    for (int t = 0; t < count; t++) {
      double rate = Level.rate(slots.samples().get(t).spanSeconds());
      for (int i = 0; i < size; i++) {
        int row = moments.rows().row(i);
        double bps = slots.bps(t, row);
        double log = scale.log(bps);
        // After a hole the level starts again, as it does in the detector.
        double departure = Double.isNaN(log - levels[i]) ? 0 : log - levels[i];
        departures.set(i, t, departure);
        levels[i] = log - (1 - rate) * departure;
        if (!Double.isNaN(bps) && slots.fillVariance(t, row) > 0) {
          double bpsPerLog = Math.max(bps, moments.meanBps()[i]) + scale.offsetBps();
          covariance.add(
              i, i, slots.weights()[t] * slots.fillVariance(t, row) / (bpsPerLog * bpsPerLog));
        }
      }
    }
    CommonOps_DDRM.multCols(departures, calmRootWeights(departures, slots.weights()));
    return Matrices.addSymmetric(covariance, departures, departures);
  }

  /** The roots of weights in which no slot counts for more than an ordinary one. */
  private static double[] calmRootWeights(DMatrixRMaj departures, double[] weights) {
    double[] wildness = new double[weights.length];
    for (int i = 0; i < departures.numRows; i++) {
      double[] squares = CommonOps_DDRM.extractRow(departures, i, null).data;
      Arrays.setAll(squares, t -> squares[t] * squares[t]);
      double variance = Matrices.dot(squares, weights);
      if (variance > 0) {
        Arrays.setAll(wildness, t -> wildness[t] + squares[t] / variance / departures.numRows);
      }
    }
    return Matrices.vector(weights.length, t -> Math.sqrt(weights[t] / Math.max(1, wildness[t])));
  }

  LogScale scale() {
    return scale;
  }

  /** By position in the moments' rows. */
  DMatrixRMaj precision() {
    return precision;
  }

  FloatMatrix floatPrecision() {
    return floatPrecision;
  }
}
