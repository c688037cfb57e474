package netkrige.kriging.slow;

import netkrige.network.SlowReading;

/**
 * A stretch of time in Unix seconds, and how a mean over it relates to a quantity whose correlation
 * fades as {@code exp(-lag / tau)}, which is an Ornstein-Uhlenbeck process.
 */
record Span(double start, double end) {
  static Span of(SlowReading reading) {
    return new Span(reading.startMillis() / 1000.0, reading.endMillis() / 1000.0);
  }

  double seconds() {
    return end - start;
  }

  /** The covariance of the mean with the value at one time, as a share of the variance. */
  double correlationWith(double second, double tauSeconds) {
    double split = Math.max(start, Math.min(second, end));
    double both = integral(split - start, tauSeconds) + integral(end - split, tauSeconds);
    return Math.exp(-Math.abs(second - split) / tauSeconds) * both / seconds();
  }

  /** The variance of the mean, as a share of the variance. */
  double varianceShare(double tauSeconds) {
    double ratio = seconds() / tauSeconds;
    return ratio < 1e-4 ? 1 - ratio / 3 : 2 * (ratio + Math.expm1(-ratio)) / (ratio * ratio);
  }

  private static double integral(double seconds, double tauSeconds) {
    return -tauSeconds * Math.expm1(-seconds / tauSeconds);
  }

  /** The means of the cosine and the sine that have this period. */
  double[] meanWave(double periodSeconds) {
    double half = Math.PI * seconds() / periodSeconds;
    double phase = 2 * Math.PI * (start % periodSeconds) / periodSeconds + half;
    double damping = Math.sin(half) / half;
    return new double[] {damping * Math.cos(phase), damping * Math.sin(phase)};
  }

  /** Whether both are the same but for a small lag, as when both ends of a cable are read. */
  boolean isLike(Span other) {
    return Math.max(Math.abs(start - other.start), Math.abs(end - other.end)) < seconds() / 10;
  }
}
