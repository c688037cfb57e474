package netkrige.storage.slot;

import java.util.Arrays;

/** The values of some series in one slot: series by series, and in each field by field. */
public record Block(Layout layout, float[] values) {
  /** A block with no value yet. */
  public static Block blank(Layout layout) {
    float[] values = new float[layout.series().size() * layout.fields().size()];
    Arrays.fill(values, Float.NaN);
    return new Block(layout, values);
  }

  public float get(int series, int field) {
    return values[series * layout.fields().size() + field];
  }

  /** For the producer, before it hands the block on. */
  public void set(int series, int field, double value) {
    values[series * layout.fields().size() + field] = (float) value;
  }
}
