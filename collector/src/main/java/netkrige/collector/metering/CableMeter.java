package netkrige.collector.metering;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.Cable;
import netkrige.network.Disagreement;
import netkrige.network.FindingType;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/** What the two ends of one cable say of its two links. Not thread-safe. */
final class CableMeter {
  /** One end's ports, and what they last said of the cable's state. Times are Unix time. */
  private static final class MeteredEnd {
    final PortGroup ports;
    final SteadySpeed speed = new SteadySpeed();
    final @Nullable BundleMembers bundle;
    final String name;
    boolean isDown;
    long statusMillis;

    /** The last time at which it showed that the cable works; being up alone does not. */
    long workedMillis = Long.MIN_VALUE;

    MeteredEnd(Cable.End end) {
      name = end.describe();
      bundle = end.isBundle() ? new BundleMembers() : null;
      ports = new PortGroup(end.ratesKey(), end.series(), end.isBundle());
    }

    /** A silent end keeps its last state. */
    void note(
        @Nullable RouterRates rates, LongSupplier startMillis, long endMillis, boolean isSlow) {
      double up = ports.sum(rates, RouterRates.UP);
      if (rates == null || Double.isNaN(up)) {
        return;
      }
      statusMillis = endMillis;
      if (bundle != null) {
        bundle.note(ports.states(rates));
      }
      if (up > 0) {
        speed.note(
            bundle == null ? ports.sum(rates, RouterRates.SPEED_BPS) : bundle.usedBps(), isSlow);
      }
      if (up > 0 && isDown) {
        workedMillis = statusMillis;
      } else if (up > 0 && ports.sum(rates, RouterRates.IN_BPS) > EndsAgreement.NEGLIGIBLE_BPS) {
        workedMillis = Math.max(workedMillis, startMillis.getAsLong());
      }
      isDown = up == 0;
    }

    /** A port's one speed may be that of either direction, or of what is left of a bundle. */
    boolean contradicts(Cable cable, double capacityShare) {
      return DoubleStream.of(
              cable.capacityBps(), cable.reverseCapacityBps(), capacityShare * cable.capacityBps())
          .allMatch(bps -> speed.differsFrom(bps) && (bundle == null || !bundle.explains(bps)));
    }

    /** Its word holds until the other end has come up, or has received traffic, since. */
    boolean saysDown(MeteredEnd other) {
      return isDown && statusMillis >= other.workedMillis;
    }
  }

  private final MeteredEnd from;
  private final MeteredEnd to;
  private final TwoEnds forward;
  private final TwoEnds reverse;

  /** The share of the capacity that was left before a restart, while nothing says otherwise. */
  private double earlierShare = 1;

  /** Whether it was down before a restart, and no end has been heard since. */
  private boolean wasDown;

  CableMeter(Cable cable) {
    from = new MeteredEnd(cable.from());
    to = new MeteredEnd(cable.to());
    forward = new TwoEnds(cable.forwardName(), from.name, to.name);
    reverse = new TwoEnds(cable.reverseName(), to.name, from.name);
  }

  /** Puts the ordinary readings of a slot that began at a time into its two rows. */
  void read(
      Readings slot,
      long startMillis,
      Map<String, RouterRates> byRouter,
      int forwardRow,
      int reverseRow) {
    RouterRates near = byRouter.get(from.ports.router);
    RouterRates far = byRouter.get(to.ports.router);
    long endMillis = slot.time().toEpochMilli();
    slot.bps()[forwardRow] =
        forward.join(
            from.ports.sum(near, RouterRates.OUT_BPS),
            to.ports.sum(far, RouterRates.IN_BPS),
            forwardRow,
            startMillis,
            endMillis);
    slot.bps()[reverseRow] =
        reverse.join(
            to.ports.sum(far, RouterRates.OUT_BPS),
            from.ports.sum(near, RouterRates.IN_BPS),
            reverseRow,
            startMillis,
            endMillis);
    from.note(near, () -> startMillis, endMillis, false);
    to.note(far, () -> startMillis, endMillis, false);
    wasDown &=
        from.statusMillis == 0
            && to.statusMillis == 0
            && Double.isNaN(slot.bps()[forwardRow])
            && Double.isNaN(slot.bps()[reverseRow]);
    if (wasDown || from.saysDown(to) || to.saysDown(from)) {
      slot.downLinks().set(forwardRow);
      slot.downLinks().set(reverseRow);
    }
  }

  /** The readings in a slow poll of one of its routers. {@link #admitsSlow} says which to use. */
  List<SlowReading> readSlow(SlowRates slow, int forwardRow, int reverseRow) {
    boolean isFrom = slow.rates().router().equals(from.ports.router);
    PortGroup ports = (isFrom ? from : to).ports;
    (isFrom ? from : to)
        .note(slow.rates(), () -> ports.mean(slow.startMillis()), slow.latestMillis(), true);
    Optional<SlowReading> received =
        ports.slowReading(slow, RouterRates.IN_BPS, isFrom ? reverseRow : forwardRow);
    Optional<SlowReading> sent =
        ports.slowReading(slow, RouterRates.OUT_BPS, isFrom ? forwardRow : reverseRow);
    wasDown &= received.isEmpty() && sent.isEmpty();
    received.ifPresent(reading -> (isFrom ? reverse : forward).compareSlow(reading, false));
    sent.ifPresent(reading -> (isFrom ? forward : reverse).compareSlow(reading, true));
    return Stream.concat(received.stream(), sent.stream()).toList();
  }

  boolean admitsSlow(boolean isForward) {
    return (isForward ? forward : reverse).admitsSlow();
  }

  /**
   * The share of a bundle's capacity that is left; 1 if it is whole, or no bundle. A member that
   * one end has lost is lost, unless the other end has been heard since.
   */
  double capacityShare(Cable cable) {
    double capacityBps = Math.max(cable.capacityBps(), cable.reverseCapacityBps());
    double share = 1;
    long heardMillis = Long.MIN_VALUE;
    for (MeteredEnd end : List.of(from, to)) {
      if (end.bundle != null && end.bundle.isAnyUp() && end.statusMillis >= heardMillis) {
        double own = end.bundle.share(capacityBps);
        share = end.statusMillis > heardMillis ? own : Math.min(share, own);
        heardMillis = end.statusMillis;
        // Members that the router no longer lists show only as speed that is missing.
        if (own < 1 || !end.bundle.runsAt(earlierShare * capacityBps)) {
          earlierShare = 1;
        }
      }
    }
    return Math.min(share, earlierShare);
  }

  void resumeDown() {
    wasDown = true;
  }

  void resume(double capacityShare) {
    earlierShare = capacityShare;
  }

  /** Adds what disagrees now. The cable is that of the present config, with its capacity. */
  void report(Cable cable, List<Disagreement> disagreements) {
    forward.disagreement().ifPresent(disagreements::add);
    reverse.disagreement().ifPresent(disagreements::add);
    double share = capacityShare(cable);
    MeteredEnd end = from.contradicts(cable, share) ? from : to;
    if (end.contradicts(cable, share)) {
      String message =
          "%s runs at %s, but the cable's capacity is %s; check the capacity, and that this is the right interface"
              .formatted(
                  end.name, Units.formatBps(end.speed.bps()), Units.formatBps(cable.capacityBps()));
      disagreements.add(new Disagreement(FindingType.PORT_SPEED, cable.forwardName(), message));
    }
  }
}
