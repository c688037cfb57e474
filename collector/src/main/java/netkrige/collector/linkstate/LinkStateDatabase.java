package netkrige.collector.linkstate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement.Identity;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.config.Prefix;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * One protocol's announcements from any number of sources: the newest of each origin in each area,
 * with each origin spelled in one way. Immutable.
 */
public final class LinkStateDatabase {
  private final Igp igp;
  private final Map<RoutingArea, Map<Origin, Announcement>> areas = new LinkedHashMap<>();
  private final Map<Prefix, Set<String>> owners = new HashMap<>();

  /** Skips those of another protocol. Of two that are as new as each other, the first counts. */
  public LinkStateDatabase(Igp igp, List<Announcement> announcements) {
    this.igp = igp;
    List<Announcement> own =
        announcements.stream().filter(each -> each.origin().igp() == igp).toList();
    UnaryOperator<Origin> spelling = bySystemId(own);
    for (Announcement each : own) {
      Announcement spelled = respelled(each, spelling);
      areas
          .computeIfAbsent(each.area(), unused -> new LinkedHashMap<>())
          .merge(spelled.origin(), spelled, (held, next) -> replaces(next, held) ? next : held);
    }
    for (Announcement each : all().filter(entry -> !entry.origin().isSegment()).toList()) {
      for (Prefix network : each.networks()) {
        owners.computeIfAbsent(network, unused -> new HashSet<>()).add(each.origin().id());
      }
    }
  }

  /** One source may name a router by its host name, and another by its system ID. */
  private static UnaryOperator<Origin> bySystemId(List<Announcement> announcements) {
    Map<String, String> ids = new HashMap<>();
    for (Announcement each : announcements) {
      String hostname = each.identity().hostname();
      String systemId = each.identity().systemId();
      if (hostname != null && systemId != null && !each.origin().isSegment()) {
        // A name that two routers have stands for neither.
        ids.merge(hostname, systemId, (first, next) -> first.equals(next) ? first : hostname);
      }
    }
    return origin -> {
      int circuit = origin.isSegment() ? origin.id().lastIndexOf('.') : origin.id().length();
      String id = circuit < 0 ? null : ids.get(origin.id().substring(0, circuit));
      return id == null
          ? origin
          : new Origin(origin.igp(), id + origin.id().substring(circuit), origin.isSegment());
    };
  }

  /** The same announcement, with other IDs for its origin and its neighbours. */
  public static Announcement respelled(Announcement each, UnaryOperator<Origin> spelling) {
    return new Announcement(
        spelling.apply(each.origin()),
        each.area(),
        each.sequence(),
        each.standing(),
        each.identity(),
        each.reaches().stream()
            .map(
                reach ->
                    new Reach(
                        spelling.apply(reach.neighbour()),
                        reach.metric(),
                        reach.address(),
                        reach.farAddress(),
                        reach.ifIndex(),
                        reach.bandwidthBps(),
                        reach.isVirtual()))
            .toList(),
        each.networks(),
        each.hasLeakedRoutes());
  }

  /** RFC 2328, section 13.1. */
  private static boolean replaces(Announcement next, Announcement held) {
    if (next.standing() == Standing.UNREADABLE || held.standing() == Standing.UNREADABLE) {
      return held.standing() == Standing.UNREADABLE;
    }
    boolean isWithdrawn = next.standing() == Standing.WITHDRAWN;
    // When a LAN's address passes to another router, the two count their sequences apart.
    if (next.origin().isSegment()
        && !Objects.equals(next.identity().routerId(), held.identity().routerId())
        && isWithdrawn != (held.standing() == Standing.WITHDRAWN)) {
      return !isWithdrawn;
    }
    return next.sequence() > held.sequence() || (next.sequence() == held.sequence() && isWithdrawn);
  }

  public Igp igp() {
    return igp;
  }

  /** The OSPF areas or IS-IS levels that it has any announcement of. */
  public Set<RoutingArea> areas() {
    return areas.keySet();
  }

  public Collection<Announcement> in(RoutingArea area) {
    return areas.getOrDefault(area, Map.of()).values();
  }

  public Stream<Announcement> all() {
    return areas.values().stream().flatMap(area -> area.values().stream());
  }

  public @Nullable Announcement entry(Origin origin, RoutingArea area) {
    return areas.getOrDefault(area, Map.of()).get(origin);
  }

  /** Null unless there is one that could be read. A withdrawn one counts, and lists nothing. */
  public @Nullable Announcement readable(Origin origin, RoutingArea area) {
    Announcement entry = entry(origin, area);
    return entry == null || entry.standing() == Standing.UNREADABLE ? null : entry;
  }

  /** A router's announcements in all areas. */
  public List<Announcement> of(String router) {
    Origin origin = new Origin(igp, router, false);
    return areas.values().stream().flatMap(area -> Stream.ofNullable(area.get(origin))).toList();
  }

  /** The IDs of the routers that announce a network as their own. */
  public Set<String> ownersOf(Prefix network) {
    return owners.getOrDefault(network, Set.of());
  }

  /** By ID, what is known of each router that announces or is listed. */
  public Map<String, Identity> routers() {
    Map<String, Identity> routers = new LinkedHashMap<>();
    all()
        .flatMap(
            each ->
                Stream.concat(
                    Stream.of(each.origin()), each.reaches().stream().map(Reach::neighbour)))
        .filter(origin -> !origin.isSegment())
        .forEach(origin -> routers.computeIfAbsent(origin.id(), this::identity));
    return routers;
  }

  private Identity identity(String router) {
    String hostname = null;
    String routerId = igp == Igp.OSPF ? router : null;
    String systemId = igp == Igp.ISIS && RouterMatching.isSystemId(router) ? router : null;
    List<String> addresses = new ArrayList<>();
    for (Announcement each : of(router)) {
      hostname = hostname == null ? each.identity().hostname() : hostname;
      routerId = routerId == null ? each.identity().routerId() : routerId;
      systemId = systemId == null ? each.identity().systemId() : systemId;
      addresses.addAll(each.identity().addresses());
      each.reaches().stream()
          .flatMap(reach -> Stream.ofNullable(reach.address()))
          .forEach(addresses::add);
    }
    return new Identity(
        hostname == null && igp == Igp.ISIS && systemId == null ? router : hostname,
        routerId,
        systemId,
        Stream.concat(Stream.ofNullable(routerId), addresses.stream()).distinct().toList());
  }

  /** An area in words. */
  public String describe(RoutingArea area) {
    if (igp == Igp.ISIS) {
      return area.isInLevel1() ? "level 1" : "level 2";
    }
    return "area " + Prefix.ipv4((int) area.id());
  }

  /** A router's host name if it has one; else the origin's ID. */
  public String describe(Origin origin) {
    return origin.isSegment()
        ? "the LAN " + origin.id()
        : Objects.requireNonNullElse(identity(origin.id()).hostname(), origin.id());
  }
}
