package netkrige.kriging.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.Bench;
import netkrige.kriging.Networks;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.network.Estimates;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdvisorTest {
  private Topology mesh = Bench.mesh();

  private Advisor advisor(long seed, boolean isSurveyed, BitSet polled, Advisor.Unit unit) {
    Bench bench = new Bench(mesh, 300, seed);
    Model model = bench.model(isSurveyed ? bench.surveyed() : new Prior(mesh, null), polled);
    bench.run(model, polled, 288);
    return new Advisor(model.flows().orElseThrow(), polled, model.slowLevels().orElseThrow(), unit);
  }

  private double realErrorShare(long seed, BitSet polled) {
    Bench bench = new Bench(mesh, 300, seed);
    Model model = bench.model(bench.surveyed(), polled);
    double errorBps = 0;
    double trafficBps = 0;
    for (int slot = 0; slot < 576; slot++) {
      Estimates estimates = model.step(bench.next(polled)).estimates();
      for (int link = 0; link < mesh.linkCount(); link++) {
        errorBps += Math.abs(estimates.bps()[link] - bench.truth[link]);
        trafficBps += bench.truth[link];
      }
    }
    return errorBps / trafficBps;
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void withASurveyTheExpectedErrorIsWithinAFactorOfTwoOfTheRealOne(long seed) {
    BitSet polled = Bench.linksExcept(mesh, 0, 2, 4, 6, 8, 9);
    List<Advisor.Advice> advice = advisor(seed, true, polled, Advisor.Unit.CABLES).add(2);
    BitSet more = (BitSet) polled.clone();
    advice.forEach(each -> mesh.linksOf(each.position()).forEach(more::set));

    assertThat(advice.get(0).errorBeforeShare() / realErrorShare(seed, polled)).isBetween(0.5, 2.0);
    assertThat(advice.get(1).errorAfterShare() / realErrorShare(seed, more)).isBetween(0.5, 2.0);
  }

  @Test
  void droppingACableThatNoRouteUsesAddsNextToNoError() {
    mesh = Networks.of("a-b", "b-c", "c-d", "d-a", "a-c:9");
    Advisor.Advice first =
        advisor(1, false, Bench.linksExcept(mesh), Advisor.Unit.CABLES).drop(1).get(0);

    assertThat(first.position()).isEqualTo(4);
    assertThat(first.errorAfterShare()).isLessThan(0.01);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachPickStartsWhereTheLastEndedAndAskingChangesNothing(boolean isSurveyed) {
    for (Advisor.Unit unit : Advisor.Unit.values()) {
      Advisor advisor = advisor(4, isSurveyed, Bench.linksExcept(mesh, 1, 4, 6, 9), unit);
      List<Advisor.Advice> added = advisor.add(99);
      List<Advisor.Advice> dropped = advisor.drop(99);

      assertThat(IntStream.range(1, added.size()))
          .isNotEmpty()
          .allMatch(i -> added.get(i).errorBeforeShare() == added.get(i - 1).errorAfterShare());
      assertThat(added).allMatch(each -> each.errorAfterShare() <= each.errorBeforeShare());
      assertThat(added.get(added.size() - 1).errorAfterShare()).isZero();
      assertThat(dropped).allMatch(each -> each.errorAfterShare() > each.errorBeforeShare());
      assertThat(dropped.get(0).errorBeforeShare())
          .isPositive()
          .isCloseTo(added.get(0).errorBeforeShare(), within(1e-6));
    }
  }
}
