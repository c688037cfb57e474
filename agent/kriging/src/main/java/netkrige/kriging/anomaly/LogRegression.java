package netkrige.kriging.anomaly;

import netkrige.kriging.history.Moments;
import org.ejml.data.DMatrixRMaj;

/** What the detector takes from a fit. */
public record LogRegression() {
  /** {@code modelCovariance} is the flow model's, on the moments' rows. */
  public static LogRegression of(Moments moments, DMatrixRMaj modelCovariance) {
    return new LogRegression();
  }
}
