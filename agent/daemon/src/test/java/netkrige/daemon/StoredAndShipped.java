package netkrige.daemon;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import netkrige.network.Event;
import netkrige.network.series.Field;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.EventBlocks;
import netkrige.storage.slot.Layout;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.StoreReader;
import netkrige.testbed.Influxd;

/** What one daemon has in its store, beside what InfluxDB has. */
record StoredAndShipped(Path stateDir, Influxd influxd, String database) {
  /** Also those in the future. */
  List<Slot> slots(String measurement) {
    try (StoreReader store = StoreReader.open(stateDir)) {
      return store.slots(measurement, 0, 1L << 34);
    }
  }

  /** The points of each event. */
  Collection<List<Event>> events() {
    return slots(EventBlocks.MEASUREMENT).stream()
        .flatMap(slot -> slot.blocks().stream().map(block -> EventBlocks.unpack(block, slot.end())))
        .collect(groupingBy(event -> List.of(event.link(), event.type(), event.start())))
        .values();
  }

  /** Compares every number of every point up to a time, and returns the names of those numbers. */
  Set<String> assertEqual(String measurement, Instant until)
      throws IOException, InterruptedException {
    Map<String, Float> stored = new TreeMap<>();
    slots(measurement).stream()
        .filter(slot -> !slot.end().isAfter(until))
        .forEach(slot -> slot.blocks().forEach(block -> note(block, slot.end(), stored)));
    Map<String, Float> shipped = new TreeMap<>();
    String query = "SELECT * FROM " + measurement + " WHERE time <= '" + until + "' GROUP BY *";
    for (JsonNode series : influxd.series(database, query)) {
      Map<String, String> tags = new TreeMap<>();
      series.get("tags").forEachEntry((key, value) -> tags.put(key, value.asText()));
      for (JsonNode row : series.get("values")) {
        for (int i = 1; i < row.size(); i++) {
          String field = series.get("columns").get(i).asText();
          // The shipper derives that one, so the store lacks it.
          if (row.get(i).isNumber() && !field.equals("estimated")) {
            shipped.put(name(tags, field, row.get(0).asLong()), row.get(i).floatValue());
          }
        }
      }
    }
    assertThat(onlyIn(stored, shipped)).as("stored, and not in InfluxDB").isEmpty();
    assertThat(onlyIn(shipped, stored)).as("in InfluxDB, and not stored").isEmpty();
    return stored.keySet();
  }

  private static List<Map.Entry<String, Float>> onlyIn(
      Map<String, Float> one, Map<String, Float> other) {
    return one.entrySet().stream().filter(each -> !other.entrySet().contains(each)).toList();
  }

  private static void note(Block block, Instant end, Map<String, Float> numbers) {
    Layout layout = block.layout();
    for (int series = 0; series < layout.series().size(); series++) {
      Map<String, String> tags = new TreeMap<>();
      for (int i = 0; i < layout.tagKeys().size(); i++) {
        tags.put(layout.tagKeys().get(i), layout.series().get(series).get(i));
      }
      for (int i = 0; i < layout.fields().size(); i++) {
        Field field = layout.fields().get(i);
        if (field.type() == Field.ValueType.NUMBER && Float.isFinite(block.get(series, i))) {
          numbers.put(name(tags, field.name(), end.toEpochMilli()), block.get(series, i));
        }
      }
    }
  }

  private static String name(Map<String, String> tags, String field, long millis) {
    return field + " " + tags + " " + Instant.ofEpochMilli(millis);
  }
}
