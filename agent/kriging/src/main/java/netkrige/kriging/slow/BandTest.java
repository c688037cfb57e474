package netkrige.kriging.slow;

import java.util.HashMap;
import java.util.Map;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.history.ErrorRecord;

/**
 * Measures how wide the bands of slow rows must be. Means over minutes say little about how much a
 * link moves within them, but the fast links show it. So a few of those are also filtered as if
 * they were read slowly, and their errors in each slot are recorded, in units of the deviation that
 * the filter expected. Not thread-safe.
 */
final class BandTest {
  private static final double HALF_LIFE_READINGS = 1000;
  private static final double TAIL = 0.025;

  private final long periodSeconds;
  private final Map<Integer, SlowFilter> filters = new HashMap<>();
  private final ErrorRecord errors;
  private double readingCount;

  /** For rows that are read this often, in slots. */
  BandTest(long periodSlots, long intervalSeconds) {
    periodSeconds = periodSlots * intervalSeconds;
    errors = new ErrorRecord(HALF_LIFE_READINGS * periodSlots, TAIL);
  }

  /** {@code measuredBps} goes by row, and is what {@code past} has for the slot, or NaN. */
  void step(Span slot, SlowFit fit, PastRates past, double[] measuredBps) {
    int[] links = fit.testedLinks();
    if ((long) slot.end() % periodSeconds < slot.seconds()) {
      Span span = new Span(slot.end() - periodSeconds, slot.end());
      PastRates.Means means = past.meanBps(links, span);
      Map<Integer, SlowFilter> before = new HashMap<>(filters);
      filters.clear();
      for (int i = 0; i < links.length; i++) {
        if (means.seenShare()[i] > 0.9) {
          double bps = means.bps()[i];
          double sizeBps = fit.sizeBps(fit.loadBps(links[i]), bps);
          SlowFilter filter =
              before.containsKey(links[i])
                  ? before.get(links[i])
                  : new SlowFilter(span, bps, sizeBps);
          filter.adopt(fit.priorOf(links[i]));
          filter.update(span, bps, 0, past.meanBps(filter.inputs(), span), sizeBps);
          filters.put(links[i], filter);
          readingCount += before.containsKey(links[i]) ? 1 : 0;
        }
      }
    }
    filters.forEach(
        (link, filter) -> {
          SlowFilter.Expected expected = filter.expect(slot, past.meanBps(filter.inputs(), slot));
          // An idle link is always right, and says nothing of the others.
          if (measuredBps[link] > 0) {
            errors.add((measuredBps[link] - expected.bps()) / Math.sqrt(expected.variance()));
          }
        });
  }

  /** From 0 to 1. */
  double trust() {
    return errors.count() < 1 / TAIL
        ? 0
        : readingCount / (readingCount + Tuning.SLOW_ASSUMED_BAND_READINGS);
  }

  /** The band below an estimate, in deviations. */
  double below() {
    return blend(-errors.lower());
  }

  double above() {
    return blend(errors.upper());
  }

  private double blend(double tested) {
    return Tuning.SLOW_ASSUMED_BAND
        + trust() * (Math.max(Tuning.SLOW_LEAST_BAND, tested) - Tuning.SLOW_ASSUMED_BAND);
  }

  void save(ModelState state, String key) {
    state.put(key, readingCount);
    errors.save(state, key + " errors");
  }

  void restore(ModelState state, String key) {
    readingCount = state.number(key, 0);
    errors.restore(state, key + " errors");
  }
}
