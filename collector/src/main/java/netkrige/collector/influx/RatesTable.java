package netkrige.collector.influx;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.network.time.TimeRange;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the rates of ports over some slots, and deals them out by slot and router. For one
 * thread.
 */
final class RatesTable {
  /** A port that stops reporting counts as missing for this many slots, and only then as gone. */
  private static final int SLOTS_REMEMBERED = 30;

  private static final class RouterPorts {
    final SortedMap<String, Long> lastSeen = new TreeMap<>();
    final Map<String, float[][]> values = new HashMap<>();
    List<Port> ports = List.of();
    @Nullable Layout layout;
  }

  private final Map<String, RouterPorts> routers = new LinkedHashMap<>();

  /** Where to put one port's values: by field of {@link RouterRates}, then by slot. */
  float[][] valuesOf(String router, String port, TimeRange slots) {
    RouterPorts known = routers.computeIfAbsent(router, key -> new RouterPorts());
    return known.values.computeIfAbsent(
        port,
        key -> {
          float[][] values = new float[RouterRates.USUAL_FIELD_COUNT][slots.steps()];
          Stream.of(values).forEach(field -> Arrays.fill(field, Float.NaN));
          return values;
        });
  }

  /** Hands out what was gathered. {@code naming} makes a port of a router's name and the port's. */
  List<List<RouterRates>> take(TimeRange slots, BiFunction<String, String, Port> naming) {
    List<List<RouterRates>> bySlot =
        Stream.<List<RouterRates>>generate(ArrayList::new).limit(slots.steps()).toList();
    routers.forEach(
        (router, known) -> {
          for (int slot = 0; slot < slots.steps(); slot++) {
            if (notePorts(known, slot, slots)) {
              bySlot.get(slot).add(rates(router, known, slot, naming));
            }
          }
          known.values.clear();
        });
    return bySlot;
  }

  /** Says whether any port has a value in the slot. */
  private static boolean notePorts(RouterPorts known, int slot, TimeRange slots) {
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
          .removeIf(seen -> seen < slots.endOf(slot) - SLOTS_REMEMBERED * slots.stepSeconds());
    }
    return isPresent;
  }

  private static RouterRates rates(
      String router, RouterPorts known, int slot, BiFunction<String, String, Port> naming) {
    List<Port> ports =
        known.lastSeen.keySet().stream().map(name -> naming.apply(router, name)).toList();
    if (known.layout == null || !ports.equals(known.ports)) {
      known.ports = ports;
      known.layout = RouterRates.layout(router, ports);
    }
    Block block = Block.blank(known.layout);
    for (int port = 0; port < ports.size(); port++) {
      float[][] values = known.values.get(ports.get(port).name());
      for (int field = 0; values != null && field < values.length; field++) {
        block.set(port, field, values[field][slot]);
      }
    }
    return new RouterRates(router, known.ports, block);
  }
}
