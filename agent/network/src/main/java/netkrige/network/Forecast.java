package netkrige.network;

/** A rate that lies ahead, with its 95% band. */
public record Forecast(double bps, double lower, double upper) {
  public static final long MAX_HORIZON_SECONDS = 86_400;

  /**
   * Kept between zero and {@code maxBps}. A rate beyond that is wrong by the excess at least, so
   * its band moves down by twice as much, and never closes to a point there.
   */
  public static Forecast within(double bps, double lower, double upper, double maxBps) {
    double kept = Math.max(0, Math.min(bps, maxBps));
    double movedLower = lower - 2 * Math.max(0, bps - maxBps);
    return new Forecast(
        kept, Math.max(0, Math.min(movedLower, kept)), Math.max(kept, Math.min(upper, maxBps)));
  }
}
