package netkrige.datasource.query;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Builds a frame with a row for each item of a list. */
final class TableFrame<T> {
  private final List<T> items;
  private final Frame frame;

  TableFrame(String name, List<T> items) {
    this.items = items;
    frame = new Frame(name, items.size()).shownAs("table");
  }

  TableFrame<T> text(String name, Function<T, @Nullable Object> cell) {
    return add(name, "string", cell);
  }

  TableFrame<T> time(String name, Function<T, @Nullable Object> cell) {
    return add(name, "time", cell);
  }

  TableFrame<T> flag(String name, Predicate<T> cell) {
    return add(name, "boolean", cell::test);
  }

  TableFrame<T> flagOrNull(String name, Function<T, @Nullable Object> cell) {
    return add(name, "boolean", cell);
  }

  /** Geomap takes a colour from text only through a value mapping, so each maps to itself. */
  TableFrame<T> color(List<String> palette, Function<T, String> cell) {
    ObjectNode mapping =
        frame
            .add("color", "string", row -> cell.apply(items.get(row)))
            .config()
            .putArray("mappings")
            .addObject();
    ObjectNode options = mapping.put("type", "value").putObject("options");
    palette.forEach(color -> options.putObject(color).put("color", color));
    return this;
  }

  TableFrame<T> bps(String name, ToDoubleFunction<T> cell) {
    return number(name, "bps", cell);
  }

  /** A fraction, which Grafana shows in percent. */
  TableFrame<T> share(String name, ToDoubleFunction<T> cell) {
    return number(name, "percentunit", cell);
  }

  TableFrame<T> number(String name, String unit, ToDoubleFunction<T> cell) {
    frame.number(name, unit, row -> cell.applyAsDouble(items.get(row)));
    return this;
  }

  private TableFrame<T> add(String name, String type, Function<T, @Nullable Object> cell) {
    frame.add(name, type, row -> cell.apply(items.get(row)));
    return this;
  }

  Frame frame() {
    return frame;
  }
}
