package netkrige.network;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One recorded port as of the last slot. A number is NaN where there is none.
 *
 * @param link the link that leaves by it
 * @param reverseLink the link that arrives by it
 * @param isUp null if unknown
 * @param wasUp whether it was seen up within the last day
 * @param errorsPs of both directions, as are the discards
 * @param time the end of the span that the rates are means of
 */
public record PortStatus(
    String router,
    String name,
    @Nullable String description,
    @Nullable String link,
    @Nullable String reverseLink,
    double speedBps,
    @Nullable Boolean isUp,
    boolean wasUp,
    float inBps,
    float outBps,
    float errorsPs,
    float discardsPs,
    @Nullable Instant time) {

  /** A rate this many times the speed shows that the speed is nominal, as a tunnel's is. */
  private static final double DISPROVING_SHARE = 2;

  /** Of the busier direction; NaN if the rates disprove the speed. */
  public double utilization() {
    float bps = Float.isNaN(inBps) ? outBps : Float.isNaN(outBps) ? inBps : Math.max(inBps, outBps);
    return bps < DISPROVING_SHARE * speedBps ? bps / speedBps : Double.NaN;
  }

  /** Without all that only a recent reading can tell. */
  public PortStatus unread() {
    float none = Float.NaN;
    return new PortStatus(
        router,
        name,
        description,
        link,
        reverseLink,
        speedBps,
        null,
        wasUp,
        none,
        none,
        none,
        none,
        null);
  }

  /**
   * The sum of a counter's two directions. One alone can show that there were errors, but not that
   * there were none.
   */
  public static float bothWays(float in, float out) {
    return in > 0 && Float.isNaN(out) ? in : out > 0 && Float.isNaN(in) ? out : in + out;
  }
}
