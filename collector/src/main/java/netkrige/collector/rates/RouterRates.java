package netkrige.collector.rates;

import java.util.List;
import netkrige.collector.slot.Block;
import netkrige.collector.slot.Field;
import netkrige.collector.slot.Layout;

/**
 * One router's interface rates in one slot.
 *
 * @param ports the recorded ports, in the order of the block's series; the same instance for as
 *     long as they stay the same
 */
public record RouterRates(String router, List<Port> ports, Block block) {
  public static final String MEASUREMENT = "netkrige_interface";
  public static final int IN_BPS = 0;
  public static final int OUT_BPS = 1;
  public static final int UP = 2;
  private static final List<Field> FIELDS =
      List.of(Field.number("in_bps"), Field.number("out_bps"), Field.bool("up"));

  public static Layout layout(String router, List<Port> ports) {
    return new Layout(
        MEASUREMENT,
        List.of("router", "interface"),
        FIELDS,
        ports.stream().map(port -> List.of(router, port.name())).toList());
  }
}
