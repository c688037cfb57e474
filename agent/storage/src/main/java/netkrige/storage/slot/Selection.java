package netkrige.storage.slot;

import java.util.List;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Series;
import netkrige.network.time.TimeRange;

/**
 * Some aggregates of some series.
 *
 * @param series for each series, a value for each of {@code tagKeys}, which are the measurement's
 *     first tags
 */
public record Selection(
    String measurement,
    List<String> tagKeys,
    List<List<String>> series,
    List<Aggregate> aggregates) {
  /** Each series, with no value yet. */
  public List<Series> blank(TimeRange range) {
    return series.stream().map(tags -> new Series(range, aggregates)).toList();
  }
}
