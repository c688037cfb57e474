package netkrige.kriging.planning;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;

/**
 * Splits cables into groups that can be hidden together, since they say little about each other.
 * The tie between two cables is the squared correlation that equal, independent flows would give
 * their loads, plus a constant if they meet at a router. Each cable moves to the group to which it
 * is least tied, until none moves.
 */
public final class CableGroups {
  /** As much as if the two had a correlation of a half. */
  private static final double ROUTER_TIE = 0.25;

  /** Evens out the groups, and keeps the cables of one island from all being in one. */
  private static final double ISLAND_TIE = 1e-3;

  private static final int MAX_ROUNDS = 20;

  private CableGroups() {}

  /** At most {@code count} groups, none empty. With no more cables than that, each is alone. */
  public static List<int[]> of(Topology topology, int[] cables, int count) {
    if (cables.length <= count) {
      return IntStream.of(cables).mapToObj(cable -> new int[] {cable}).toList();
    }
    double[][] ties = ties(topology, cables);
    int[] groupOf = new int[cables.length];
    Arrays.fill(groupOf, -1);
    boolean hasMoved = true;
    for (int round = 0; round < MAX_ROUNDS && hasMoved; round++) {
      hasMoved = false;
      for (int i = 0; i < cables.length; i++) {
        int best = leastTied(ties[i], groupOf, count);
        hasMoved |= best != groupOf[i];
        groupOf[i] = best;
      }
    }
    return IntStream.range(0, count)
        .mapToObj(
            group ->
                IntStream.range(0, cables.length)
                    .filter(i -> groupOf[i] == group)
                    .map(i -> cables[i])
                    .toArray())
        .filter(group -> group.length > 0)
        .toList();
  }

  private static int leastTied(double[] ties, int[] groupOf, int count) {
    double[] sums = new double[count];
    for (int other = 0; other < ties.length; other++) {
      if (groupOf[other] >= 0) {
        sums[groupOf[other]] += ties[other];
      }
    }
    return IntStream.range(0, count)
        .boxed()
        .min(Comparator.comparingDouble(group -> sums[group]))
        .orElseThrow();
  }

  private static double[][] ties(Topology topology, int[] cables) {
    DMatrixRMaj shared =
        RoutingMatrix.configured(topology)
            .covariance(
                Matrices.vector(topology.flowCount(), flow -> 1),
                new RowSubset(topology.rowCount(), topology::isLink));
    int[][] links =
        IntStream.of(cables)
            .mapToObj(each -> topology.linksOf(each).toArray())
            .toArray(int[][]::new);
    int[] islands = topology.islands();
    double[][] ties = new double[cables.length][cables.length];
    for (int i = 0; i < cables.length; i++) {
      for (int j = 0; j < i; j++) {
        boolean areJoined =
            islands[topology.nodeOf(links[i][0])] == islands[topology.nodeOf(links[j][0])];
        ties[i][j] = areJoined ? ISLAND_TIE + tie(topology, shared, links[i], links[j]) : 0;
        ties[j][i] = ties[i][j];
      }
    }
    return ties;
  }

  private static double tie(Topology topology, DMatrixRMaj shared, int[] links, int[] others) {
    double tie = 0;
    for (int link : links) {
      for (int other : others) {
        double product = shared.get(link, link) * shared.get(other, other);
        double common = shared.get(link, other);
        tie += product > 0 ? common * common / product / links.length : 0;
        tie += topology.nodeOf(link) == topology.nodeOf(other) ? ROUTER_TIE : 0;
      }
    }
    return tie;
  }
}
