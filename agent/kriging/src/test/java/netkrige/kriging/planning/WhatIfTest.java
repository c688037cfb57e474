package netkrige.kriging.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.Bench;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.model.Model;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.network.Forecast;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WhatIfTest {
  private final Topology mesh = Bench.mesh();
  private final Bench bench = new Bench(mesh, 300, 4);
  private final BitSet polled = Bench.linksExcept(mesh, 4, 9);
  private final RoutingState whole = bench.routes;
  private final List<AnsweredSlot> slots = new ArrayList<>();
  private final List<double[]> trueFlows = new ArrayList<>();
  private Model model = bench.model(bench.surveyed(), polled);

  /** Runs on, and keeps the last slot to plan on. */
  private void keepAfter(int slotCount) {
    long second = bench.run(model, polled, slotCount).last.time().getEpochSecond();
    slots.add(model.lastSlot().orElseThrow());
    trueFlows.add(bench.simulation.flowsBps(bench.slot, second));
  }

  private WhatIf whatIf() {
    return new WhatIf(
        slots.get(0).learned(), bench.routes, PresentTraffic.of(slots, bench.routes, () -> {}));
  }

  private RoutingState cut(int... cables) {
    return whole.without(IntStream.of(cables).flatMap(mesh::linksOf));
  }

  private double trueBps(RoutingState routes, int link) {
    RoutingMatrix routing = new RoutingMatrix(mesh, routes);
    return trueFlows.stream().mapToDouble(flows -> routing.loads(flows)[link]).max().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bandsHoldWhatHappensAfterEachCut(boolean isSurveyed) {
    model = isSurveyed ? model : bench.model(new Prior(mesh, null), polled);
    keepAfter(288);
    WhatIf now = whatIf();
    int held = 0;
    for (int cable = 0; cable < 11; cable++) {
      WhatIf after = now.under(cut(cable));
      for (int link = 0; link < 22; link++) {
        Forecast load = after.peak(link).rate();
        double bps = trueBps(cut(cable), link);
        held += load.lower() - 1 <= bps && bps <= load.upper() + 1 ? 1 : 0;
      }
    }
    assertThat(held / (11.0 * 22)).isGreaterThan(0.9);
  }

  @Test
  void findsEachLinksWorstFailureOverSeveralSlots() {
    keepAfter(288);
    keepAfter(60);
    keepAfter(100);
    SingleFailures failures = new SingleFailures(whatIf());
    IntStream.range(0, 11).forEach(cable -> failures.add(Failure.ofCable(mesh, cable)));

    for (int link = 0; link < 22; link++) {
      int row = link;
      double mostBps =
          IntStream.range(0, 11).mapToDouble(cable -> trueBps(cut(cable), row)).max().orElseThrow();
      assertThat(failures.worst(link).load().rate().bps()).isCloseTo(mostBps, withinPercentage(25));
    }
    assertThat(failures.strandings()).isEmpty();
  }

  @Test
  void twoChangesInTurnGiveWhatBothAtOnceGive() {
    keepAfter(288);
    WhatIf now = whatIf();
    WhatIf inTurn = now.under(cut(0)).under(cut(0, 10));
    WhatIf atOnce = now.under(cut(0, 10));

    for (int link = 0; link < 22; link++) {
      Forecast expected = atOnce.peak(link).rate();
      assertThat(inTurn.peak(link).rate().bps()).isCloseTo(expected.bps(), within(1e5));
      assertThat(inTurn.peak(link).rate().upper()).isCloseTo(expected.upper(), within(1e5));
    }
  }

  @Test
  void aSlotFromDuringAFailureIsLaidOverThePresentRoutes() {
    bench.run(model, polled, 288);
    bench.takeDown(1);
    keepAfter(3);
    bench.takeDown();
    bench.run(model, polled, 3);
    WhatIf now = whatIf();

    for (int link : mesh.linksOf(1).toArray()) {
      Forecast load = now.peak(link).rate();
      assertThat(load.bps()).isCloseTo(trueBps(whole, link), withinPercentage(25));
      assertThat(trueBps(whole, link)).isStrictlyBetween(load.lower(), load.upper());
    }
  }

  @Test
  void aRouterThatIsCutOffLosesItsTraffic() {
    keepAfter(288);
    double[] flowsBps = trueFlows.get(0);
    double lostBps =
        IntStream.range(0, 7)
            .mapToDouble(other -> flowsBps[mesh.flow(7, other)] + flowsBps[mesh.flow(other, 7)])
            .sum();
    Forecast stranded = whatIf().under(cut(6, 7)).stranded().orElseThrow().rate();

    assertThat(stranded.bps()).isCloseTo(lostBps, withinPercentage(20));
    assertThat(lostBps).isBetween(stranded.lower(), stranded.upper());
  }
}
