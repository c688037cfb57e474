package netkrige.datasource.source;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import netkrige.network.Event;
import netkrige.network.Evidence;
import netkrige.network.Finding;
import netkrige.network.Forecast;
import netkrige.network.Kind;
import netkrige.network.NodeKind;
import netkrige.network.PortStatus;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Samples;
import netkrige.network.time.TimeRange;
import org.jspecify.annotations.Nullable;

/**
 * What the endpoint reads. Implementations are thread-safe. A number is NaN where there is none.
 */
public interface NetworkSource {

  /** Null once there has been a slot, unless slots wait for the clock. Never blocks. */
  @Nullable String whyNotReady();

  /** Every directed link as of the last slot. They go cable by cable, the forward one first. */
  List<LinkStatus> links();

  /** The names of the edge totals that are read, which have a history as links do. */
  List<String> edgeTotals();

  List<RouterSummary> routers();

  /** The recorded ports as of the last slot, router by router. Each is made as it is taken. */
  Stream<PortStatus> ports();

  /**
   * Over a step of several slots a rate is their mean, a band the envelope of their bands, and a
   * p-value the least.
   */
  Samples linkHistory(List<String> links, List<Aggregate> aggregates, QueryRange span);

  /** By step, the slow reading that covers it; null for a link that is not read slowly. */
  float @Nullable [] slowHistory(String link, TimeRange range);

  /** A link's simulated mean rate in one step of a range, which only the demo knows. */
  float truthBps(String link, TimeRange range, int step);

  /**
   * For each port, given as router and interface, some of its rates. A slow reading fills the steps
   * that it covers.
   */
  Samples interfaceHistory(List<List<String>> ports, List<Aggregate> aggregates, QueryRange span);

  /** Some points from the next slot up to the horizon, as far as history allows. */
  Outlook forecast(String link, Duration horizon);

  /** The chance that some slot within the horizon is above a share of the link's capacity. */
  double chanceAbove(String link, Duration horizon, double capacityShare);

  /** The events that overlap a range, newest first. */
  List<Event> events(Instant from, Instant to);

  /** The events that have not ended. Does not read the store. */
  List<Event> openEvents();

  /** The cables to measure next, best first. Each counts on those before it. */
  List<CableAdvice> advice();

  /** The flows between routers, largest first; with a link, those that put most on it. */
  FlowTable matrix(@Nullable String link);

  /** Each link's worst single failure, in the order of the links. */
  FailureTable worstFailures();

  /** Where config, readings and model disagree now, the oldest first. */
  List<Finding> findings();

  List<Check> health();

  /** Whether the last slot is too old to stand for the present, or there has been none. */
  default boolean isLate() {
    return health().stream()
        .anyMatch(check -> check.component().equals(Check.SLOTS) && !check.isOk());
  }

  /**
   * One directed link in one slot.
   *
   * @param srcInterface the port that it leaves by, or a bundle's members, as the config names them
   * @param capacityBps what is left of the full capacity, if a bundle lacks members
   * @param area its OSPF area or IS-IS level in words; null if the network has only one
   * @param evidence what an estimate rests on; null for a reading
   * @param note why there is no rate, or why to doubt the one that there is; else null
   */
  record LinkStatus(
      String name,
      String src,
      String dst,
      @Nullable String srcInterface,
      double capacityBps,
      double fullCapacityBps,
      @Nullable String area,
      Kind kind,
      @Nullable Instant time,
      double bps,
      double lower,
      double upper,
      double expected,
      double pValue,
      @Nullable Evidence evidence,
      boolean isDown,
      @Nullable String note,
      double truthBps) {
    /** Before its first slot. */
    public static LinkStatus blank(
        String name,
        String src,
        String dst,
        @Nullable String srcInterface,
        double capacityBps,
        @Nullable String area,
        Kind kind,
        @Nullable String note) {
      double none = Double.NaN;
      return new LinkStatus(
          name,
          src,
          dst,
          srcInterface,
          capacityBps,
          capacityBps,
          area,
          kind,
          null,
          none,
          none,
          none,
          none,
          none,
          null,
          false,
          note,
          none);
    }

    public double utilization() {
      return bps / capacityBps;
    }

    public boolean isMeasured() {
      return kind == Kind.MEASURED;
    }

    public LinkState state() {
      return isDown ? LinkState.DOWN : LinkState.of(kind, bps, lower, upper, capacityBps);
    }
  }

  /**
   * One router, or a segment or an upstream.
   *
   * @param state up, down, starting or unpolled
   * @param cadenceSeconds the time between its readings
   */
  record RouterSummary(
      String name,
      NodeKind role,
      boolean isOverloaded,
      double latitude,
      double longitude,
      String state,
      @Nullable String problem,
      @Nullable Instant lastAnswer,
      double replySeconds,
      int interfaces,
      long timeouts,
      double cadenceSeconds) {
    public static final String UNPOLLED = "unpolled";
  }

  /** A range with both ends included, to be given in at most {@code maxPoints} steps. */
  record QueryRange(Instant from, Instant to, int maxPoints, long leastStepSeconds) {}

  /** A forecast for the slot that ends at a time. */
  record Prediction(Instant time, Forecast forecast) {}

  /** The notice says why the predictions stop short of the horizon. */
  record Outlook(List<Prediction> predictions, @Nullable String notice) {}

  /** The gain is the fall in the summed standard deviation of all links. */
  record CableAdvice(
      LinkStatus link,
      double gainBps,
      double gainShare,
      double errorBeforeShare,
      double errorAfterShare) {}

  /**
   * One pair's estimated flow in the slot that ends at a time.
   *
   * @param linkBps what it puts on the link that was asked for; NaN if none was
   */
  record RouterFlow(
      Instant time, String source, String destination, Forecast rate, double linkBps) {}

  /** The notice says why there are no flows. */
  record FlowTable(List<RouterFlow> flows, @Nullable String notice) {}

  /**
   * A link's load after the single failure that loads it most, with the traffic of the slot that
   * ends at a time.
   *
   * @param kind of the failure; null, as is its name, if none adds to the load
   * @param strandedBps what the cut of the link's own cable leaves with no path
   */
  record LinkFailure(
      LinkStatus link,
      @Nullable String kind,
      @Nullable String name,
      Forecast load,
      String state,
      double strandedBps,
      Instant time) {}

  /** The notice says why there are no links. */
  record FailureTable(List<LinkFailure> links, @Nullable String notice) {}

  /** The health of one part of the daemon. */
  record Check(String component, boolean isOk, String detail) {
    /** The component that is well while slots come on time. */
    public static final String SLOTS = "slots";
  }
}
