package netkrige.storage.slot;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.Overrides;
import netkrige.network.Topology;
import netkrige.network.series.Field;
import netkrige.network.series.LinkField;

/**
 * Packs estimates for the store and for InfluxDB: every link, and the edge totals that are read.
 * Not thread-safe.
 */
public final class LinkBlocks {
  public static final String MEASUREMENT = "netkrige_link";
  public static final List<String> TAGS = List.of("link", "src", "dst");
  private static final List<LinkField> FIELDS = List.of(LinkField.values());

  private final Topology topology;
  private final BitSet storedRows;
  private int[] rows;
  private Layout layout;

  public LinkBlocks(Topology topology, BitSet measuredRows) {
    this.topology = topology;
    storedRows = (BitSet) measuredRows.clone();
    storedRows.set(0, topology.linkCount());
    rows = storedRows.stream().toArray();
    layout = layout(topology, rows);
  }

  private static Layout layout(Topology topology, int[] rows) {
    List<String> names = topology.rowNames();
    return new Layout(
        MEASUREMENT,
        TAGS,
        FIELDS.stream().map(LinkField::field).toList(),
        IntStream.of(rows).mapToObj(row -> tags(names.get(row))).toList());
  }

  /**
   * The numbers that InfluxDB gets beside a field's word, by name, since VictoriaMetrics stores
   * every word as 0. The store does not hold them.
   */
  public static Map<String, Integer> numbersBeside(Layout layout, Field field, String word) {
    return layout.measurement().equals(MEASUREMENT)
            && field.name().equals(LinkField.KIND.storedName)
        ? Map.of("estimated", word.equals(Kind.MEASURED.label()) ? 0 : 1)
        : Map.of();
  }

  static List<String> tags(String link) {
    String[] parts = link.split("->|#", -1);
    return List.of(link, parts[0], parts[1]);
  }

  /** A row with no rate gets no point. */
  public List<Block> pack(Estimates estimates, BitSet downLinks, Overrides overrides) {
    // Which edge totals are slow shows only as their readings come.
    IntStream.range(topology.linkCount(), topology.rowCount())
        .filter(row -> estimates.evidence()[row] == Evidence.SLOW)
        .forEach(storedRows::set);
    if (storedRows.cardinality() > rows.length) {
      rows = storedRows.stream().toArray();
      layout = layout(topology, rows);
    }
    Block block = Block.blank(layout);
    for (int series = 0; series < rows.length; series++) {
      int row = rows[series];
      for (int i = 0; i < FIELDS.size() && !Double.isNaN(estimates.bps()[row]); i++) {
        block.set(series, i, value(i, estimates, downLinks, overrides, row));
      }
    }
    return rows.length == 0 ? List.of() : List.of(block);
  }

  private double value(
      int position, Estimates estimates, BitSet downLinks, Overrides overrides, int row) {
    Field field = layout.fields().get(position);
    Evidence evidence = estimates.evidence()[row];
    return switch (FIELDS.get(position)) {
      case BPS -> estimates.bps()[row];
      case LOWER -> estimates.lower()[row];
      case UPPER -> estimates.upper()[row];
      case KIND -> field.valueOf(estimates.kind()[row].label());
      case UTILIZATION ->
          topology.isLink(row)
              ? estimates.bps()[row] / overrides.capacityBps(topology, row)
              : Double.NaN;
      case EXPECTED -> estimates.expected()[row];
      case P_VALUE -> estimates.pValue()[row];
      case EVIDENCE -> evidence == null ? Double.NaN : field.valueOf(evidence.label());
      case UP -> downLinks.get(row) ? 0 : 1;
    };
  }
}
