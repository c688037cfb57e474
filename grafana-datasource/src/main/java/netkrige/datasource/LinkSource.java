package netkrige.datasource;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the endpoint reads of links. Implementations are thread-safe. */
public interface LinkSource {
  /** One directed link in one slot. Rates are NaN where there is none. */
  record LinkState(
      String link,
      String src,
      String dst,
      double capacityBps,
      String kind,
      @Nullable Instant time,
      double bps,
      double lower,
      double upper,
      double expected,
      double pValue) {}

  /** One link over time. Values are NaN where there is none. */
  record Traffic(long[] timesMillis, float[] bps, float[] lower, float[] upper) {}

  /** Whether the first slot is stored. */
  boolean isReady();

  /** Every directed link, as of the last slot. */
  List<LinkState> links();

  Traffic traffic(String link, Instant from, Instant to);
}
