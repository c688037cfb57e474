package netkrige.storage.store;

import java.util.List;
import netkrige.network.series.Field;
import netkrige.network.series.Reduction;

/** Reduces the values of one column into a row of cells. Not thread-safe. */
final class Reducer {
  /**
   * Where a column lies in a block. A rollup has three columns for a field that is averaged (mean,
   * peak and count of slots) and one for any other.
   *
   * @param weight the column with the count; -1 if each value counts once
   */
  record BlockColumn(int value, int weight) {
    static BlockColumn of(Tier tier, List<Field> fields, int field, Reduction reduction) {
      if (!tier.isRollup()) {
        return new BlockColumn(field, -1);
      }
      int start = rollupWidth(fields.subList(0, field));
      if (Reduction.of(fields.get(field)) != Reduction.MEAN) {
        return new BlockColumn(start, -1);
      }
      return reduction == Reduction.MEAN
          ? new BlockColumn(start, start + 2)
          : new BlockColumn(start + 1, -1);
    }
  }

  private final Reduction reduction;
  private final double[] values;
  private final float[] weights;

  Reducer(Reduction reduction, int cells) {
    this.reduction = reduction;
    values = new double[cells];
    weights = new float[cells];
  }

  static int rollupWidth(List<Field> fields) {
    int width = 0;
    for (Field field : fields) {
      width += Reduction.of(field) == Reduction.MEAN ? 3 : 1;
    }
    return width;
  }

  /** {@code labels} renumbers the words of a label, and is empty to take values as they are. */
  void add(int cell, PackedBlock block, int series, BlockColumn source, float[] labels) {
    float value = block.get(series, source.value());
    value = value < labels.length && value >= 0 ? labels[(int) value] : value;
    if (!Float.isFinite(value)) {
      return;
    }
    float weight = source.weight() < 0 ? 1 : block.get(series, source.weight());
    if (reduction == Reduction.MEAN) {
      values[cell] += (double) value * weight;
    } else if (weights[cell] == 0
        || (reduction == Reduction.MAX ? value > values[cell] : value < values[cell])) {
      values[cell] = value;
    }
    weights[cell] += weight;
  }

  /** NaN for a cell that got no value. */
  float value(int cell) {
    return weights[cell] == 0
        ? Float.NaN
        : (float) (reduction == Reduction.MEAN ? values[cell] / weights[cell] : values[cell]);
  }

  float weight(int cell) {
    return weights[cell];
  }
}
