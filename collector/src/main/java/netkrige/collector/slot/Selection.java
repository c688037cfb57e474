package netkrige.collector.slot;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Some columns of some series.
 *
 * @param series for each series, a value for each of {@code tagKeys}, which are the measurement's
 *     first tags
 */
public record Selection(
    String measurement, List<String> tagKeys, List<List<String>> series, List<Column> columns) {
  /** An answer with no value yet: by series, then column, then step. */
  public float[][][] blank(Window window) {
    float[][][] values = new float[series.size()][columns.size()][window.steps()];
    Stream.of(values).flatMap(Stream::of).forEach(column -> Arrays.fill(column, Float.NaN));
    return values;
  }
}
