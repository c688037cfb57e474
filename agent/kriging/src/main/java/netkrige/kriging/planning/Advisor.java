package netkrige.kriging.planning;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.flows.FlowFit;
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
   */
  public record Advice(int position, double changeBps, double changeShare) {}

  private final Placement placement;
  private final List<int[]> groups = new ArrayList<>();
  private final double trafficBps;

  public Advisor(FlowFit flows, BitSet measuredRows, Unit unit) {
    Topology topology = flows.flows().topology();
    int linkCount = topology.linkCount();
    BitSet edgeRows = new BitSet();
    if (unit == Unit.CABLES) {
      IntStream.range(0, topology.cableCount())
          .forEach(cable -> groups.add(topology.linksOf(cable).toArray()));
    } else {
      edgeRows.set(linkCount, topology.rowCount());
      IntStream.range(0, topology.nodes().size())
          .forEach(node -> groups.add(topology.rowsAt(node).toArray()));
    }
    placement =
        new Placement(
            flows.isSurveyed() ? flows : flows.withDoubtfulMeans(), measuredRows, edgeRows);
    trafficBps = DoubleStream.of(flows.loadsBps()).limit(linkCount).sum();
  }

  /** The summed standard deviation of the links that are not measured. */
  public double errorBps() {
    return placement.errorBps();
  }

  public List<Advice> add(int count) {
    return advice(placement.add(groups, count));
  }

  public List<Advice> drop(int count) {
    return advice(placement.drop(groups, count));
  }

  private List<Advice> advice(List<Placement.Pick> picks) {
    double wholeBps = errorBps() > 0 ? errorBps() : trafficBps;
    return picks.stream()
        .map(pick -> new Advice(pick.group(), pick.changeBps(), pick.changeBps() / wholeBps))
        .toList();
  }
}
