package netkrige.kriging.slow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import netkrige.kriging.ModelState;
import netkrige.kriging.algebra.Matrices;

/**
 * The rows' rates over the past weeks, so that a slow reading can be set against what the other
 * rows carried in its span. The older the slots, the more of them are averaged into one period. Not
 * thread-safe.
 */
final class PastRates {
  private static final double LENGTH_SECONDS = 40 * 86_400;

  /** A period is at most its age over this long, which keeps about 3,000 of them. */
  private static final double DENSITY = 250;

  /** Until there is a slow reading, a rough past is kept in case one comes. */
  private static final double IDLE_DENSITY = 12;

  private static final int ADDITIONS_PER_MERGE = 64;

  /**
   * Means by row, with NaN for none.
   *
   * @param bps less the traffic that other routes had moved onto the row
   * @param movedBps that traffic; periods share the array while the routes last
   */
  private record Period(Span span, float[] bps, float[] movedBps) {}

  /**
   * Some rows' means over a span.
   *
   * @param seenShare how much of the span each mean covers
   */
  record Means(double[] bps, double[] seenShare) {
    /** From one slot's rates, by row. */
    static Means of(float[] slotBps, int[] rows) {
      Means means = new Means(new double[rows.length], new double[rows.length]);
      for (int i = 0; i < rows.length; i++) {
        means.bps[i] = slotBps[rows[i]];
        means.seenShare[i] = Float.isNaN(slotBps[rows[i]]) ? 0 : 1;
      }
      return means;
    }
  }

  private List<Period> periods = new ArrayList<>();
  private int additions;

  /** The caller may still fill in {@code bps}, up to the next call. */
  void add(Span slot, float[] bps, float[] movedBps, boolean isNeeded) {
    while (!periods.isEmpty() && periods.get(periods.size() - 1).span.end() >= slot.end()) {
      periods.remove(periods.size() - 1);
    }
    if (++additions % ADDITIONS_PER_MERGE == 0) {
      merge(slot.end(), isNeeded ? DENSITY : IDLE_DENSITY);
    }
    periods.add(new Period(slot, bps, movedBps));
  }

  private void merge(double nowSecond, double density) {
    List<Period> kept = new ArrayList<>();
    for (Period period : periods) {
      double ageSeconds = nowSecond - period.span.end();
      Period last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
      if (last != null && period.span.end() - last.span.start() < ageSeconds / density) {
        double share = period.span.seconds() / (last.span.seconds() + period.span.seconds());
        kept.set(
            kept.size() - 1,
            new Period(
                new Span(last.span.start(), period.span.end()),
                mix(last.bps, period.bps, share),
                Arrays.equals(last.movedBps, period.movedBps)
                    ? last.movedBps
                    : mix(last.movedBps, period.movedBps, share)));
      } else if (ageSeconds < LENGTH_SECONDS) {
        kept.add(period);
      }
    }
    periods = kept;
  }

  private static float[] mix(float[] first, float[] second, double secondShare) {
    float[] mixed = new float[first.length];
    for (int row = 0; row < mixed.length; row++) {
      float both = (float) (first[row] + secondShare * (second[row] - first[row]));
      mixed[row] = Float.isNaN(first[row]) ? second[row] : Float.isNaN(both) ? first[row] : both;
    }
    return mixed;
  }

  Means meanBps(int[] rows, Span span) {
    return means(rows, span, Period::bps);
  }

  /** What is not known of the span is taken to have been routed as now. */
  double meanMovedBps(int row, Span span, double nowBps) {
    Means moved = means(new int[] {row}, span, Period::movedBps);
    return moved.seenShare[0] > 0 ? nowBps + moved.seenShare[0] * (moved.bps[0] - nowBps) : nowBps;
  }

  private Means means(int[] rows, Span span, Function<Period, float[]> quantity) {
    double[] sums = new double[rows.length];
    double[] seen = new double[rows.length];
    for (int t = periods.size() - 1; t >= 0 && periods.get(t).span.end() > span.start(); t--) {
      Span period = periods.get(t).span;
      double share =
          (Math.min(period.end(), span.end()) - Math.max(period.start(), span.start()))
              / span.seconds();
      float[] values = quantity.apply(periods.get(t));
      for (int i = 0; share > 0 && i < rows.length; i++) {
        if (!Float.isNaN(values[rows[i]])) {
          sums[i] += share * values[rows[i]];
          seen[i] += share;
        }
      }
    }
    return new Means(
        Matrices.vector(rows.length, i -> sums[i] / seen[i]),
        Matrices.vector(rows.length, i -> Math.min(1, seen[i])));
  }

  /** Saves the periods that end after a time. */
  void save(ModelState state, int rowCount, double afterSecond) {
    List<Period> saved = periods.stream().filter(each -> each.span.end() > afterSecond).toList();
    state.put("slow.past.count", saved.size());
    state.put("slow.past.starts", saved.stream().mapToDouble(each -> each.span.start()).toArray());
    state.put("slow.past.ends", saved.stream().mapToDouble(each -> each.span.end()).toArray());
    for (int row = 0; row < rowCount; row++) {
      float[] bps = new float[saved.size()];
      boolean isKnown = false;
      for (int t = 0; t < bps.length; t++) {
        bps[t] = saved.get(t).bps[row];
        isKnown |= !Float.isNaN(bps[t]);
      }
      if (isKnown) {
        state.putFloats(state.key("slow.past", row), bps);
      }
    }
  }

  void restore(ModelState state, float[] movedBps) {
    int count = (int) state.number("slow.past.count", 0);
    double[] starts = state.numbers("slow.past.starts", count).orElse(new double[0]);
    double[] ends = state.numbers("slow.past.ends", count).orElse(new double[0]);
    periods = new ArrayList<>();
    for (int t = 0; t < Math.min(starts.length, ends.length); t++) {
      periods.add(new Period(new Span(starts[t], ends[t]), new float[movedBps.length], movedBps));
    }
    float[] bps = new float[count];
    for (int row = 0; row < movedBps.length; row++) {
      boolean isKnown = state.readFloats(state.key("slow.past", row), bps);
      for (int t = 0; t < periods.size(); t++) {
        periods.get(t).bps[row] = isKnown ? bps[t] : Float.NaN;
      }
    }
  }
}
