package netkrige.collector.store;

import java.util.ArrayList;
import java.util.List;
import netkrige.collector.slot.Field;
import netkrige.collector.slot.Reduction;

/** One layout's rollup over one step, made from the next finer tier. */
final class Rollup {
  private record Input(Reduction reduction, Fold.Source source) {}

  private final int width;
  private final List<Input> inputs = new ArrayList<>();
  private final List<Fold> folds = new ArrayList<>();
  private int seriesCount;

  Rollup(Tier finer, List<Field> fields) {
    width = Fold.rollupWidth(fields);
    for (int field = 0; field < fields.size(); field++) {
      Reduction usual = Reduction.of(fields.get(field));
      for (Reduction reduction :
          usual == Reduction.MEAN ? List.of(usual, Reduction.MAX) : List.of(usual)) {
        inputs.add(new Input(reduction, Fold.Source.of(finer, fields, field, reduction)));
      }
    }
  }

  void add(PackedBlock block) {
    if (folds.isEmpty()) {
      seriesCount = block.seriesCount();
      inputs.forEach(input -> folds.add(new Fold(input.reduction(), seriesCount)));
    }
    for (int i = 0; i < inputs.size(); i++) {
      Fold fold = folds.get(i);
      Fold.Source source = inputs.get(i).source();
      for (int series = 0; series < seriesCount; series++) {
        fold.add(series, block, series, source);
      }
    }
  }

  boolean isEmpty() {
    return folds.isEmpty();
  }

  byte[] pack() {
    float[] values = new float[seriesCount * width];
    int at = 0;
    for (int series = 0; series < seriesCount; series++) {
      for (int i = 0; i < inputs.size(); i++) {
        values[at++] = folds.get(i).value(series);
        if (i > 0 && inputs.get(i - 1).reduction() == Reduction.MEAN) {
          values[at++] = folds.get(i - 1).weight(series);
        }
      }
    }
    return PackedBlock.pack(values, width, 0, seriesCount);
  }
}
