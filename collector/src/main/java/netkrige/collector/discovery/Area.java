package netkrige.collector.discovery;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import netkrige.collector.discovery.Advertisement.RouterLink;
import netkrige.config.Cable;
import netkrige.config.Prefix;
import org.jspecify.annotations.Nullable;

/** One OSPF area as a router's database has it. A link counts only if both of its ends list it. */
final class Area {
  /** Bounds the work of pairing the ends of parallel cables. */
  private static final int MAX_PARALLEL = 64;

  /** A row of the database. */
  record LsaKey(int type, int id, int origin) {}

  /** One end of a link. */
  record LinkEnd(int routerId, int data, int metric) {
    /** Without an address of its own, an interface is known by its ifIndex. */
    boolean isUnnumbered() {
      return data >>> 24 == 0;
    }

    Cable.End named(String router, @Nullable String port) {
      return new Cable.End(router, port, metric, Double.NaN, dotted(data));
    }
  }

  record Adjacency(LinkEnd first, LinkEnd second) {}

  final int id;
  final Map<Integer, Advertisement.OfRouter> routers = new TreeMap<>(Integer::compareUnsigned);
  final List<Adjacency> adjacencies = new ArrayList<>();

  /** The routers of each segment that has more than two, by its designated address. */
  final Map<Integer, Set<Integer>> sharedSegments = new TreeMap<>();

  /** The routers whose own advertisement could not be read. */
  final Set<Integer> unreadable = new HashSet<>();

  /** A sentence for each advertisement that was skipped. */
  final List<String> problems = new ArrayList<>();

  Area(int id, Map<LsaKey, Advertisement> database) {
    this.id = id;
    Map<Integer, Set<Integer>> attached = new HashMap<>();
    database.forEach(
        (key, advertisement) -> {
          if (advertisement instanceof Advertisement.OfRouter router) {
            routers.put(router.routerId(), router);
          } else if (advertisement instanceof Advertisement.OfNetwork network) {
            attached
                .computeIfAbsent(key.id(), unused -> new HashSet<>())
                .addAll(network.routerIds());
          } else if (advertisement instanceof Advertisement.Unreadable bad) {
            boolean isRouter = key.type() == Advertisement.ROUTER_TYPE;
            if (isRouter) {
              unreadable.add(key.id());
            }
            problems.add(
                "the advertisement of %s %s in area %s: %s"
                    .formatted(
                        isRouter ? "router" : "network",
                        dotted(key.id()),
                        dotted(id),
                        bad.reason()));
          }
        });
    joinPointToPoint();
    joinSegments(attached);
  }

  static String dotted(int address) {
    return Prefix.ipv4(address).toString();
  }

  private List<Map.Entry<RouterLink, LinkEnd>> ends(int type) {
    List<Map.Entry<RouterLink, LinkEnd>> ends = new ArrayList<>();
    for (Advertisement.OfRouter router : routers.values()) {
      router.links().stream()
          .filter(link -> link.type() == type)
          .forEach(
              link ->
                  ends.add(
                      Map.entry(link, new LinkEnd(router.routerId(), link.data(), link.metric()))));
    }
    return ends;
  }

  private void joinPointToPoint() {
    Map<List<Integer>, List<LinkEnd>> towards = new LinkedHashMap<>();
    for (Map.Entry<RouterLink, LinkEnd> end : ends(RouterLink.POINT_TO_POINT)) {
      List<Integer> pair = List.of(end.getValue().routerId(), end.getKey().id());
      towards.computeIfAbsent(pair, unused -> new ArrayList<>()).add(end.getValue());
    }
    towards.forEach(
        (pair, near) -> {
          if (Integer.compareUnsigned(pair.get(0), pair.get(1)) < 0) {
            pairUp(near, towards.getOrDefault(List.of(pair.get(1), pair.get(0)), List.of()));
          }
        });
  }

  /** The two ends of a cable share a subnet, or, if they have none, most likely a metric. */
  private void pairUp(List<LinkEnd> near, List<LinkEnd> far) {
    Set<LinkEnd> taken = new HashSet<>();
    near.stream()
        .limit(MAX_PARALLEL)
        .flatMap(
            first -> far.stream().limit(MAX_PARALLEL).map(second -> new Adjacency(first, second)))
        .sorted(Comparator.comparingLong(Area::unlikeness))
        .forEachOrdered(
            pair -> {
              if (!taken.contains(pair.first()) && !taken.contains(pair.second())) {
                taken.addAll(List.of(pair.first(), pair.second()));
                adjacencies.add(pair);
              }
            });
  }

  private static long unlikeness(Adjacency pair) {
    LinkEnd first = pair.first();
    LinkEnd second = pair.second();
    if (first.isUnnumbered() != second.isUnnumbered()) {
      return Long.MAX_VALUE;
    }
    return first.isUnnumbered()
        ? Math.abs(first.metric() - second.metric())
        : Integer.SIZE - Integer.numberOfLeadingZeros(first.data() ^ second.data());
  }

  private void joinSegments(Map<Integer, Set<Integer>> attached) {
    Map<Integer, Map<Integer, LinkEnd>> segments = new TreeMap<>();
    for (Map.Entry<RouterLink, LinkEnd> end : ends(RouterLink.TRANSIT)) {
      // A dead router's advertisement lingers for an hour, but the segment's drops it.
      Set<Integer> listed = attached.get(end.getKey().id());
      if (listed == null || listed.contains(end.getValue().routerId())) {
        segments
            .computeIfAbsent(end.getKey().id(), unused -> new LinkedHashMap<>())
            .put(end.getValue().routerId(), end.getValue());
      }
    }
    segments.forEach(
        (address, members) -> {
          Set<Integer> all = attached.getOrDefault(address, members.keySet());
          if (all.size() > 2) {
            sharedSegments.put(address, all);
          } else if (members.size() == 2) {
            List<LinkEnd> ends = List.copyOf(members.values());
            adjacencies.add(new Adjacency(ends.get(0), ends.get(1)));
          }
        });
  }

  /** The routers that can be reached from one; the others' advertisements are leftovers. */
  Set<Integer> reachableFrom(int routerId) {
    Map<Integer, List<Collection<Integer>>> groups = new HashMap<>();
    List<Collection<Integer>> joined = new ArrayList<>(sharedSegments.values());
    adjacencies.forEach(
        each -> joined.add(List.of(each.first().routerId(), each.second().routerId())));
    for (Collection<Integer> group : joined) {
      group.forEach(
          member -> groups.computeIfAbsent(member, unused -> new ArrayList<>()).add(group));
    }
    Set<Integer> reached = new HashSet<>(Set.of(routerId));
    Set<Collection<Integer>> crossed = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Deque<Integer> queue = new ArrayDeque<>(reached); !queue.isEmpty(); ) {
      for (Collection<Integer> group : groups.getOrDefault(queue.remove(), List.of())) {
        if (crossed.add(group)) {
          group.stream().filter(reached::add).forEach(queue::add);
        }
      }
    }
    return reached;
  }

  /** For each router, the stub networks that it alone has, less those too small for customers. */
  Map<Integer, List<Prefix>> ownNetworks() {
    Map<Prefix, Set<Integer>> owners = new LinkedHashMap<>();
    for (Map.Entry<RouterLink, LinkEnd> end : ends(RouterLink.STUB)) {
      Prefix network =
          Prefix.ipv4(end.getKey().id()).shortened(Integer.bitCount(end.getKey().data()));
      owners.computeIfAbsent(network, unused -> new HashSet<>()).add(end.getValue().routerId());
    }
    Map<Integer, List<Prefix>> networks = new HashMap<>();
    owners.forEach(
        (network, ids) -> {
          if (ids.size() == 1 && network.length() < 30) {
            networks
                .computeIfAbsent(ids.iterator().next(), unused -> new ArrayList<>())
                .add(network);
          }
        });
    return networks;
  }
}
