package netkrige.datasource.query;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of an order, found while holding no more than twice as many. Rows that tie stay as
 * they came. Not thread-safe.
 */
final class FirstRows<T> {
  private final int wanted;
  private final Comparator<T> order;
  private final List<T> held = new ArrayList<>();
  private @Nullable T lastWanted;
  private int offered;

  FirstRows(int wanted, Comparator<T> order) {
    this.wanted = wanted;
    this.order = order;
  }

  void offer(T row) {
    offered++;
    if (lastWanted == null || order.compare(row, lastWanted) < 0) {
      held.add(row);
      if (held.size() == 2 * wanted) {
        lastWanted = rows().get(wanted - 1);
      }
    }
  }

  int offered() {
    return offered;
  }

  List<T> rows() {
    held.sort(order);
    held.subList(Math.min(wanted, held.size()), held.size()).clear();
    return held;
  }
}
