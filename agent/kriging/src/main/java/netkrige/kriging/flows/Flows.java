package netkrige.kriging.flows;

import java.util.Arrays;
import java.util.BitSet;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;

/**
 * The default model's flows under one routing: the router pairs, then one local flow for each row.
 * A local flow loads its row alone, and absorbs wrong routing and noise in the readings.
 */
public record Flows(RoutingMatrix routing) {
  public Topology topology() {
    return routing.topology();
  }

  public int pairCount() {
    return topology().flowCount();
  }

  public int count() {
    return pairCount() + topology().rowCount();
  }

  public int local(int row) {
    return pairCount() + row;
  }

  /** The least capacity on a flow's way; infinite if it crosses no link. */
  double narrowestBps(int flow) {
    if (flow >= pairCount()) {
      return topology().capacityBps(flow - pairCount());
    }
    double bps = Double.POSITIVE_INFINITY;
    for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
      bps = Math.min(bps, topology().capacityBps(routing.row(entry)) / routing.share(entry));
    }
    return bps;
  }

  /** {@code A flows}. */
  public double[] loads(double[] flows) {
    return withLocalFlows(routing.loads(flows), flows);
  }

  /** Adds the local flows to the loads of the pairs. */
  double[] withLocalFlows(double[] loads, double[] flows) {
    Arrays.setAll(loads, row -> loads[row] + flows[local(row)]);
    return loads;
  }

  /** {@code A' rowWeights}. */
  double[] sumsAlong(double[] rowWeights) {
    return withLocalSums(Arrays.copyOf(routing.sumsAlongFlows(rowWeights), count()), rowWeights);
  }

  /** Sets the sums of the local flows, behind those of the pairs. */
  double[] withLocalSums(double[] sums, double[] rowWeights) {
    System.arraycopy(rowWeights, 0, sums, pairCount(), rowWeights.length);
    return sums;
  }

  /** The diagonal of {@code A' matrix A}, for a symmetric matrix on the chosen rows. */
  public double[] quadraticForms(DMatrixRMaj matrix, RowSubset chosen) {
    double[] forms = Arrays.copyOf(routing.quadraticForms(matrix, chosen), count());
    for (int i = 0; i < chosen.size(); i++) {
      forms[local(chosen.row(i))] = matrix.get(i, i);
    }
    return forms;
  }

  /** Hands each dead link's local flow to the pair of routers at its ends, which has a detour. */
  public double[] movedOff(BitSet downLinks, double[] flows) {
    double[] moved = flows.clone();
    for (int row : downLinks.stream().toArray()) {
      Topology.Link link = topology().links().get(row);
      moved[topology().flow(link.from(), link.to())] += moved[local(row)];
      moved[local(row)] = 0;
    }
    return moved;
  }
}
