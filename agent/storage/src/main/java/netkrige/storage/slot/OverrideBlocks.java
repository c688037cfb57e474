package netkrige.storage.slot;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import netkrige.network.Overrides;
import netkrige.network.Topology;
import netkrige.network.series.Field;
import org.jspecify.annotations.Nullable;

/**
 * Packs the metrics, overload bits and capacities that differ from the config. A network that
 * agrees with its config stores nothing. Not thread-safe.
 */
public final class OverrideBlocks {
  public static final String MEASUREMENT = "netkrige_override";
  private static final int METRIC = 0;
  private static final int OVERLOAD = 1;
  private static final int CAPACITY = 2;
  private static final List<Field> FIELDS =
      List.of(Field.number("metric"), Field.bool("overload"), Field.number("capacity_bps"));

  private final List<String> rowNames;
  private Overrides last = Overrides.NONE;
  private @Nullable Block lastBlock;

  public OverrideBlocks(Topology topology) {
    rowNames = topology.rowNames();
  }

  public List<Block> pack(Overrides overrides) {
    if (!overrides.equals(last)) {
      last = overrides;
      lastBlock = overrides.equals(Overrides.NONE) ? null : block(overrides);
    }
    return lastBlock == null ? List.of() : List.of(lastBlock);
  }

  /** A float holds every metric of OSPF and IS-IS exactly, since they have at most 24 bits. */
  private Block block(Overrides overrides) {
    List<Integer> links = List.copyOf(overrides.links());
    Block block =
        Block.blank(
            new Layout(
                MEASUREMENT,
                LinkBlocks.TAGS,
                FIELDS,
                links.stream().map(link -> LinkBlocks.tags(rowNames.get(link))).toList()));
    for (int series = 0; series < links.size(); series++) {
      int link = links.get(series);
      Long metric = overrides.metrics().get(link);
      Boolean bit = overrides.overloadBits().get(link);
      block.set(series, METRIC, metric == null ? Double.NaN : metric.doubleValue());
      block.set(series, OVERLOAD, bit == null ? Double.NaN : bit ? 1 : 0);
      block.set(series, CAPACITY, overrides.capacitiesBps().getOrDefault(link, Double.NaN));
    }
    return block;
  }

  /**
   * Adds a block's values to some. {@code rows} has the link of each series, or -1 to leave it out.
   */
  public static Overrides unpack(Block block, int[] rows, Overrides others) {
    Map<Integer, Long> metrics = new HashMap<>(others.metrics());
    Map<Integer, Boolean> bits = new HashMap<>(others.overloadBits());
    Map<Integer, Double> capacitiesBps = new HashMap<>(others.capacitiesBps());
    for (int series = 0; series < rows.length; series++) {
      if (rows[series] < 0) {
        continue;
      }
      if (block.get(series, METRIC) > 0) {
        metrics.put(rows[series], (long) block.get(series, METRIC));
      }
      if (!Float.isNaN(block.get(series, OVERLOAD))) {
        bits.put(rows[series], block.get(series, OVERLOAD) > 0);
      }
      if (block.get(series, CAPACITY) > 0) {
        capacitiesBps.put(rows[series], (double) block.get(series, CAPACITY));
      }
    }
    return new Overrides(metrics, bits, capacitiesBps);
  }
}
