package netkrige.kriging.flows;

import java.util.BitSet;
import java.util.stream.IntStream;
import netkrige.network.Evidence;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/** What the config says of a network's traffic. The topology holds the typical rates. */
public record Prior(Topology topology, @Nullable FlowMoments survey) {
  /** NaN for a row that has none. */
  public double typicalBps(int row) {
    return topology.isLink(row) ? topology.links().get(row).typicalBps() : Double.NaN;
  }

  /**
   * What each link's estimate rests on without a history of its own. It is null where there is
   * nothing to go on: no survey, and no reading or typical rate on any link that cables join it to.
   *
   * @param hintBps for each row its usual rate, or NaN
   */
  public @Nullable Evidence[] evidence(BitSet measuredRows, double[] hintBps) {
    int[] island = topology.islands();
    BitSet informedIslands = new BitSet();
    IntStream.range(0, topology.rowCount())
        .filter(row -> measuredRows.get(row) || !Double.isNaN(hintBps[row]))
        .forEach(row -> informedIslands.set(island[topology.nodeOf(row)]));
    @Nullable Evidence[] evidence = new Evidence[topology.rowCount()];
    for (int row = 0; row < evidence.length; row++) {
      if (!Double.isNaN(hintBps[row])) {
        evidence[row] = Evidence.TYPICAL;
      } else if (survey != null) {
        evidence[row] = Evidence.SURVEY;
      } else if (informedIslands.get(island[topology.nodeOf(row)])) {
        evidence[row] = Evidence.TOPOLOGY;
      }
    }
    return evidence;
  }
}
