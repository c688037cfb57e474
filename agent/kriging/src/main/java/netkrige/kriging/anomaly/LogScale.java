package netkrige.kriging.anomaly;

import java.util.stream.DoubleStream;
import netkrige.kriging.Tuning;

/**
 * Turns a network's rates into logarithms and back. An offset keeps idle links finite and quiet.
 *
 * @param meanBps of the measured rows
 */
record LogScale(double meanBps) {
  /** For a network that is idle throughout. */
  private static final double LEAST_MEAN_BPS = 50_000;

  static LogScale of(double[] meansBps) {
    return new LogScale(Math.max(LEAST_MEAN_BPS, DoubleStream.of(meansBps).average().orElse(0)));
  }

  double offsetBps() {
    return Tuning.ANOMALY_OFFSET_SHARE * meanBps;
  }

  /** A rate below zero, as a fill can be, counts as zero. */
  double log(double bps) {
    return Math.log(Math.max(0, bps) / meanBps + Tuning.ANOMALY_OFFSET_SHARE);
  }

  /** Never below zero. */
  double bps(double log) {
    return Math.max(0, meanBps * (Math.exp(log) - Tuning.ANOMALY_OFFSET_SHARE));
  }

  /** How much a surprise counts at this rate: less on small links, which a few users can move. */
  double importance(double bps) {
    return Math.sqrt(Math.min(1, (bps + offsetBps()) / meanBps));
  }
}
