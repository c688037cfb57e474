package netkrige.datasource.source;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the endpoint reads. Implementations are thread-safe. A number is NaN where there is none.
 */
public interface NetworkSource {
  /** Where a link's number comes from, from the surest to the least sure. */
  List<String> KINDS = List.of("measured", "filled", "virtual");

  /** Whether there has been a slot. Never blocks. */
  boolean isReady();

  /** Every directed link as of the last slot. Links 2k and 2k + 1 are the two ways of one cable. */
  List<Link> links();

  /** The names of the measured edge totals, which have a history as links do. */
  List<String> edgeTotals();

  List<Router> routers();

  /** The names of a router's ports, as last seen. */
  List<String> interfaces(String router);

  /** The values of {@link Quantity#KIND} are positions in {@link #KINDS}. */
  Samples linkHistory(List<String> links, List<Quantity> quantities, Span span);

  /** For each port, given as router and interface, the inward and the outward rate. */
  Samples interfaceHistory(List<List<String>> ports, Span span);

  /** Some points from the next slot up to the horizon, as far as history allows. */
  Outlook forecast(String link, Duration horizon);

  /** The chance that some slot within the horizon is above a share of the link's capacity. */
  double chanceAbove(String link, Duration horizon, double capacityShare);

  /** The events that overlap a range, newest first. */
  List<Event> events(Instant from, Instant to);

  /** The cables to measure next, best first. Each counts on those before it. */
  List<Advice> advice();

  List<Check> health();

  /** What can be asked of a link's history. */
  enum Quantity {
    BPS,
    PEAK_BPS,
    /** The rate over the capacity of its time. */
    UTILIZATION,
    LOWER,
    UPPER,
    KIND,
    EXPECTED,
    P_VALUE,
    /** The simulated rate, which only the demo knows. */
    TRUTH
  }

  /**
   * One directed link in one slot.
   *
   * @param evidence what an estimate rests on; null for a reading
   * @param note why there is no rate; null if there is one
   */
  record Link(
      String name,
      String src,
      String dst,
      double capacityBps,
      String kind,
      @Nullable Instant time,
      double bps,
      double lower,
      double upper,
      double expected,
      double pValue,
      @Nullable String evidence,
      boolean isDown,
      @Nullable String note,
      double truthBps) {
    public double utilization() {
      return bps / capacityBps;
    }

    public boolean isMeasured() {
      return kind.equals(KINDS.get(0));
    }
  }

  /**
   * One router.
   *
   * @param state up, down, starting or unpolled
   */
  record Router(
      String name,
      double latitude,
      double longitude,
      String state,
      @Nullable String problem,
      @Nullable Instant lastAnswer,
      double replySeconds,
      int interfaces,
      long timeouts) {
    public static final String UNPOLLED = "unpolled";
  }

  /** A range with both ends included, to be given in at most {@code maxPoints} steps. */
  record Span(Instant from, Instant to, int maxPoints, long leastStepSeconds) {}

  /**
   * Series over time. Over a step of several slots a rate is their mean, a band the envelope of
   * their bands, and a p-value the least.
   *
   * @param values by series, then quantity, then step
   * @param notice why some values may be missing
   */
  record Samples(
      long[] timesMillis, long stepSeconds, float[][][] values, @Nullable String notice) {}

  /** A forecast for one slot, with its 95% band. */
  record Prediction(Instant time, double bps, double lower, double upper) {}

  /** The notice says why the predictions stop short of the horizon. */
  record Outlook(List<Prediction> predictions, @Nullable String notice) {}

  /** An event has no end while it lasts. */
  record Event(
      String link,
      String type,
      Instant start,
      @Nullable Instant end,
      double expectedBps,
      double seenBps) {}

  /** The gain is the fall in the summed standard deviation of all links. */
  record Advice(String link, String src, String dst, double gainBps, double gainShare) {}

  /** The health of one part of the daemon. */
  record Check(String component, boolean isOk, String detail) {}
}
