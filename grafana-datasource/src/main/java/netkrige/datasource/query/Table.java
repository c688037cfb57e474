package netkrige.datasource.query;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Builds a frame with a row for each item of a list. */
final class Table<T> {
  private final List<T> items;
  private final Frame frame;

  Table(String name, List<T> items) {
    this.items = items;
    frame = new Frame(name, items.size()).shownAs("table");
  }

  Table<T> text(String name, Function<T, @Nullable Object> cell) {
    return add(name, "string", cell);
  }

  Table<T> time(String name, Function<T, @Nullable Object> cell) {
    return add(name, "time", cell);
  }

  Table<T> flag(String name, Predicate<T> cell) {
    return add(name, "boolean", cell::test);
  }

  Table<T> bps(String name, ToDoubleFunction<T> cell) {
    return number(name, "bps", cell);
  }

  /** A fraction, which Grafana shows in percent. */
  Table<T> share(String name, ToDoubleFunction<T> cell) {
    return number(name, "percentunit", cell);
  }

  Table<T> number(String name, String unit, ToDoubleFunction<T> cell) {
    frame.number(name, unit, row -> cell.applyAsDouble(items.get(row)));
    return this;
  }

  private Table<T> add(String name, String type, Function<T, @Nullable Object> cell) {
    frame.add(name, type, row -> cell.apply(items.get(row)));
    return this;
  }

  Frame frame() {
    return frame;
  }
}
