package netkrige.kriging.algebra;

import java.util.stream.DoubleStream;

/** Medians, for what one wrong link must not move. */
public final class Medians {
  private Medians() {}

  /** The lower one of an even count; NaN of none. */
  public static double of(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[(sorted.length - 1) / 2];
  }

  /** Of an even count of ratios, the value between the middle two that is nearest to one. */
  public static double ofRatios(DoubleStream ratios) {
    double[] sorted = ratios.sorted().toArray();
    return sorted.length == 0
        ? 1
        : Math.max(sorted[(sorted.length - 1) / 2], Math.min(1, sorted[sorted.length / 2]));
  }
}
