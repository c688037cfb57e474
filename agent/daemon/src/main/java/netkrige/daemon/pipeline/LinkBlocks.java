package netkrige.daemon.pipeline;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Field;
import netkrige.collector.slot.Layout;
import netkrige.kriging.Estimates;
import netkrige.kriging.Evidence;
import netkrige.kriging.Kind;
import netkrige.kriging.routing.Topology;

/** Packs estimates for the store and for InfluxDB: every link, and the measured edge totals. */
public final class LinkBlocks {
  public static final String MEASUREMENT = "netkrige_link";

  public static final List<Field> FIELDS =
      List.of(
          Field.number("bps"),
          Field.number("lower"),
          Field.number("upper"),
          Field.label("kind", Stream.of(Kind.values()).map(Kind::label).toList()),
          Field.number("utilization"),
          Field.number("expected"),
          Field.number("p_value"),
          Field.label("evidence", Stream.of(Evidence.values()).map(Evidence::label).toList()),
          Field.bool("up"));

  private final Topology topology;
  private final int[] rows;
  private final Layout layout;

  LinkBlocks(Topology topology, BitSet measuredRows) {
    this.topology = topology;
    rows =
        IntStream.range(0, topology.rowCount())
            .filter(row -> row < topology.links().size() || measuredRows.get(row))
            .toArray();
    List<String> names = topology.rowNames();
    layout =
        new Layout(
            MEASUREMENT,
            List.of("link", "src", "dst"),
            FIELDS,
            IntStream.of(rows).mapToObj(row -> tags(names.get(row))).toList());
  }

  private static List<String> tags(String link) {
    String[] parts = link.split("->|#", -1);
    return List.of(link, parts[0], parts[1]);
  }

  List<Block> pack(Estimates estimates, BitSet downLinks) {
    Block block = Block.blank(layout);
    for (int series = 0; series < rows.length; series++) {
      int row = rows[series];
      double bps = estimates.bps()[row];
      if (!Double.isNaN(bps)) {
        double utilization =
            row < topology.links().size() ? bps / topology.capacityBps(row) : Double.NaN;
        Evidence evidence = estimates.evidence()[row];
        double[] values = {
          bps,
          estimates.lower()[row],
          estimates.upper()[row],
          List.of(Kind.values()).indexOf(estimates.kind()[row]),
          utilization,
          estimates.expected()[row],
          estimates.pValue()[row],
          evidence == null ? Double.NaN : List.of(Evidence.values()).indexOf(evidence),
          downLinks.get(row) ? 0 : 1
        };
        for (int field = 0; field < values.length; field++) {
          block.set(series, field, values[field]);
        }
      }
    }
    return rows.length == 0 ? List.of() : List.of(block);
  }
}
