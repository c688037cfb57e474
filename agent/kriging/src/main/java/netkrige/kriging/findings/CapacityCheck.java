package netkrige.kriging.findings;

import java.util.stream.Stream;
import netkrige.network.FindingType;
import netkrige.network.Topology;
import netkrige.network.Units;

/**
 * Holds each link's readings to its capacity. Readings that keep passing it are believed, since a
 * mistyped capacity is the likeliest cause. Not thread-safe.
 */
final class CapacityCheck {
  /** A full link can read this much for a while, as its counters are read early or late. */
  private static final double MARGIN = 1.1;

  /** No timing explains this, so a link's first reading is enough. */
  private static final double CLEAR_MARGIN = 2;

  /** A link that is larger than stated is taken to be this many times its highest rate. */
  private static final double HEADROOM = 2;

  private static final int LASTING_READINGS = 3;

  /** A link may pass its capacity only in the busy hours, so the quiet ones clear nothing. */
  private static final long MAX_HOLD_SECONDS = 86_400;

  private static final class Overrun {
    long firstSecond;
    int readings;
    int runReadings;
    double runLeastBps;

    // While the finding stands: since when, the highest rate that raised it, and when it last did.
    long startSecond;
    double reportedBps;
    long reportedSecond;

    /** The highest rate that has lasted. One reading is worth a report, but may still be wild. */
    double lastingBps;
  }

  private final Topology topology;
  private final Overrun[] links;

  CapacityCheck(Topology topology) {
    this.topology = topology;
    links = Stream.generate(Overrun::new).limit(topology.linkCount()).toArray(Overrun[]::new);
  }

  void observe(LatestRates rates) {
    for (int link = 0; link < links.length; link++) {
      if (rates.isNew(link)) {
        observe(link, rates);
      }
    }
  }

  private void observe(int link, LatestRates rates) {
    Overrun own = links[link];
    long second = rates.second();
    double bps = rates.bps(link);
    double capacityBps = topology.capacityBps(link);
    own.firstSecond = own.readings == 0 ? second : own.firstSecond;
    own.readings = Math.min(2, own.readings + 1);
    if (bps <= MARGIN * capacityBps) {
      own.runReadings = 0;
      double holdSeconds =
          Math.max(
              rates.evidenceSeconds(link),
              Math.min(MAX_HOLD_SECONDS, (own.reportedSecond - own.firstSecond) / 4.0));
      if (Math.abs(second - own.reportedSecond) > holdSeconds) {
        own.reportedBps = 0;
        own.lastingBps = 0;
      }
      return;
    }
    own.runLeastBps =
        own.runReadings % LASTING_READINGS == 0 ? bps : Math.min(own.runLeastBps, bps);
    own.startSecond = own.runReadings == 0 && own.reportedBps == 0 ? second : own.startSecond;
    boolean hasLasted = ++own.runReadings % LASTING_READINGS == 0;
    own.lastingBps = Math.max(own.lastingBps, hasLasted ? own.runLeastBps : 0);
    if (hasLasted
        || rates.isSlow(link)
        || (own.readings == 1 && bps > CLEAR_MARGIN * capacityBps)) {
      own.reportedBps = own.lastingBps > 0 ? own.lastingBps : own.runLeastBps;
      own.reportedSecond = second;
    }
  }

  /** The capacity, or more if the row has shown that it carries more. */
  double capacityBps(int row) {
    return Math.max(
        topology.capacityBps(row), topology.isLink(row) ? HEADROOM * links[row].lastingBps : 0);
  }

  void judge(Verdicts verdicts) {
    for (int link = 0; link < links.length; link++) {
      Overrun own = links[link];
      if (own.reportedBps > 0) {
        double capacityBps = topology.capacityBps(link);
        verdicts.report(
            FindingType.OVER_CAPACITY,
            topology.links().get(link).name(),
            "reads up to %s, but its capacity is %s; check its capacity and its interface"
                .formatted(Units.formatBps(own.reportedBps), Units.formatBps(capacityBps)));
        verdicts.misfit(link, own.reportedBps - capacityBps);
        verdicts.doubtedSecond[link] = own.startSecond;
      }
    }
  }
}
