package netkrige.storage.slot;

import java.util.List;
import java.util.stream.IntStream;
import netkrige.network.series.Field;

/**
 * What the values of a block mean. Producers keep one instance for as long as it holds, because the
 * store and the shipper cache their work on it.
 *
 * @param series for each series, a value for each tag key
 */
public record Layout(
    String measurement, List<String> tagKeys, List<Field> fields, List<List<String>> series) {
  /** The position of a field; -1 if there is none. */
  public int fieldIndex(String name) {
    return IntStream.range(0, fields.size())
        .filter(i -> fields.get(i).name().equals(name))
        .findFirst()
        .orElse(-1);
  }
}
