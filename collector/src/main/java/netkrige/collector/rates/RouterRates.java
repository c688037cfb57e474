package netkrige.collector.rates;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import netkrige.config.SnmpAgent;
import netkrige.network.series.Field;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;

/**
 * One router's interface rates in one slot.
 *
 * @param ports the recorded ports, in the order of the block's series; the same instance for as
 *     long as they stay the same
 * @param hasAllPorts false if the router's list of ports broke off, so a pattern may lack members
 */
public record RouterRates(String router, List<Port> ports, Block block, boolean hasAllPorts) {
  public static final String MEASUREMENT = "netkrige_interface";
  public static final int IN_BPS = 0;
  public static final int OUT_BPS = 1;
  public static final int UP = 2;
  public static final int SPEED_BPS = 3;

  public static final List<String> TAGS = List.of("router", "interface");
  private static final List<Field> FIELDS =
      List.of(Field.IN_BPS, Field.OUT_BPS, Field.bool("up"), Field.number("speed_bps"));

  public static final int USUAL_FIELD_COUNT = FIELDS.size();

  public RouterRates(String router, List<Port> ports, Block block) {
    this(router, ports, block, true);
  }

  public static Layout layout(String router, List<Port> ports) {
    return layout(router, ports, Set.of());
  }

  /** The usual fields, then an inward and an outward one for each extra, in the enum's order. */
  public static Layout layout(String router, List<Port> ports, Set<SnmpAgent.Extra> extras) {
    List<Field> fields = new ArrayList<>(FIELDS);
    for (SnmpAgent.Extra extra : new TreeSet<>(extras)) {
      fields.addAll(
          switch (extra) {
            case PACKETS -> List.of(Field.number("in_pps"), Field.number("out_pps"));
            case ERRORS -> List.of(Field.IN_ERRORS_PS, Field.OUT_ERRORS_PS);
            case DISCARDS -> List.of(Field.IN_DISCARDS_PS, Field.OUT_DISCARDS_PS);
          });
    }
    return new Layout(
        MEASUREMENT, TAGS, List.copyOf(fields), tagValues(router, List.copyOf(ports)));
  }

  /** A float cannot hold 100 Gbit/s exactly, so this is the round speed that it stands for. */
  public static double wholeSpeedBps(float storedBps) {
    double roundBps = 1e6 * Math.rint(storedBps / 1e6);
    return (float) roundBps == storedBps ? roundBps : storedBps;
  }

  /** A view, since a list for each of many thousand ports would take megabytes. */
  private static List<List<String>> tagValues(String router, List<Port> ports) {
    return new AbstractList<>() {
      @Override
      public List<String> get(int position) {
        return List.of(router, ports.get(position).name());
      }

      @Override
      public int size() {
        return ports.size();
      }
    };
  }
}
