package netkrige.collector.linkstate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.config.Prefix;
import netkrige.network.RoutingArea;

/**
 * Joins the ends that one area's announcements list. A link counts only if both of its ends list it
 * (RFC 2328, section 16.1). Where an end has no readable announcement, the other's word is taken,
 * and that end is marked as unconfirmed.
 */
final class AreaCircuits {
  /** Bounds the work of pairing the ends of parallel cables. */
  private static final int MAX_PARALLEL = 128;

  private final LinkStateDatabase database;
  private final RoutingArea area;
  private final Map<Origin, Map<Origin, List<Reach>>> listed = new LinkedHashMap<>();
  private final Map<Origin, Set<Origin>> lans = new LinkedHashMap<>();
  private final List<Circuit> circuits = new ArrayList<>();

  private AreaCircuits(LinkStateDatabase database, RoutingArea area) {
    this.database = database;
    this.area = area;
  }

  static List<Circuit> of(LinkStateDatabase database, RoutingArea area) {
    AreaCircuits joined = new AreaCircuits(database, area);
    database.in(area).forEach(joined::index);
    joined.joinPointToPoint();
    joined.lans.forEach(joined::joinLan);
    return joined.circuits;
  }

  private void index(Announcement announcement) {
    Origin near = announcement.origin();
    for (Reach reach : announcement.reaches()) {
      Origin far = reach.neighbour();
      if (reach.isVirtual() || far.equals(near) || (near.isSegment() && far.isSegment())) {
        continue;
      }
      List<Reach> parallel =
          listed
              .computeIfAbsent(near, unused -> new LinkedHashMap<>())
              .computeIfAbsent(far, unused -> new ArrayList<>());
      if (parallel.size() < MAX_PARALLEL) {
        parallel.add(reach);
      }
      if (near.isSegment() || far.isSegment()) {
        lans.computeIfAbsent(near.isSegment() ? near : far, unused -> new LinkedHashSet<>())
            .add(near.isSegment() ? far : near);
      }
    }
  }

  private List<Reach> reaches(Origin near, Origin far) {
    return listed.getOrDefault(near, Map.of()).getOrDefault(far, List.of());
  }

  private boolean isHeard(Origin origin) {
    return database.readable(origin, area) != null;
  }

  private void joinPointToPoint() {
    Set<Origin> done = new LinkedHashSet<>();
    listed.forEach(
        (near, neighbours) -> {
          done.add(near);
          neighbours.keySet().stream()
              .filter(far -> !near.isSegment() && !far.isSegment() && !done.contains(far))
              .forEach(far -> pairUp(near, far));
        });
  }

  private void pairUp(Origin near, Origin far) {
    List<Reach> out = reaches(near, far);
    List<Reach> back = reaches(far, near);
    Pairing pairing = Pairing.of(out, back, AreaCircuits::likeness);
    for (int i = 0; i < out.size(); i++) {
      Reach own = out.get(i);
      if (pairing.partnerOf(i) >= 0) {
        Reach other = back.get(pairing.partnerOf(i));
        add(end(near, own).orAt(other.farAddress()), end(far, other).orAt(own.farAddress()));
      } else if (!isHeard(far)) {
        add(end(near, own), unconfirmed(far).orAt(own.farAddress()));
      }
    }
  }

  private void add(Attachment first, Attachment second) {
    circuits.add(new Circuit(null, List.of(first, second)));
  }

  /** The two ends of a cable share a subnet, or, if they have none, most likely a metric. */
  private static long likeness(Reach out, Reach back) {
    String near = out.address() != null ? out.address() : out.farAddress();
    String far = back.address() != null ? back.address() : back.farAddress();
    int commonBits = 0;
    if (near != null && far != null) {
      long difference = Prefix.address(near).high() ^ Prefix.address(far).high();
      commonBits = Math.min(32, Long.numberOfLeadingZeros(difference));
    }
    int addressRank = (near == null) != (far == null) ? -1 : commonBits;
    return ((long) addressRank << 33) - Math.abs(out.metric() - back.metric());
  }

  private void joinLan(Origin lan, Set<Origin> routers) {
    List<Attachment> ends = new ArrayList<>();
    for (Origin router : routers) {
      // A dead router's announcement lingers, but the LAN's drops it.
      if (isHeard(lan) && reaches(lan, router).isEmpty()) {
        continue;
      }
      reaches(router, lan).forEach(reach -> ends.add(end(router, reach)));
      if (!isHeard(router)) {
        ends.add(unconfirmed(router).orAt(reaches(lan, router).get(0).farAddress()));
      }
    }
    Circuit circuit = new Circuit(lan.id(), List.copyOf(ends));
    if (circuit.routers().size() > 1) {
      circuits.add(circuit);
    }
  }

  private Attachment end(Origin router, Reach reach) {
    boolean isUnnumbered = router.igp() == Igp.OSPF && reach.ifIndex() != 0;
    return new Attachment(
            router.id(),
            area,
            reach.metric(),
            reach.address(),
            reach.ifIndex(),
            reach.bandwidthBps(),
            true)
        .orAt(isUnnumbered ? Prefix.ipv4((int) reach.ifIndex()).toString() : null);
  }

  private Attachment unconfirmed(Origin router) {
    return new Attachment(router.id(), area, 0, null, 0, 0, false);
  }
}
