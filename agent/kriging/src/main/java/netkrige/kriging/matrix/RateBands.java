package netkrige.kriging.matrix;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import netkrige.network.Estimates;
import netkrige.network.Forecast;
import netkrige.network.Kind;
import netkrige.network.RowSubset;

/** Rates with their 95% bands, by row or by flow. NaN stands for none. Immutable. */
public record RateBands(double[] bps, double[] lower, double[] upper) {
  /**
   * By row. A reading's band is the reading itself, unless a finding puts it in doubt. It then also
   * spans what was expected of it.
   */
  public static RateBands of(AnsweredSlot slot) {
    Estimates said = slot.estimates();
    return of(
        said.bps().length,
        row -> {
          double bps = said.bps()[row];
          return said.kind()[row] == Kind.MEASURED && !isSuspect(slot, row)
              ? new Forecast(bps, bps, bps)
              : new Forecast(
                  bps, Math.min(bps, said.lower()[row]), Math.max(bps, said.upper()[row]));
        });
  }

  /** The same, but a suspect reading gives way to what was expected of it. */
  static RateBands believed(AnsweredSlot slot) {
    RateBands rows = of(slot);
    Arrays.setAll(
        rows.bps, row -> isSuspect(slot, row) ? slot.estimates().expected()[row] : rows.bps[row]);
    return rows;
  }

  private static boolean isSuspect(AnsweredSlot slot, int row) {
    return slot.learned().suspectRows().get(row) && !Double.isNaN(slot.estimates().expected()[row]);
  }

  public static RateBands of(int count, IntFunction<Forecast> element) {
    RateBands rates = new RateBands(new double[count], new double[count], new double[count]);
    for (int i = 0; i < count; i++) {
      Forecast rate = element.apply(i);
      rates.bps[i] = rate.bps();
      rates.lower[i] = rate.lower();
      rates.upper[i] = rate.upper();
    }
    return rates;
  }

  public boolean isKnown(int i) {
    return !Double.isNaN(bps[i]);
  }

  /** The rows that have a rate and are up. */
  RowSubset liveRows(BitSet downLinks) {
    return new RowSubset(bps.length, row -> isKnown(row) && !downLinks.get(row));
  }

  public Forecast at(int i) {
    return new Forecast(bps[i], lower[i], upper[i]);
  }

  /** The standard deviation that a band stands for. */
  public double deviationBps(int i) {
    return (upper[i] - lower[i]) / (2 * Estimates.Z95);
  }
}
