package netkrige.collector.ports;

import java.nio.file.Path;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowPortBlocks;
import netkrige.config.InputException;
import netkrige.config.SnmpAgent;
import netkrige.network.series.Field;
import netkrige.storage.slot.Layout;
import netkrige.storage.store.StoreReader;

/** Streams the ports' rates in a local store, holding one slot at a time. Not thread-safe. */
public final class StoredPorts implements AutoCloseable {
  /** All that a port may have stored. */
  public static final List<Field> FIELDS =
      Stream.concat(
              RouterRates.layout("", List.of(), EnumSet.allOf(SnmpAgent.Extra.class))
                  .fields()
                  .stream(),
              Stream.of(SlowPortBlocks.SPAN_SECONDS, SlowPortBlocks.AGE_SECONDS))
          .toList();

  /**
   * One port in one slot.
   *
   * @param values by position in {@link #FIELDS}; NaN for none
   */
  public record StoredPort(Instant time, String router, String name, float[] values) {}

  /** A layout's ports, if they are chosen, and where it has each of the fields, or -1. */
  private record PortColumns(List<List<String>> ports, int[] fields) {}

  private final StoreReader reader;
  private final StoreReader.LayoutCache<PortColumns> layouts;

  /**
   * Of the chosen routers.
   *
   * @throws InputException if there is no store
   */
  public StoredPorts(Path stateDir, Predicate<String> isChosen) {
    reader = StoreReader.open(stateDir);
    layouts = new StoreReader.LayoutCache<>(layout -> columns(layout, isChosen));
  }

  /** A layout of ports is of one router. */
  private static PortColumns columns(Layout layout, Predicate<String> isChosen) {
    boolean isWanted =
        layout.measurement().equals(RouterRates.MEASUREMENT)
            && isChosen.test(layout.series().get(0).get(0));
    return new PortColumns(
        isWanted ? layout.series() : List.of(),
        FIELDS.stream().mapToInt(field -> layout.fieldIndex(field.name())).toArray());
  }

  /**
   * The ends of the slots from {@code from} to {@code to}, both included, that are stored by now.
   */
  public Stream<Instant> slots(Instant from, Instant to) {
    long until = Math.min(to.getEpochSecond(), reader.lastSlotEnd().getEpochSecond());
    return Stream.iterate(
            reader.slotAfter(from.minusNanos(1).getEpochSecond()),
            end -> end.isPresent() && end.getAsLong() <= until,
            end -> reader.slotAfter(end.getAsLong()))
        .map(end -> Instant.ofEpochSecond(end.getAsLong()));
  }

  /** The ports that have any value in a slot. */
  public Stream<StoredPort> at(Instant end) {
    return reader.blocksAt(end.getEpochSecond(), layouts).stream()
        .flatMap(
            block ->
                IntStream.range(0, block.layout().ports().size())
                    .mapToObj(series -> port(end, block, series)))
        .filter(
            port ->
                IntStream.range(0, FIELDS.size()).anyMatch(i -> !Float.isNaN(port.values()[i])));
  }

  private static StoredPort port(Instant end, StoreReader.Prepared<PortColumns> block, int series) {
    float[] values = new float[FIELDS.size()];
    for (int i = 0; i < values.length; i++) {
      int field = block.layout().fields()[i];
      values[i] = field < 0 ? Float.NaN : block.values().get(series, field);
    }
    List<String> tags = block.layout().ports().get(series);
    return new StoredPort(end, tags.get(0), tags.get(1), values);
  }

  @Override
  public void close() {
    reader.close();
  }
}
