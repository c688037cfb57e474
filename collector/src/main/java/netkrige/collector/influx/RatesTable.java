package netkrige.collector.influx;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowPortBlocks;
import netkrige.collector.rates.SlowRates;
import netkrige.network.series.Field;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the rates of ports over some slots, and deals them out by slot and router. For one
 * thread.
 */
final class RatesTable {
  /**
   * A port that stops reporting counts as missing for this many slots or slow readings, and only
   * then as gone.
   */
  private static final int READINGS_REMEMBERED = 30;

  /** The fields of a port: the usual ones, and those that mark a slow reading. */
  static final List<Field> FIELDS =
      Stream.concat(
              RouterRates.layout("", List.of()).fields().stream(),
              Stream.of(SlowPortBlocks.SPAN_SECONDS, SlowPortBlocks.AGE_SECONDS))
          .toList();

  private static final int SPAN = RouterRates.USUAL_FIELD_COUNT;
  private static final int AGE = SPAN + 1;

  /** The routers that have anything in one slot. */
  record TableSlot(List<RouterRates> rates, List<SlowRates> slowRates) {}

  private static final class RouterPorts {
    final SortedMap<String, Long> lastSeen = new TreeMap<>();
    final Map<String, float[][]> values = new HashMap<>();
    List<Port> ports = List.of();
    @Nullable Layout layout;
  }

  private final Map<String, RouterPorts> routers = new LinkedHashMap<>();

  /** Where to put one port's values: by position in {@link #FIELDS}, then by slot. */
  float[][] valuesOf(String router, String port, TimeRange slots) {
    RouterPorts known = routers.computeIfAbsent(router, key -> new RouterPorts());
    return known.values.computeIfAbsent(
        port,
        key -> {
          float[][] values = new float[FIELDS.size()][slots.steps()];
          Stream.of(values).forEach(field -> Arrays.fill(field, Float.NaN));
          return values;
        });
  }

  /**
   * Hands out what was gathered.
   *
   * @param naming makes a port of a router's name and the port's
   * @param incomplete the routers and slots in which a list of ports broke off
   */
  List<TableSlot> take(
      TimeRange slots,
      BiFunction<String, String, Port> naming,
      Set<Map.Entry<String, Integer>> incomplete) {
    List<TableSlot> bySlot =
        Stream.generate(() -> new TableSlot(new ArrayList<>(), new ArrayList<>()))
            .limit(slots.steps())
            .toList();
    routers.forEach(
        (router, known) -> {
          for (int slot = 0; slot < slots.steps(); slot++) {
            double spanSeconds = longestSpan(known, slot);
            if (notePorts(known, slot, slots, spanSeconds)) {
              RouterRates rates =
                  rates(router, known, slot, naming, !incomplete.contains(Map.entry(router, slot)));
              if (spanSeconds > 0) {
                bySlot.get(slot).slowRates().add(withSpans(rates, known, slot, slots.endOf(slot)));
              } else {
                bySlot.get(slot).rates().add(rates);
              }
            }
          }
          known.values.clear();
        });
    return bySlot;
  }

  /** In seconds; 0 for ordinary rates. */
  private static double longestSpan(RouterPorts known, int slot) {
    return known.values.values().stream()
        .mapToDouble(values -> values[SPAN][slot])
        .filter(span -> span > 0)
        .max()
        .orElse(0);
  }

  /** Says whether any port has a value in the slot. */
  private static boolean notePorts(
      RouterPorts known, int slot, TimeRange slots, double spanSeconds) {
    boolean isPresent = false;
    for (Map.Entry<String, float[][]> port : known.values.entrySet()) {
      for (float[] field : port.getValue()) {
        if (!Float.isNaN(field[slot])) {
          known.lastSeen.put(port.getKey(), slots.endOf(slot));
          isPresent = true;
          break;
        }
      }
    }
    if (isPresent) {
      known
          .lastSeen
          .values()
          .removeIf(
              seen ->
                  seen
                      < slots.endOf(slot)
                          - READINGS_REMEMBERED
                              * Math.max(slots.stepSeconds(), (long) spanSeconds));
    }
    return isPresent;
  }

  private static RouterRates rates(
      String router,
      RouterPorts known,
      int slot,
      BiFunction<String, String, Port> naming,
      boolean hasAllPorts) {
    List<Port> ports =
        known.lastSeen.keySet().stream().map(name -> naming.apply(router, name)).toList();
    if (known.layout == null || !ports.equals(known.ports)) {
      known.ports = ports;
      known.layout = RouterRates.layout(router, ports);
    }
    Block block = Block.blank(known.layout);
    for (int port = 0; port < ports.size(); port++) {
      float[][] values = known.values.get(ports.get(port).name());
      for (int field = 0; values != null && field < RouterRates.USUAL_FIELD_COUNT; field++) {
        block.set(port, field, values[field][slot]);
      }
    }
    return new RouterRates(router, known.ports, block, hasAllPorts);
  }

  private static SlowRates withSpans(RouterRates rates, RouterPorts known, int slot, long slotEnd) {
    int count = rates.ports().size();
    SlowRates slow = new SlowRates(rates, new long[count], new long[count]);
    for (int port = 0; port < count; port++) {
      float[][] values = known.values.get(rates.ports().get(port).name());
      if (values != null && values[SPAN][slot] > 0 && !Float.isNaN(values[AGE][slot])) {
        slow.endMillis()[port] = 1000 * slotEnd - Math.round(1000.0 * values[AGE][slot]);
        slow.startMillis()[port] = slow.endMillis()[port] - Math.round(1000.0 * values[SPAN][slot]);
      } else {
        rates.block().set(port, RouterRates.IN_BPS, Double.NaN);
        rates.block().set(port, RouterRates.OUT_BPS, Double.NaN);
      }
    }
    return slow;
  }
}
