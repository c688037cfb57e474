package netkrige.kriging.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.kriging.Networks;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

class RoutingMatrixTest {
  private static double[] linkShares(
      Topology topology, int source, int destination, int... downLinks) {
    double[] flows = new double[topology.flowCount()];
    flows[topology.flow(source, destination)] = 1;
    return Arrays.copyOf(
        new RoutingMatrix(
                topology, RoutingState.configured(topology).without(IntStream.of(downLinks)))
            .loads(flows),
        topology.linkCount());
  }

  @Test
  void splitsEquallyAtEachHopNotOverPaths() {
    assertThat(linkShares(Networks.of("a-b", "a-c", "b-d", "b-d", "c-d"), 0, 3))
        .containsExactly(0.5, 0, 0.5, 0, 0.25, 0, 0.25, 0, 0.5, 0);
  }

  @Test
  void followsAsymmetricMetrics() {
    Topology topology = Networks.of("a-b:1:9", "b-c", "c-a");
    assertThat(linkShares(topology, 0, 1)).containsExactly(1, 0, 0, 0, 0, 0);
    assertThat(linkShares(topology, 1, 0)).containsExactly(0, 0, 1, 0, 1, 0);
  }

  @Test
  void followsAPinnedPathWhileItIsWhole() {
    Topology plain = Networks.of("a-b", "b-c", "a-c");
    Topology pinned = new Topology(plain.nodes(), plain.links(), List.of(List.of(0, 1, 2)));
    assertThat(linkShares(pinned, 0, 2)).containsExactly(1, 0, 1, 0, 0, 0);
    assertThat(linkShares(pinned, 2, 0)).containsExactly(0, 0, 0, 0, 0, 1);
    assertThat(linkShares(pinned, 0, 2, 2, 3)).containsExactly(0, 0, 0, 0, 1, 0);
  }

  @Test
  void routesNothingAcrossASplitOrFromATransitRouter() {
    assertThat(linkShares(Networks.of("a-b", "c-d"), 0, 3)).containsOnly(0);
    assertThat(linkShares(Networks.of("a-B", "B-c"), 1, 2)).containsOnly(0);
  }

  @Property(seed = "2", tries = 200)
  void conservesFlowAtEveryRouter(@ForAll long seed) {
    Random random = new Random(seed);
    Topology topology = Networks.random(random);
    double[] loads =
        new RoutingMatrix(
                topology,
                RoutingState.configured(topology)
                    .without(IntStream.of(random.nextInt(topology.linkCount()))))
            .loads(Networks.randomFlows(topology, random));
    double[] surplus = new double[topology.nodes().size()];
    Arrays.setAll(
        surplus, node -> loads[topology.ingressRow(node)] - loads[topology.egressRow(node)]);
    for (int link = 0; link < topology.linkCount(); link++) {
      surplus[topology.links().get(link).to()] += loads[link];
      surplus[topology.links().get(link).from()] -= loads[link];
    }
    assertThat(loads[topology.ingressRow(0)]).isPositive();
    assertThat(surplus).containsExactly(new double[surplus.length], within(1e-3));
  }
}
