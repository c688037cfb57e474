package netkrige.kriging.findings;

import java.util.stream.Stream;
import netkrige.network.Disagreement;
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

  private static final int LASTING_SLOTS = 3;

  /** A link may pass its capacity only in the busy hours, so the quiet ones clear nothing. */
  private static final long MAX_HOLD_SECONDS = 86_400;

  private static final class Excess {
    long firstSecond;
    int readings;
    int runSlots;
    long runStartSecond;
    double runLeastBps;

    /** The highest rate that has lasted; zero while nothing stands. */
    double provenBps;

    long provenSecond;
  }

  private final Topology topology;
  private final Excess[] links;

  CapacityCheck(Topology topology) {
    this.topology = topology;
    links = Stream.generate(Excess::new).limit(topology.linkCount()).toArray(Excess[]::new);
  }

  void observe(LatestRates rates) {
    for (int link = 0; link < links.length; link++) {
      if (rates.isNew(link)) {
        observe(link, rates);
      }
    }
  }

  private void observe(int link, LatestRates rates) {
    Excess own = links[link];
    long second = rates.second();
    double bps = rates.bps(link);
    double capacityBps = topology.capacityBps(link);
    own.firstSecond = own.readings == 0 ? second : own.firstSecond;
    own.readings = Math.min(LASTING_SLOTS, own.readings + 1);
    if (bps <= MARGIN * capacityBps) {
      own.runSlots = 0;
      double holdSeconds =
          Math.max(
              rates.evidenceSeconds(link),
              Math.min(MAX_HOLD_SECONDS, (own.provenSecond - own.firstSecond) / 4.0));
      own.provenBps = Math.abs(second - own.provenSecond) > holdSeconds ? 0 : own.provenBps;
      return;
    }
    own.runLeastBps = own.runSlots % LASTING_SLOTS == 0 ? bps : Math.min(own.runLeastBps, bps);
    own.runStartSecond = own.runSlots == 0 && own.provenBps == 0 ? second : own.runStartSecond;
    if (++own.runSlots % LASTING_SLOTS == 0
        || rates.isSlow(link)
        || (own.readings == 1 && bps > CLEAR_MARGIN * capacityBps)) {
      own.provenBps = Math.max(own.provenBps, own.runLeastBps);
      own.provenSecond = second;
    }
  }

  /** The capacity, or more if the row has shown that it carries more. */
  double provenBps(int row) {
    return Math.max(topology.capacityBps(row), topology.isLink(row) ? links[row].provenBps : 0);
  }

  void judge(Verdicts verdicts) {
    for (int link = 0; link < links.length; link++) {
      Excess own = links[link];
      if (own.provenBps > 0) {
        double capacityBps = topology.capacityBps(link);
        verdicts.report(
            Disagreement.Type.OVER_CAPACITY,
            topology.links().get(link).name(),
            "reads up to %s, but its capacity is %s; check its capacity and its interface"
                .formatted(Units.formatBps(own.provenBps), Units.formatBps(capacityBps)));
        verdicts.misfit(link, own.provenBps - capacityBps);
        verdicts.doubtedSecond[link] = own.runStartSecond;
      }
    }
  }
}
