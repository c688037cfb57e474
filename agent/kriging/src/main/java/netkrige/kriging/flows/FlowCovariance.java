package netkrige.kriging.flows;

import java.util.random.RandomGenerator;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;

/**
 * The covariance of all flows, never formed as a matrix: each flow's own variance, plus factors
 * that move flows together in proportion to their size. There is one factor for the network, and
 * two for each router: one moves what it sends and receives the same way, the other opposite ways.
 * On the rows it is {@code A diag(v) A' + (A F)(A F)'}, with own variances v and the factors'
 * loadings F.
 */
public record FlowCovariance(Flows flows, double[] size, double[] ownVariance, Sharing sharing) {
  /** The deviation of each kind of factor, as a share of a flow's size. */
  public record Sharing(double network, double router, double direction) {}

  /** The covariance of the chosen rows. */
  public DMatrixRMaj ofRows(RowSubset chosen) {
    RoutingMatrix routing = flows.routing();
    DMatrixRMaj covariance = routing.covariance(ownVariance, chosen);
    DMatrixRMaj loadings = new DMatrixRMaj(chosen.size(), factorCount());
    for (int flow = 0; flow < flows.pairCount(); flow++) {
      for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
        int at = chosen.positionOf(routing.row(entry));
        if (at >= 0) {
          load(loadings.data, at * loadings.numCols, flow, routing.share(entry) * size[flow]);
        }
      }
    }
    for (int i = 0; i < chosen.size(); i++) {
      int local = flows.local(chosen.row(i));
      load(loadings.data, i * loadings.numCols, local, size[local]);
      covariance.add(i, i, ownVariance[local]);
    }
    return Matrices.addSymmetric(covariance, loadings, loadings);
  }

  /** The covariance of each flow with a weighted sum of the rows. */
  public double[] withRows(double[] rowWeights) {
    double[] sums = flows.sumsAlong(rowWeights);
    double[] factors = new double[factorCount()];
    for (int flow = 0; flow < sums.length; flow++) {
      load(factors, 0, flow, size[flow] * sums[flow]);
    }
    for (int flow = 0; flow < sums.length; flow++) {
      sums[flow] = ownVariance[flow] * sums[flow] + size[flow] * effect(factors, flow);
    }
    return sums;
  }

  /** Normal deviations of the flows, with this covariance. */
  public double[] draw(RandomGenerator random) {
    double[] factors = Matrices.vector(factorCount(), i -> random.nextGaussian());
    return Matrices.vector(
        flows.count(),
        flow ->
            Math.sqrt(ownVariance[flow]) * random.nextGaussian()
                + size[flow] * effect(factors, flow));
  }

  private int factorCount() {
    return 1 + 2 * flows.topology().nodes().size();
  }

  private void load(double[] factors, int offset, int flow, double amount) {
    factors[offset] += sharing.network * amount;
    if (flow < flows.pairCount()) {
      int source = offset + 1 + 2 * flows.topology().sourceOf(flow);
      int destination = offset + 1 + 2 * flows.topology().destinationOf(flow);
      factors[source] += sharing.router * amount;
      factors[destination] += sharing.router * amount;
      factors[source + 1] += sharing.direction * amount;
      factors[destination + 1] -= sharing.direction * amount;
    }
  }

  private double effect(double[] factors, int flow) {
    if (flow >= flows.pairCount()) {
      return sharing.network * factors[0];
    }
    int source = 1 + 2 * flows.topology().sourceOf(flow);
    int destination = 1 + 2 * flows.topology().destinationOf(flow);
    return sharing.network * factors[0]
        + sharing.router * (factors[source] + factors[destination])
        + sharing.direction * (factors[source + 1] - factors[destination + 1]);
  }
}
