package netkrige.kriging.paper;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.stable.StableLaw;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The linear predictor of least scale when flows are independent, stable and skewed to the right.
 * Row u's error is {@code sum_j c_j X_j} with {@code c = A_u - w'A_o}, whose scale to the power a
 * is {@code sum_j |c_j s_j|^a}. Iteratively reweighted least squares minimises that. A flow's scale
 * s is its deviation over root 2, so that index 2 is the paper's kriging.
 *
 * <p>Building one costs the fourth power of the rows.
 */
final class StablePredictor implements LinearPredictor {
  private static final int MAX_STEPS = 40;
  private static final double TOLERANCE = 1e-4;

  /** A share of a flow this small counts as this much in the weights, which keeps them finite. */
  private static final double LEAST_SHARE = 1e-3;

  private final DMatrixRMaj weights;
  private final double[] scale;
  private final StableLaw[] laws;
  private final double[] lower;
  private final double[] upper;

  StablePredictor(RoutingMatrix routing, double[] flowVariance, int[] observed, double tailIndex) {
    int rowCount = routing.topology().rowCount();
    double[] mass =
        Matrices.vector(
            flowVariance.length, flow -> Math.pow(flowVariance[flow] / 2, tailIndex / 2));

    weights = new DMatrixRMaj(rowCount, observed.length);
    scale = new double[rowCount];
    laws = new StableLaw[rowCount];
    for (int row = 0; row < rowCount; row++) {
      double[] contrast = leastContrast(routing, mass, observed, row, tailIndex);
      for (int i = 0; i < observed.length; i++) {
        weights.set(row, i, observed[i] == row ? 0 : -contrast[observed[i]]);
      }
      double[] shares = routing.sumsAlongFlows(contrast);
      double total = powerSum(shares, mass, tailIndex, Math::abs);
      scale[row] = Math.pow(total, 1 / tailIndex);
      laws[row] =
          new StableLaw(
              tailIndex, total > 0 ? powerSum(shares, mass, tailIndex, share -> share) / total : 0);
    }
    lower = Matrices.vector(rowCount, row -> scale[row] * laws[row].quantile(0.025));
    upper = Matrices.vector(rowCount, row -> scale[row] * laws[row].quantile(0.975));
  }

  /** By row: one at the target, minus its weight at each observed row. */
  private static double[] leastContrast(
      RoutingMatrix routing, double[] mass, int[] observed, int target, double tailIndex) {
    RowSubset rows =
        new RowSubset(
            routing.topology().rowCount(),
            row -> row == target || Arrays.binarySearch(observed, row) >= 0);
    int[] output = {rows.positionOf(target)};
    int[] inputs = IntStream.range(0, rows.size()).filter(i -> i != output[0]).toArray();
    double[] contrast = new double[routing.topology().rowCount()];
    contrast[target] = 1;
    double[] variance = mass.clone();
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MAX_STEPS; step++) {
      DMatrixRMaj covariance = routing.covariance(variance, rows);
      double[] solved =
          Matrices.times(
              Matrices.inverse(ridged(Matrices.select(covariance, inputs, inputs))),
              Matrices.select(covariance, output, inputs).data);
      for (int i = 0; i < inputs.length; i++) {
        contrast[rows.row(inputs[i])] = -solved[i];
      }
      double[] shares = routing.sumsAlongFlows(contrast);
      double total = powerSum(shares, mass, tailIndex, Math::abs);
      if (total >= least * (1 - TOLERANCE)) {
        break;
      }
      least = total;
      Arrays.setAll(
          variance,
          flow ->
              mass[flow] * Math.pow(Math.max(LEAST_SHARE, Math.abs(shares[flow])), tailIndex - 2));
    }
    return contrast;
  }

  /** Observed rows may determine each other, and a ridge then picks the smallest weights. */
  private static DMatrixRMaj ridged(DMatrixRMaj covariance) {
    double ridge = 1e-9 * CommonOps_DDRM.trace(covariance) / Math.max(1, covariance.numRows);
    for (int i = 0; i < covariance.numRows; i++) {
      covariance.add(i, i, ridge);
    }
    return covariance;
  }

  private static double powerSum(
      double[] shares, double[] mass, double tailIndex, DoubleUnaryOperator sign) {
    return IntStream.range(0, shares.length)
        .mapToDouble(
            flow ->
                sign.applyAsDouble(Math.signum(shares[flow]))
                    * Math.pow(Math.abs(shares[flow]), tailIndex)
                    * mass[flow])
        .sum();
  }

  @Override
  public double[] predict(double[] observedDeviation) {
    return Matrices.times(weights, observedDeviation);
  }

  @Override
  public double lower(int row) {
    return lower[row];
  }

  @Override
  public double upper(int row) {
    return upper[row];
  }

  @Override
  public double pValue(int row, double error) {
    double below = laws[row].shareBelow(error / scale[row]);
    return 2 * Math.min(below, 1 - below);
  }
}
