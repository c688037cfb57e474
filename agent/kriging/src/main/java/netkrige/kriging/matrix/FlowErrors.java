package netkrige.kriging.matrix;

import java.util.SplittableRandom;
import java.util.function.ObjIntConsumer;
import java.util.random.RandomGenerator;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowCovariance;
import netkrige.kriging.flows.Flows;
import netkrige.kriging.flows.LearnedFlows;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;

/**
 * Random errors that estimated flows may have although they agree with the rows. Each is a draw e
 * from the prior's covariance C, less what the rows would have shown of it: {@code e - C A' (A C A'
 * + N)^-1 (A e + noise)}, where N is the covariance of the rows' noise. Immutable.
 */
public final class FlowErrors {
  public static final int DRAWS = 64;

  private final LogPrior prior;

  public FlowErrors(LearnedFlows learned) {
    prior = LogPrior.ofError(learned);
  }

  /**
   * Gives each draw, by flow, with its number. They are the same in every call.
   *
   * @param deviationBps by row, how far its rate may be off; NaN if it has none
   */
  public void draw(
      Flows flows, double[] flowBps, double[] deviationBps, ObjIntConsumer<double[]> consumer) {
    double[] sizeBps = Matrices.vector(flowBps.length, flow -> Math.max(0, flowBps[flow]));
    FlowCovariance covariance = prior.linearised(flows, sizeBps, prior.logVariance(flows, sizeBps));
    RowSubset rows = new RowSubset(deviationBps.length, row -> !Double.isNaN(deviationBps[row]));
    double[] loadsBps = flows.loads(sizeBps);
    double[] noiseBps =
        rows.rows()
            .mapToDouble(row -> 1 + deviationBps[row] + Tuning.MATRIX_READING_ERROR * loadsBps[row])
            .toArray();
    DMatrixRMaj ofRows = covariance.ofRows(rows);
    for (int i = 0; i < rows.size(); i++) {
      ofRows.add(i, i, noiseBps[i] * noiseBps[i]);
    }
    DMatrixRMaj precision = Matrices.inverse(ofRows);
    RandomGenerator random = new SplittableRandom(1);
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] errorBps = covariance.draw(random);
      double[] shown = rows.select(flows.loads(errorBps));
      for (int i = 0; i < shown.length; i++) {
        shown[i] += noiseBps[i] * random.nextGaussian();
      }
      Matrices.addTimes(
          errorBps, -1, covariance.withRows(rows.spread(Matrices.times(precision, shown), 0)));
      consumer.accept(errorBps, draw);
    }
  }
}
