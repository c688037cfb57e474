package netkrige.collector.flows;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The text of one record by its parts. Of several fields for a part, the best one counts. */
@SuppressWarnings("EnumOrdinal") // Arrays by part, since this runs for each of millions of records.
final class FlowFields {
  private static final int MAX_SPELLINGS = 10_000;
  private static final int PARTS = FlowPart.values().length;
  private static final Map<String, Column> KNOWN = known();

  /**
   * A field that a survey takes.
   *
   * @param name as the file spells it
   * @param key its comparable name
   * @param rank lower for a better field
   */
  record Column(String name, String key, FlowPart part, int rank) {}

  private final Map<String, Optional<Column>> spellings = new HashMap<>();
  private final @Nullable Column[] columns = new Column[PARTS];
  private final String[] values = new String[PARTS];

  private static Map<String, Column> known() {
    Map<String, Column> known = new HashMap<>();
    for (FlowTool tool : FlowTool.ALL) {
      for (FlowPart part : FlowPart.values()) {
        for (String key : tool.namesOf(part)) {
          // A network says less than an address, and goflow2 leaves it at 0.0.0.0/0.
          int rank = known.size() + (key.contains("net") ? 1000 : 0);
          known.putIfAbsent(key, new Column(key, key, part, rank));
        }
      }
    }
    return known;
  }

  /** Null for a field that is of no use. */
  @Nullable Column column(String name) {
    Optional<Column> found = spellings.get(name);
    if (found == null) {
      found =
          Optional.ofNullable(KNOWN.get(FlowTool.comparable(name)))
              .map(known -> new Column(name, known.key, known.part, known.rank));
      if (spellings.size() < MAX_SPELLINGS) {
        spellings.put(name, found);
      }
    }
    return found.orElse(null);
  }

  void clear() {
    Arrays.fill(columns, null);
  }

  void copy(FlowFields other) {
    System.arraycopy(other.columns, 0, columns, 0, PARTS);
    System.arraycopy(other.values, 0, values, 0, PARTS);
  }

  void put(@Nullable Column column, String value) {
    // A sampling rate that was lost must not pass for "not sampled".
    if (column == null || (value.isEmpty() && column.part != FlowPart.SAMPLING_RATE)) {
      return;
    }
    Column present = columns[column.part.ordinal()];
    if (present == null || column.rank < present.rank) {
      columns[column.part.ordinal()] = column;
      values[column.part.ordinal()] = value;
    }
  }

  /** The field that gives a part; null if none does. */
  @Nullable Column columnOf(FlowPart part) {
    Column column = columns[part.ordinal()];
    // Only Akvorado puts the BGP next hop there. The others mean the neighbouring router.
    return part == FlowPart.BGP_NEXT_HOP
            && column != null
            && column.key.equals("nexthop")
            && !isFrom(FlowPart.EXPORTER, "exporteraddress")
        ? null
        : column;
  }

  private boolean isFrom(FlowPart part, String key) {
    Column column = columns[part.ordinal()];
    return column != null && column.key.equals(key);
  }

  boolean has(FlowPart part) {
    return columnOf(part) != null;
  }

  /** Empty for an absent part. */
  String get(FlowPart part) {
    return has(part) ? values[part.ordinal()] : "";
  }

  /** Whether there is enough for a flow. */
  boolean hasFlow() {
    return has(FlowPart.SOURCE) && has(FlowPart.DESTINATION) && has(FlowPart.BYTES);
  }
}
