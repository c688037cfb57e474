package netkrige.kriging.matrix;

import java.util.BitSet;
import java.util.function.IntFunction;
import netkrige.network.Estimates;
import netkrige.network.Forecast;
import netkrige.network.Kind;

/** Rates with their 95% bands, by row or by flow. NaN stands for none. Immutable. */
public record RateBands(double[] bps, double[] lower, double[] upper) {
  /** By row. A reading's band is the reading itself. */
  public static RateBands of(Estimates slot) {
    return of(slot, new BitSet());
  }

  /** The same, but a suspect reading gives way to what was expected of it. */
  static RateBands of(Estimates slot, BitSet suspectRows) {
    RateBands rows = new RateBands(slot.bps().clone(), slot.lower().clone(), slot.upper().clone());
    for (int row = 0; row < rows.bps.length; row++) {
      if (suspectRows.get(row) && !Double.isNaN(slot.expected()[row])) {
        rows.lower[row] = Math.min(rows.lower[row], rows.bps[row]);
        rows.upper[row] = Math.max(rows.upper[row], rows.bps[row]);
        rows.bps[row] = slot.expected()[row];
      } else if (slot.kind()[row] == Kind.MEASURED) {
        rows.lower[row] = rows.bps[row];
        rows.upper[row] = rows.bps[row];
      }
    }
    return rows;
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

  public Forecast at(int i) {
    return new Forecast(bps[i], lower[i], upper[i]);
  }

  /** The standard deviation that a band stands for. */
  public double deviationBps(int i) {
    return (upper[i] - lower[i]) / (2 * Estimates.Z95);
  }
}
