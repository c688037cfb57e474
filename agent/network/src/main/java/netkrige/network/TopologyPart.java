package netkrige.network;

import java.util.BitSet;
import java.util.List;

/**
 * A topology with all of its links but only some of its routers, and the way between its rows and
 * those of the whole. A link has the same row in both. Immutable.
 */
public final class TopologyPart {
  private final Topology whole;
  private final Topology topology;
  private final RowSubset rows;

  private TopologyPart(Topology whole, RowSubset nodes) {
    this.whole = whole;
    rows =
        new RowSubset(
            whole.rowCount(), row -> whole.isLink(row) || nodes.contains(whole.nodeOf(row)));
    topology =
        new Topology(
            nodes.rows().mapToObj(whole.nodes()::get).toList(),
            whole.links().stream().map(link -> renumbered(link, nodes)).toList(),
            whole.pinnedPaths().stream()
                .map(path -> path.stream().map(nodes::positionOf).toList())
                .toList(),
            whole.areaExit());
  }

  /**
   * The routers that links join, which are all that a model takes. Its cost grows with the square
   * of their number, and the others say nothing of any link.
   */
  public static TopologyPart linked(Topology whole) {
    BitSet linked = new BitSet();
    whole.links().forEach(link -> linked.set(link.from()));
    return new TopologyPart(whole, new RowSubset(whole.nodes().size(), linked::get));
  }

  /** The part that leaves out nothing. */
  public static TopologyPart all(Topology whole) {
    return new TopologyPart(whole, new RowSubset(whole.nodes().size(), node -> true));
  }

  private static Topology.Link renumbered(Topology.Link link, RowSubset nodes) {
    return new Topology.Link(
        link.name(),
        nodes.positionOf(link.from()),
        nodes.positionOf(link.to()),
        link.capacityBps(),
        link.metric(),
        link.typicalBps(),
        link.area());
  }

  public Topology whole() {
    return whole;
  }

  public Topology topology() {
    return topology;
  }

  private boolean isWhole() {
    return rows.size() == whole.rowCount();
  }

  /** From rows of the whole to those of the part. */
  public BitSet select(BitSet wholeRows) {
    BitSet selected = new BitSet();
    wholeRows.stream().filter(rows::contains).map(rows::positionOf).forEach(selected::set);
    return selected;
  }

  /** From readings of the whole to those of the part. */
  public Readings select(Readings readings) {
    if (isWhole()) {
      return readings;
    }
    List<SlowReading> slow =
        readings.slow().stream()
            .filter(each -> rows.contains(each.row()))
            .map(
                each ->
                    new SlowReading(
                        rows.positionOf(each.row()),
                        each.startMillis(),
                        each.endMillis(),
                        each.bps()))
            .toList();
    return new Readings(
        readings.time(),
        rows.select(readings.bps()),
        readings.downLinks(),
        slow,
        readings.overrides());
  }

  /**
   * From estimates of the part to those of the whole, in which the other rows have only their
   * readings. The readings and the measured rows are those of the whole.
   */
  public Estimates spread(Estimates part, Readings readings, BitSet measuredRows) {
    if (isWhole()) {
      return part;
    }
    Estimates all = Estimates.of(readings, measuredRows);
    // This is how the store and the API learn that an edge total has slow readings.
    readings.slow().forEach(reading -> all.restOn(reading.row(), Evidence.SLOW));
    for (int at = 0; at < rows.size(); at++) {
      int row = rows.row(at);
      all.kind()[row] = part.kind()[at];
      all.bps()[row] = part.bps()[at];
      all.lower()[row] = part.lower()[at];
      all.upper()[row] = part.upper()[at];
      all.expected()[row] = part.expected()[at];
      all.pValue()[row] = part.pValue()[at];
      all.evidence()[row] = part.evidence()[at];
    }
    return all;
  }
}
