package netkrige.network;

/** A rate that lies ahead, with its 95% band. */
public record Forecast(double bps, double lower, double upper) {
  public static final long MAX_HORIZON_SECONDS = 86_400;

  /** Kept between zero and {@code maxBps}. */
  public static Forecast within(double bps, double lower, double upper, double maxBps) {
    double kept = Math.max(0, Math.min(bps, maxBps));
    return new Forecast(
        kept, Math.max(0, Math.min(lower, kept)), Math.max(kept, Math.min(upper, maxBps)));
  }
}
