package netkrige.network.series;

import java.util.List;
import netkrige.network.time.TimeRange;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a history query, which is not to be changed.
 *
 * @param series in the order in which they were asked for
 * @param notice why some values may be missing; null if nothing failed
 */
public record Samples(TimeRange range, List<Series> series, @Nullable String notice) {}
