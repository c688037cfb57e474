package netkrige.collector.metering;

/**
 * A port's speed, once it has stayed the same for a while. A port that negotiates, or a bundle
 * whose members come up one by one, passes through speeds that mean nothing. Not thread-safe.
 */
final class SteadySpeed {
  /** A slow reading counts as half of these. */
  private static final int STEADY_SLOTS = 6;

  /** More than framing explains: 10G is 9.953G on SONET, and 9.294G as a WAN PHY's payload. */
  static final double MAX_RATIO = 1.1;

  /** ifHighSpeed is in whole Mbit/s. */
  private static final double ROUNDING_BPS = 5e5;

  private double lastBps;
  private int slots;
  private double steadyBps;

  /** The speed of a port that is up; zero or NaN if it is unknown. */
  void note(double speedBps, boolean isSlow) {
    double bps = speedBps > 0 ? speedBps : 0;
    slots = Math.min(STEADY_SLOTS, (bps == lastBps ? slots : 0) + (isSlow ? STEADY_SLOTS / 2 : 1));
    lastBps = bps;
    if (slots == STEADY_SLOTS) {
      steadyBps = bps;
    }
  }

  double bps() {
    return steadyBps;
  }

  boolean differsFrom(double capacityBps) {
    return steadyBps > 0
        && Math.max(steadyBps, capacityBps)
            > MAX_RATIO * Math.min(steadyBps, capacityBps) + ROUNDING_BPS;
  }
}
