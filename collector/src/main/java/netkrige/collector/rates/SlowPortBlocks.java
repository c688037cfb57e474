package netkrige.collector.rates;

import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.network.series.Field;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;

/**
 * Packs slow readings for the slot in which they became known. Two more fields say when each port's
 * means hold. For one thread.
 */
public final class SlowPortBlocks {
  public static final Field SPAN_SECONDS = Field.number("span_seconds");

  /** From the span's end to the slot's end; below 0 for a reply that came after the tick. */
  public static final Field AGE_SECONDS = Field.number("age_seconds");

  private record Widened(Layout plain, Layout withSpan) {}

  private final Map<String, Widened> layouts = new HashMap<>();

  /** A series has one point in a slot, so only each router's last reading in the list is kept. */
  public List<Block> blocks(Instant slotEnd, List<SlowRates> oldestFirst) {
    Map<String, SlowRates> newest = new LinkedHashMap<>();
    oldestFirst.forEach(slow -> newest.put(slow.rates().router(), slow));
    return newest.values().stream().map(slow -> block(slotEnd.toEpochMilli(), slow)).toList();
  }

  private Block block(long slotEndMillis, SlowRates slow) {
    Block rates = slow.rates().block();
    int fields = rates.layout().fields().size();
    Block block = Block.blank(layout(slow.rates().router(), rates.layout()));
    for (int port = 0; port < rates.layout().series().size(); port++) {
      for (int field = 0; field < fields; field++) {
        block.set(port, field, rates.get(port, field));
      }
      if (!Float.isNaN(rates.get(port, RouterRates.IN_BPS))
          || !Float.isNaN(rates.get(port, RouterRates.OUT_BPS))) {
        block.set(port, fields, (slow.endMillis()[port] - slow.startMillis()[port]) / 1000.0);
        block.set(port, fields + 1, (slotEndMillis - slow.endMillis()[port]) / 1000.0);
      }
    }
    return block;
  }

  private Layout layout(String router, Layout plain) {
    Widened known = layouts.get(router);
    if (known == null || !known.plain().equals(plain)) {
      List<Field> fields =
          Stream.concat(plain.fields().stream(), Stream.of(SPAN_SECONDS, AGE_SECONDS)).toList();
      known =
          new Widened(
              plain, new Layout(plain.measurement(), plain.tagKeys(), fields, plain.series()));
      layouts.put(router, known);
    }
    return known.withSpan();
  }
}
