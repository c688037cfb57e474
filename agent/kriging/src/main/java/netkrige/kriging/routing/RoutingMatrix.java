package netkrige.kriging.routing;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import netkrige.kriging.cancel.Cancellation;
import netkrige.network.NodeKind;
import netkrige.network.RoutingState;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The matrix A of {@code loads = A flows}: the share of each flow that each row carries. It is held
 * sparse, flow by flow, with rows ascending. A flow with no path, or whose ends exchange no
 * traffic, has no entries. Immutable.
 */
public final class RoutingMatrix {
  private final Topology topology;
  private final int[] firstEntry;
  private int[] rows = new int[64];
  private double[] shares = new double[64];
  private int entryCount;

  /**
   * Routes by least metric, and along the pinned paths that are whole, around links that are down.
   */
  public RoutingMatrix(Topology topology, RoutingState routes) {
    this.topology = topology;
    firstEntry = new int[topology.flowCount() + 1];
    FlowPaths paths = new FlowPaths(topology, routes, null);
    Takeover takeover = new Takeover(topology, routes, paths, -1);
    int nodeCount = topology.nodes().size();
    for (int destination = 0; destination < nodeCount; destination++) {
      Cancellation.check();
      @Nullable Spread[] spreads =
          topology.kindOf(destination).hasTraffic()
              ? paths.towards(destination)
              : new Spread[nodeCount];
      for (int source = 0; source < nodeCount; source++) {
        Spread spread = spreads[source];
        if (topology.exchangesTraffic(source, destination)) {
          if (spread == null) {
            append(takeover.of(source, destination, spreads));
          } else {
            append(spread);
            append(topology.ingressRow(source), 1);
            append(topology.egressRow(destination), 1);
          }
        }
        firstEntry[topology.flow(source, destination) + 1] = entryCount;
      }
    }
    resize(entryCount);
  }

  public static RoutingMatrix configured(Topology topology) {
    return new RoutingMatrix(topology, RoutingState.configured(topology));
  }

  private void append(Spread spread) {
    for (int i = 0; i < spread.rows().length; i++) {
      append(spread.rows()[i], spread.shares()[i]);
    }
  }

  private void append(int row, double share) {
    if (entryCount == rows.length) {
      resize(entryCount + entryCount / 2);
    }
    rows[entryCount] = row;
    shares[entryCount++] = share;
  }

  private void resize(int length) {
    rows = Arrays.copyOf(rows, length);
    shares = Arrays.copyOf(shares, length);
  }

  public Topology topology() {
    return topology;
  }

  /** A flow's entries run from here up to the next flow's start. */
  public int start(int flow) {
    return firstEntry[flow];
  }

  public int row(int entry) {
    return rows[entry];
  }

  public double share(int entry) {
    return shares[entry];
  }

  /** The flows that have no path, although cables join their ends. */
  public IntStream pairsWithoutPath() {
    int[] island = topology.islands();
    return IntStream.range(0, topology.flowCount())
        .filter(flow -> !isRouted(flow))
        .filter(flow -> island[topology.sourceOf(flow)] == island[topology.destinationOf(flow)])
        .filter(
            flow ->
                topology.exchangesTraffic(topology.sourceOf(flow), topology.destinationOf(flow)));
  }

  public boolean isRouted(int flow) {
    return firstEntry[flow] < firstEntry[flow + 1];
  }

  /** The steps from router to router on a flow's path, averaged over its branches. */
  public double hopCount(int flow) {
    double hops = 0;
    for (int entry = start(flow); entry < start(flow + 1); entry++) {
      int row = rows[entry];
      if (topology.isLink(row) && topology.kindOf(topology.nodeOf(row)) != NodeKind.SEGMENT) {
        hops += shares[entry];
      }
    }
    return hops;
  }

  /** {@code A flows}. */
  public double[] loads(double[] flows) {
    Cancellation.check();
    double[] loads = new double[topology.rowCount()];
    for (int flow = 0; flow < topology.flowCount(); flow++) {
      for (int entry = firstEntry[flow]; entry < firstEntry[flow + 1]; entry++) {
        loads[rows[entry]] += shares[entry] * flows[flow];
      }
    }
    return loads;
  }

  /** {@code A' rowWeights}: for each flow, the sum over the rows that carry it. */
  public double[] sumsAlongFlows(double[] rowWeights) {
    Cancellation.check();
    double[] sums = new double[topology.flowCount()];
    for (int flow = 0; flow < sums.length; flow++) {
      double sum = 0;
      for (int entry = firstEntry[flow]; entry < firstEntry[flow + 1]; entry++) {
        sum += shares[entry] * rowWeights[rows[entry]];
      }
      sums[flow] = sum;
    }
    return sums;
  }

  /** For each row, a number that depends only on the names and shares of the flows on it. */
  public double[] fingerprints() {
    long[] names = topology.nodes().stream().mapToLong(node -> node.name().hashCode()).toArray();
    double[] marks = new double[topology.flowCount()];
    for (int flow = 0; flow < marks.length; flow++) {
      long seed = (names[topology.sourceOf(flow)] << 32) + names[topology.destinationOf(flow)];
      marks[flow] = 1 + new SplittableRandom(seed).nextDouble();
    }
    return loads(marks);
  }

  /** The rows whose fingerprints agree. */
  public static BitSet sameRows(double[] fingerprints, double[] others) {
    BitSet same = new BitSet();
    IntStream.range(0, others.length)
        .filter(row -> Math.abs(fingerprints[row] - others[row]) < 1e-6)
        .forEach(same::set);
    return same;
  }

  /**
   * {@code A diag(flowVariance) A'} on the chosen rows. It costs the sum of squared path lengths.
   */
  public DMatrixRMaj covariance(double[] flowVariance, RowSubset chosen) {
    int size = chosen.size();
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    double[] cells = covariance.data;
    int[] positions = new int[size];
    double[] carried = new double[size];
    for (int flow = 0; flow < topology.flowCount(); flow++) {
      int count = entriesOn(chosen, flow, positions, carried);
      for (int first = 0; first < count; first++) {
        double weight = carried[first] * flowVariance[flow];
        int offset = positions[first] * size;
        for (int second = first; second < count; second++) {
          cells[offset + positions[second]] += weight * carried[second];
        }
      }
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        cells[i * size + j] = cells[j * size + i];
      }
    }
    return covariance;
  }

  /** The diagonal of {@code A' matrix A}, for a symmetric matrix on the chosen rows. */
  public double[] quadraticForms(DMatrixRMaj matrix, RowSubset chosen) {
    double[] forms = new double[topology.flowCount()];
    int[] positions = new int[chosen.size()];
    double[] carried = new double[chosen.size()];
    for (int flow = 0; flow < forms.length; flow++) {
      int count = entriesOn(chosen, flow, positions, carried);
      for (int first = 0; first < count; first++) {
        int offset = positions[first] * chosen.size();
        double sum = carried[first] * matrix.data[offset + positions[first]] / 2;
        for (int second = first + 1; second < count; second++) {
          sum += carried[second] * matrix.data[offset + positions[second]];
        }
        forms[flow] += 2 * carried[first] * sum;
      }
    }
    return forms;
  }

  /** Writes the positions and shares of a flow's chosen rows, and returns their count. */
  private int entriesOn(RowSubset chosen, int flow, int[] positions, double[] carried) {
    int count = 0;
    for (int entry = firstEntry[flow]; entry < firstEntry[flow + 1]; entry++) {
      int position = chosen.positionOf(rows[entry]);
      if (position >= 0) {
        positions[count] = position;
        carried[count++] = shares[entry];
      }
    }
    return count;
  }
}
