package netkrige.collector.rates;

import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * One reading of a router that is read less often than the slots. Each port's rates are means over
 * its own span, and its status is that at the span's end.
 *
 * @param startMillis by port, as Unix time; meaningless for a port without rates
 */
public record SlowRates(RouterRates rates, long[] startMillis, long[] endMillis) {
  /** When the last of the ports was read. */
  public long latestMillis() {
    return LongStream.of(endMillis).max().orElse(0);
  }

  /** Of the ports that have rates; 0 if none has. */
  public long longestSpanMillis() {
    return IntStream.range(0, endMillis.length)
        .filter(
            port ->
                Float.isFinite(rates.block().get(port, RouterRates.IN_BPS))
                    || Float.isFinite(rates.block().get(port, RouterRates.OUT_BPS)))
        .mapToLong(port -> endMillis[port] - startMillis[port])
        .max()
        .orElse(0);
  }
}
