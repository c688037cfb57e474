package netkrige.kriging.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.kriging.Networks;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.RoutingState;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The products that never form their matrix, against those that do. */
class FlowProductsTest {
  /** With equal-cost paths, transit routers, a pinned detour and links that are down. */
  private static RoutingMatrix routing(Random random) {
    Topology plain = Networks.random(random);
    List<Integer> path = new ArrayList<>(List.of(random.nextInt(2)));
    for (int step = 0; step < 4; step++) {
      int[] links = plain.linksLeaving(path.get(path.size() - 1)).toArray();
      int next = plain.links().get(links[random.nextInt(links.length)]).to();
      if (!path.contains(next)) {
        path.add(next);
      }
    }
    Topology pinned = new Topology(plain.nodes(), plain.links(), List.of(path));
    IntStream down = random.ints(random.nextInt(3), 0, pinned.linkCount());
    return new RoutingMatrix(pinned, RoutingState.configured(pinned).without(down));
  }

  private static DMatrixRMaj dense(RoutingMatrix routing, RowSubset rows) {
    DMatrixRMaj dense = new DMatrixRMaj(rows.size(), routing.topology().flowCount());
    for (int flow = 0; flow < dense.numCols; flow++) {
      for (int entry = routing.start(flow); entry < routing.start(flow + 1); entry++) {
        if (rows.contains(routing.row(entry))) {
          dense.set(rows.positionOf(routing.row(entry)), flow, routing.share(entry));
        }
      }
    }
    return dense;
  }

  /** All terms are positive, so an exact zero must stay one. */
  private static void assertClose(double[] actual, double[] expected) {
    assertThat(actual).hasSameSizeAs(expected);
    assertThat(
            IntStream.range(0, actual.length)
                .filter(i -> !(Math.abs(actual[i] - expected[i]) <= 1e-12 * expected[i])))
        .isEmpty();
  }

  @Property(seed = "1", tries = 500)
  void treesMultiplyAsTheDenseRoutingMatrixDoes(@ForAll long seed) {
    Random random = new Random(seed);
    RoutingMatrix routing = routing(random);
    Topology topology = routing.topology();
    DMatrixRMaj dense = dense(routing, new RowSubset(topology.rowCount(), row -> true));
    ForwardingTrees trees = new ForwardingTrees(routing);
    double[] flows = Networks.randomFlows(topology, random);
    double[] weights = random.doubles(dense.numRows).toArray();
    assertClose(trees.loads(flows), CommonOps_DDRM.mult(dense, new DMatrixRMaj(flows), null).data);
    assertClose(
        trees.sumsAlongFlows(weights, new double[dense.numCols]),
        CommonOps_DDRM.multTransA(dense, new DMatrixRMaj(weights), null).data);
  }

  @Property(seed = "3", tries = 200)
  void productsOnSomeRowsAreThoseOfTheDenseRoutingMatrix(@ForAll long seed) {
    Random random = new Random(seed);
    RoutingMatrix routing = routing(random);
    RowSubset rows = new RowSubset(routing.topology().rowCount(), row -> (row + seed) % 3 != 0);
    DMatrixRMaj dense = dense(routing, rows);
    double[] variance = Networks.randomFlows(routing.topology(), random);
    DMatrixRMaj scaled = CommonOps_DDRM.mult(dense, CommonOps_DDRM.diag(variance), null);
    DMatrixRMaj covariance = CommonOps_DDRM.multTransB(scaled, dense, null);
    assertClose(routing.covariance(variance, rows).data, covariance.data);
    DMatrixRMaj terms = CommonOps_DDRM.mult(covariance, dense, null);
    CommonOps_DDRM.elementMult(terms, dense);
    assertClose(routing.quadraticForms(covariance, rows), CommonOps_DDRM.sumCols(terms, null).data);
  }

  @Property(seed = "2", tries = 200)
  void theFlowsCovarianceAddsUpToThatOfTheRows(@ForAll long seed) {
    Random random = new Random(seed);
    Flows flows = new Flows(routing(random));
    FlowCovariance covariance =
        new FlowCovariance(
            flows,
            random.doubles(flows.count()).toArray(),
            random.doubles(flows.count()).toArray(),
            new FlowCovariance.Sharing(0.3, 0.2, 0.1));
    int rowCount = flows.topology().rowCount();
    double[] weights = random.doubles(rowCount).toArray();
    assertClose(
        flows.loads(covariance.withRows(weights)),
        Matrices.times(covariance.ofRows(new RowSubset(rowCount, row -> true)), weights));
  }
}
