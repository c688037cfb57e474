package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Identity;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.config.Prefix;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * Builds what a router would announce from its table of neighbours, for where it shows no database.
 * A neighbour gets an unreadable announcement, which only says who it is.
 */
final class Adjacencies {
  /** A neighbour, and its address on the link; 0 if that is unknown. */
  record IgpPeer(Origin origin, Identity identity, int address) {}

  /**
   * An interface in one area or level. Each number is 0 if it is unknown.
   *
   * @param lan the ID of its segment, unless it is known to be no LAN
   */
  record IgpPort(RoutingArea area, long ifIndex, int address, long metric, @Nullable String lan) {}

  private final Origin own;
  private final Identity identity;
  private final Interfaces interfaces;
  private final Map<IgpPort, List<IgpPeer>> peers = new LinkedHashMap<>();

  Adjacencies(Origin own, Identity identity, Interfaces interfaces) {
    this.own = own;
    this.identity = identity;
    this.interfaces = interfaces;
  }

  void add(IgpPort port, IgpPeer peer) {
    peers.computeIfAbsent(port, unused -> new ArrayList<>()).add(peer);
  }

  /** Also tells the interfaces which of them have neighbours. */
  List<Announcement> announcements(Predicate<RoutingArea> isOverloaded) {
    Map<RoutingArea, List<Reach>> reaches = new LinkedHashMap<>();
    List<Announcement> others = new ArrayList<>();
    peers.forEach(
        (port, found) -> {
          List<Reach> listed = reaches.computeIfAbsent(port.area, unused -> new ArrayList<>());
          interfaces.markIgpNeighbour(port.ifIndex);
          boolean isShared = found.stream().map(IgpPeer::origin).distinct().count() > 1;
          if (isShared && port.lan != null && !interfaces.isTunnel(port.ifIndex)) {
            Origin lan = new Origin(own.igp(), port.lan, true);
            listed.add(reach(lan, port, 0));
            others.add(pseudonode(lan, port, found));
          } else {
            found.forEach(peer -> listed.add(reach(peer.origin, port, peer.address)));
            if (isShared && port.ifIndex != 0) {
              interfaces.markMultipoint(port.ifIndex);
            }
          }
          for (IgpPeer peer : found) {
            others.add(
                entry(peer.origin, port.area, Standing.UNREADABLE, peer.identity, List.of()));
          }
        });
    List<Announcement> all = new ArrayList<>();
    reaches.forEach(
        (area, listed) -> {
          Standing standing = isOverloaded.test(area) ? Standing.OVERLOADED : Standing.CURRENT;
          all.add(entry(own, area, standing, identity, listed));
        });
    others.stream().distinct().forEach(all::add);
    return all;
  }

  private Announcement pseudonode(Origin lan, IgpPort port, List<IgpPeer> found) {
    List<Reach> members = new ArrayList<>();
    members.add(new Reach(own, 0, null, dotted(port.address), 0, 0, false));
    found.forEach(
        peer -> members.add(new Reach(peer.origin, 0, null, dotted(peer.address), 0, 0, false)));
    return entry(lan, port.area, Standing.CURRENT, Identity.UNKNOWN, members);
  }

  private static Reach reach(Origin far, IgpPort port, int farAddress) {
    return new Reach(
        far, port.metric, dotted(port.address), dotted(farAddress), port.ifIndex, 0, false);
  }

  private static Announcement entry(
      Origin origin, RoutingArea area, Standing standing, Identity identity, List<Reach> reaches) {
    return new Announcement(
        origin, area, 0, standing, identity, List.copyOf(reaches), List.of(), false);
  }

  static @Nullable String dotted(int address) {
    return address == 0 ? null : Prefix.ipv4(address).toString();
  }
}
