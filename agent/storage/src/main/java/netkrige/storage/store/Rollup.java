package netkrige.storage.store;

import java.util.ArrayList;
import java.util.List;
import netkrige.network.series.Field;
import netkrige.network.series.Reduction;

/** One layout's rollup over one step, made from the next finer tier. */
final class Rollup {
  private record RollupColumn(Reduction reduction, Reducer.BlockColumn source) {}

  private static final float[] SAME_LABELS = {};

  private final int width;
  private final List<RollupColumn> inputs = new ArrayList<>();
  private final List<Reducer> reducers = new ArrayList<>();
  private int seriesCount;

  Rollup(Tier finer, List<Field> fields) {
    width = Reducer.rollupWidth(fields);
    for (int field = 0; field < fields.size(); field++) {
      Reduction usual = Reduction.of(fields.get(field));
      for (Reduction reduction :
          usual == Reduction.MEAN ? List.of(usual, Reduction.MAX) : List.of(usual)) {
        inputs.add(
            new RollupColumn(reduction, Reducer.BlockColumn.of(finer, fields, field, reduction)));
      }
    }
  }

  void add(PackedBlock block) {
    if (reducers.isEmpty()) {
      seriesCount = block.seriesCount();
      inputs.forEach(input -> reducers.add(new Reducer(input.reduction(), seriesCount)));
    }
    for (int i = 0; i < inputs.size(); i++) {
      Reducer reducer = reducers.get(i);
      Reducer.BlockColumn source = inputs.get(i).source();
      for (int series = 0; series < seriesCount; series++) {
        reducer.add(series, block, series, source, SAME_LABELS);
      }
    }
  }

  boolean isEmpty() {
    return reducers.isEmpty();
  }

  byte[] pack() {
    float[] values = new float[seriesCount * width];
    int at = 0;
    for (int series = 0; series < seriesCount; series++) {
      for (int i = 0; i < inputs.size(); i++) {
        values[at++] = reducers.get(i).value(series);
        if (i > 0 && inputs.get(i - 1).reduction() == Reduction.MEAN) {
          values[at++] = reducers.get(i - 1).weight(series);
        }
      }
    }
    return PackedBlock.pack(values, width, 0, seriesCount);
  }
}
