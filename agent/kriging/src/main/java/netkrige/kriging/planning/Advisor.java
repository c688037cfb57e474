package netkrige.kriging.planning;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.slow.SlowLevels;
import netkrige.network.Topology;

/** Ranks cables or routers to measure, or to stop measuring. Not thread-safe. */
public final class Advisor {
  /** What is added or dropped as one. */
  public enum Unit {
    CABLES,
    ROUTERS
  }

  /**
   * One piece of advice, which counts on those before it having been taken.
   *
   * @param position of the cable or the router in the config
   * @param changeBps the change in the summed standard deviation of all links
   * @param changeShare that change, over the sum as it is now or, if that is zero, over all traffic
   * @param errorBeforeShare the {@link ExpectedError} before this piece is taken
   */
  public record Advice(
      int position,
      double changeBps,
      double changeShare,
      double errorBeforeShare,
      double errorAfterShare) {}

  private final Topology topology;
  private final SlowLevels slow;
  private final Placement placement;

  /** Without the doubt in the flows' means, which the expected error takes from the levels. */
  private final Placement kriging;

  private final ExpectedError expected;
  private final List<int[]> groups = new ArrayList<>();
  private final double trafficBps;

  public Advisor(FlowFit flows, BitSet measuredRows, SlowLevels slow, Unit unit) {
    topology = flows.flows().topology();
    this.slow = slow;
    int linkCount = topology.linkCount();
    BitSet edgeRows = new BitSet();
    if (unit == Unit.CABLES) {
      IntStream.range(0, topology.cableCount())
          .forEach(cable -> groups.add(topology.linksOf(cable).toArray()));
    } else {
      edgeRows.set(linkCount, topology.rowCount());
      IntStream.range(0, topology.nodes().size())
          .forEach(
              node ->
                  groups.add(
                      topology.kindOf(node).isOwnRouter()
                          ? topology.rowsAt(node).toArray()
                          : new int[0]));
    }
    kriging = new Placement(flows, measuredRows, slow.errorBps(), edgeRows);
    placement =
        flows.isSurveyed()
            ? kriging
            : new Placement(flows.withDoubtfulMeans(), measuredRows, slow.errorBps(), edgeRows);
    expected = new ExpectedError(flows, slow, kriging.priorDeviationsBps());
    trafficBps = DoubleStream.of(flows.loadsBps()).limit(linkCount).sum();
  }

  /** The summed standard deviation of the links that are not measured. */
  public double errorBps() {
    return placement.errorBps();
  }

  public List<Advice> add(int count) {
    return advice(placement.add(groups, count));
  }

  /** Which of some routers to read in every slot, for the slow rows that they have. */
  public List<Advice> speedUp(IntPredicate isCandidate, int count) {
    List<int[]> slowRows =
        IntStream.range(0, topology.nodes().size())
            .mapToObj(
                node ->
                    isCandidate.test(node) && topology.kindOf(node).isOwnRouter()
                        ? topology.rowsAt(node).filter(slow::isSlow).toArray()
                        : new int[0])
            .toList();
    return advice(placement.add(slowRows, count)).stream()
        .filter(each -> each.changeBps() < 0)
        .toList();
  }

  public List<Advice> drop(int count) {
    return advice(placement.drop(groups, count));
  }

  private List<Advice> advice(List<Placement.Pick> picks) {
    double wholeBps = errorBps() > 0 ? errorBps() : trafficBps;
    double[] errorShares =
        kriging.deviationsAlong(picks).stream().mapToDouble(expected::share).toArray();
    List<Advice> advice = new ArrayList<>();
    for (int i = 0; i < picks.size(); i++) {
      Placement.Pick pick = picks.get(i);
      advice.add(
          new Advice(
              pick.group(),
              pick.changeBps(),
              pick.changeBps() / wholeBps,
              errorShares[i],
              errorShares[i + 1]));
    }
    return advice;
  }
}
