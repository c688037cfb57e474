package netkrige.kriging.flows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import netkrige.kriging.cancel.Cancellation;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Topology;

/**
 * The products of a routing matrix with vectors, for iterations that need many. Routers forward by
 * destination, so the flows to one destination merge, and a product costs one hop for each flow
 * instead of its whole path. A flow that goes its own way, such as on a pinned path, is still read
 * from the matrix. Building this costs about ten plain products. Immutable.
 */
public final class ForwardingTrees {
  /** A node sends {@code share} of all that it has for a destination over a link. */
  private static final class Hops {
    final int[] links;
    final double[] shares;
    int count;

    Hops(int capacity) {
      links = new int[capacity];
      shares = new double[capacity];
    }

    void add(int link, double share) {
      links[count] = link;
      shares[count++] = share;
    }
  }

  private final RoutingMatrix routing;
  private final Topology topology;
  private final int nodeCount;
  private final int[] fromOf;
  private final int[] toOf;

  /** By destination. A node's hops come after those of the nodes that it sends to. */
  private final Hops[] hops;

  /** The flows that the hops do not describe, those without a path among them. */
  private final BitSet strays = new BitSet();

  public ForwardingTrees(RoutingMatrix routing) {
    this.routing = routing;
    topology = routing.topology();
    nodeCount = topology.nodes().size();
    fromOf = topology.links().stream().mapToInt(Topology.Link::from).toArray();
    toOf = topology.links().stream().mapToInt(Topology.Link::to).toArray();
    int[][] leaving = new int[nodeCount][];
    Arrays.setAll(leaving, node -> topology.linksLeaving(node).toArray());
    hops = new Hops[nodeCount];
    Arrays.setAll(hops, destination -> hopsTowards(destination, leaving));

    // Two different paths do not have the same sum of random weights.
    double[] weights = new SplittableRandom(1).doubles(topology.rowCount(), 1, 2).toArray();
    double[] expected = routing.sumsAlongFlows(weights);
    double[] found = sumsAlongFlows(weights, new double[expected.length]);
    for (int flow = 0; flow < expected.length; flow++) {
      strays.set(flow, Math.abs(found[flow] - expected[flow]) > 1e-13 * expected[flow]);
    }
  }

  /** Each node forwards as it does for the first flow that crosses it. */
  private Hops hopsTowards(int destination, int[][] leaving) {
    Cancellation.check();
    int[] firstFlow = new int[nodeCount];
    Arrays.fill(firstFlow, -1);
    double[] carried = new double[fromOf.length];
    int linkCount = 0;
    for (int source = 0; source < nodeCount; source++) {
      int flow = topology.flow(source, destination);
      for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
        int row = routing.row(entry);
        if (row < fromOf.length && (firstFlow[fromOf[row]] < 0 || firstFlow[fromOf[row]] == flow)) {
          firstFlow[fromOf[row]] = flow;
          carried[row] = routing.share(entry);
          linkCount++;
        }
      }
    }
    // Nodes at one distance do not wait for each other's sums, so the processor overlaps them.
    int[] distance = new int[nodeCount];
    long[] order = new long[nodeCount];
    Arrays.setAll(order, node -> (long) distance(node, leaving, carried, distance) << 32 | node);
    Arrays.sort(order);
    Hops ordered = new Hops(linkCount);
    for (long key : order) {
      double total = 0;
      for (int link : leaving[(int) key]) {
        total += carried[link];
      }
      for (int link : leaving[(int) key]) {
        if (carried[link] > 0) {
          ordered.add(link, carried[link] / total);
        }
      }
    }
    return ordered;
  }

  /** The most nodes on a way to the destination. {@code known} holds zero until it is asked. */
  private int distance(int node, int[][] leaving, double[] carried, int[] known) {
    if (known[node] == 0) {
      known[node] = 1;
      for (int link : leaving[node]) {
        if (carried[link] > 0) {
          known[node] = Math.max(known[node], 1 + distance(toOf[link], leaving, carried, known));
        }
      }
    }
    return known[node];
  }

  /** {@code A flows}. Anything after the pairs of routers is ignored. */
  public double[] loads(double[] flows) {
    Cancellation.check();
    double[] loads = new double[topology.rowCount()];
    double[] ingress = new double[nodeCount];
    double[] held = new double[nodeCount];
    for (int destination = 0; destination < nodeCount; destination++) {
      int first = topology.flow(0, destination);
      System.arraycopy(flows, first, held, 0, nodeCount);
      for (int flow = strays.nextSetBit(first);
          flow >= 0 && flow < first + nodeCount;
          flow = strays.nextSetBit(flow + 1)) {
        held[flow - first] = 0;
        for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
          loads[routing.row(entry)] += routing.share(entry) * flows[flow];
        }
      }
      double egress = 0;
      for (int source = 0; source < nodeCount; source++) {
        ingress[source] += held[source];
        egress += held[source];
      }
      loads[topology.egressRow(destination)] += egress;
      Hops tree = hops[destination];
      for (int hop = tree.count - 1; hop >= 0; hop--) {
        int link = tree.links[hop];
        double sent = tree.shares[hop] * held[fromOf[link]];
        loads[link] += sent;
        held[toOf[link]] += sent;
      }
    }
    for (int source = 0; source < nodeCount; source++) {
      loads[topology.ingressRow(source)] += ingress[source];
    }
    return loads;
  }

  /** Writes {@code A' rowWeights} to the start of {@code sums}, and returns that. */
  public double[] sumsAlongFlows(double[] rowWeights, double[] sums) {
    double[] ahead = new double[nodeCount];
    int firstIngress = topology.ingressRow(0);
    for (int destination = 0; destination < nodeCount; destination++) {
      Arrays.fill(ahead, 0);
      Hops tree = hops[destination];
      for (int hop = 0; hop < tree.count; hop++) {
        int link = tree.links[hop];
        ahead[fromOf[link]] += tree.shares[hop] * (rowWeights[link] + ahead[toOf[link]]);
      }
      int first = topology.flow(0, destination);
      double egress = rowWeights[topology.egressRow(destination)];
      for (int source = 0; source < nodeCount; source++) {
        sums[first + source] = ahead[source] + rowWeights[firstIngress + source] + egress;
      }
    }
    for (int flow = strays.nextSetBit(0); flow >= 0; flow = strays.nextSetBit(flow + 1)) {
      sums[flow] = 0;
      for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
        sums[flow] += routing.share(entry) * rowWeights[routing.row(entry)];
      }
    }
    return sums;
  }
}
