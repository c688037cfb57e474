package netkrige.storage.slot;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import netkrige.network.Event;
import netkrige.network.series.Field;

/**
 * Packs events. One has a point with {@code open} true when it is raised, and one with false at its
 * end. A point's time less its {@code age_seconds} is the event's start.
 */
public final class EventBlocks {
  public static final String MEASUREMENT = "netkrige_event";
  private static final Field OPEN = Field.bool("open");
  private static final Field AGE = Field.number("age_seconds");
  private static final Field DURATION = Field.number("duration_seconds");
  private static final Field EXPECTED = Field.number("expected_bps");
  private static final Field SEEN = Field.number("seen_bps");

  private EventBlocks() {}

  public static Block pack(Event event, Instant slotEnd) {
    Instant end = event.end();
    return new Block(
        new Layout(
            MEASUREMENT,
            List.of("link", "type"),
            List.of(OPEN, AGE, DURATION, EXPECTED, SEEN),
            List.of(List.of(event.link(), event.type().label()))),
        new float[] {
          end == null ? 1 : 0,
          (float) Duration.between(event.start(), slotEnd).toSeconds(),
          end == null ? Float.NaN : (float) Duration.between(event.start(), end).toSeconds(),
          (float) event.expectedBps(),
          (float) event.seenBps()
        });
  }

  public static Event unpack(Block block, Instant slotEnd) {
    ToDoubleFunction<Field> value = field -> block.get(0, block.layout().fieldIndex(field.name()));
    Instant start = slotEnd.minusSeconds(Math.round(value.applyAsDouble(AGE)));
    List<String> tags = block.layout().series().get(0);
    return new Event(
        Event.Type.valueOf(tags.get(1).toUpperCase(Locale.ROOT)),
        tags.get(0),
        start,
        value.applyAsDouble(OPEN) == 0
            ? start.plusSeconds(Math.round(value.applyAsDouble(DURATION)))
            : null,
        value.applyAsDouble(EXPECTED),
        value.applyAsDouble(SEEN));
  }
}
