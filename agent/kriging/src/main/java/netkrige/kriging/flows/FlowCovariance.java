package netkrige.kriging.flows;

import java.util.random.RandomGenerator;
import netkrige.kriging.Tuning;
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
  public record Sharing(double network, double router, double direction) {
    /** How far the logarithms of flows are from a gravity guess. */
    public static final Sharing GRAVITY =
        new Sharing(1, Tuning.GRAVITY_ROUTER_ERROR, Tuning.GRAVITY_DIRECTION_ERROR);
  }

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
    return withFlows(flows.sumsAlong(rowWeights));
  }

  /** The same with a weighted sum of the flows. The result takes the place of the weights. */
  double[] withFlows(double[] weights) {
    int nodeCount = flows.topology().nodes().size();
    double[] factors = new double[factorCount()];
    double[] sent = new double[nodeCount];
    for (int destination = 0; destination < nodeCount; destination++) {
      int first = flows.topology().flow(0, destination);
      for (int source = 0; source < nodeCount; source++) {
        sent[source] += size[first + source] * weights[first + source];
      }
      loadEnd(factors, 0, destination, -1, Matrices.dot(size, first, weights, first, nodeCount));
    }
    for (int source = 0; source < nodeCount; source++) {
      loadEnd(factors, 0, source, 1, sent[source]);
      factors[0] += sharing.network * sent[source];
    }
    for (int flow = flows.pairCount(); flow < weights.length; flow++) {
      factors[0] += sharing.network * size[flow] * weights[flow];
    }
    for (int flow = 0; flow < weights.length; flow++) {
      weights[flow] *= ownVariance[flow];
    }
    return addEffects(factors, weights);
  }

  /** Normal deviations of the flows, with this covariance. */
  public double[] draw(RandomGenerator random) {
    double[] factors = Matrices.vector(factorCount(), i -> random.nextGaussian());
    return addEffects(
        factors,
        Matrices.vector(
            flows.count(), flow -> Math.sqrt(ownVariance[flow]) * random.nextGaussian()));
  }

  private int factorCount() {
    return 1 + 2 * flows.topology().nodes().size();
  }

  private void load(double[] factors, int offset, int flow, double amount) {
    factors[offset] += sharing.network * amount;
    if (flow < flows.pairCount()) {
      loadEnd(factors, offset, flows.topology().sourceOf(flow), 1, amount);
      loadEnd(factors, offset, flows.topology().destinationOf(flow), -1, amount);
    }
  }

  /** The sign is 1 for a flow's source and -1 for its destination. */
  private void loadEnd(double[] factors, int offset, int node, int sign, double amount) {
    factors[offset + 1 + 2 * node] += sharing.router * amount;
    factors[offset + 2 + 2 * node] += sign * sharing.direction * amount;
  }

  private double effectOfEnd(double[] factors, int node, int sign) {
    return sharing.router * factors[1 + 2 * node]
        + sign * sharing.direction * factors[2 + 2 * node];
  }

  /** Adds to each flow what the factors move it by. */
  private double[] addEffects(double[] factors, double[] byFlow) {
    int nodeCount = flows.topology().nodes().size();
    double ofNetwork = sharing.network * factors[0];
    double[] ofSource = Matrices.vector(nodeCount, node -> effectOfEnd(factors, node, 1));
    for (int destination = 0; destination < nodeCount; destination++) {
      int first = flows.topology().flow(0, destination);
      double shared = ofNetwork + effectOfEnd(factors, destination, -1);
      for (int source = 0; source < nodeCount; source++) {
        byFlow[first + source] += size[first + source] * (shared + ofSource[source]);
      }
    }
    for (int flow = flows.pairCount(); flow < byFlow.length; flow++) {
      byFlow[flow] += size[flow] * ofNetwork;
    }
    return byFlow;
  }
}
