package netkrige.kriging.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.Bench;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.model.Model;
import netkrige.network.RowSubset;
import netkrige.network.Topology;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanningTest {
  private final Topology mesh = Bench.mesh();
  private final Bench bench = new Bench(mesh, 300, 4);
  private final List<int[]> cables =
      IntStream.range(0, 11).mapToObj(cable -> new int[] {2 * cable, 2 * cable + 1}).toList();
  private final BitSet polled = Bench.linksExcept(mesh, 4, 9);
  private final Model model = bench.model(bench.surveyed(), polled);
  private final FlowFit flows = learned();

  private FlowFit learned() {
    bench.run(model, polled, 288);
    return model.flows().orElseThrow();
  }

  /** The summed deviation with the cables of a bit mask measured, by the kriging formula. */
  private double errorBps(int mask) {
    int[] links = IntStream.range(0, 22).toArray();
    int[] seen = IntStream.of(links).filter(link -> (mask >> (link / 2) & 1) == 1).toArray();
    DMatrixRMaj covariance = flows.covarianceOf(new RowSubset(mesh.rowCount(), mesh::isLink));
    DMatrixRMaj cross = Matrices.select(covariance, links, seen);
    DMatrixRMaj explained =
        Matrices.timesTransposed(
            Matrices.timesTransposed(
                cross, Matrices.inverse(Matrices.select(covariance, seen, seen))),
            cross);
    return IntStream.of(links)
        .mapToDouble(
            link -> Math.sqrt(Math.abs(covariance.get(link, link) - explained.get(link, link))))
        .sum();
  }

  private double leastErrorBps(int count) {
    return IntStream.range(0, 1 << 11)
        .filter(mask -> Integer.bitCount(mask) == count)
        .mapToDouble(this::errorBps)
        .min()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void adviceIsWithinFivePercentOfExhaustiveSearch(int count) {
    double[] noneSlow = Matrices.vector(mesh.rowCount(), row -> Double.NaN);
    List<Placement.Pick> added =
        new Placement(flows, new BitSet(), noneSlow, new BitSet()).add(cables, count);
    List<Placement.Pick> dropped =
        new Placement(flows, Bench.linksExcept(mesh), noneSlow, new BitSet()).drop(cables, count);
    int addedMask = added.stream().mapToInt(pick -> 1 << pick.group()).sum();
    int keptMask = (1 << 11) - 1 - dropped.stream().mapToInt(pick -> 1 << pick.group()).sum();

    assertThat(added.get(count - 1).errorBps())
        .isCloseTo(errorBps(addedMask), withinPercentage(0.1))
        .isLessThan(1.05 * leastErrorBps(count));
    assertThat(dropped.get(count - 1).errorBps())
        .isCloseTo(errorBps(keptMask), withinPercentage(0.1))
        .isLessThan(1.05 * leastErrorBps(11 - count));
  }
}
