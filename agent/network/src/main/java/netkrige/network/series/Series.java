package netkrige.network.series;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import netkrige.network.time.TimeRange;

/** Some fields of one link or port, with a value for each step of a range. NaN is no value. */
public final class Series {
  private final TimeRange range;
  private final Map<Aggregate, float[]> values = new HashMap<>();

  /** With no value yet. */
  public Series(TimeRange range, List<Aggregate> aggregates) {
    this.range = range;
    for (Aggregate aggregate : aggregates) {
      float[] steps = new float[range.steps()];
      Arrays.fill(steps, Float.NaN);
      values.put(aggregate, steps);
    }
  }

  /** By step; empty if it was not asked for. Only the series' producer may write to it. */
  public float[] values(Aggregate aggregate) {
    return values.getOrDefault(aggregate, new float[0]);
  }

  public boolean hasValue(int step) {
    for (float[] steps : values.values()) {
      if (!Float.isNaN(steps[step])) {
        return true;
      }
    }
    return false;
  }

  /** Takes over the values that a series with steps of the same length has up to a time. */
  public void overlay(Series other, long until) {
    int shift = range.indexOf(other.range.after() + 1);
    int end = until > other.range.after() ? range.indexOf(until) + 1 : 0;
    values.forEach(
        (aggregate, steps) -> {
          float[] from = other.values(aggregate);
          for (int step = Math.max(0, shift); step < end; step++) {
            steps[step] = Float.isNaN(from[step - shift]) ? steps[step] : from[step - shift];
          }
        });
  }
}
