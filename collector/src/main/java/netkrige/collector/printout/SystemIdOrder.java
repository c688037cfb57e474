package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import netkrige.collector.printout.Lsp.PrintedReach;
import netkrige.config.Prefix;

/**
 * Finds the system IDs of routers that FRR lists by host name. FRR sorts LSPs by system ID, so the
 * IDs that appear as neighbours, sorted, belong to the routers in their order. But a router that
 * nobody lists has no ID among them, and an ID may have no LSP. So the two sequences are aligned as
 * two texts are. A pair scores for each adjacency to the ID that the router lists in return, and
 * for each whose subnet it shares. Only pairs that are in every best alignment are taken.
 */
final class SystemIdOrder {
  /** How many routers without an ID may be offset by as many IDs without a router. */
  private static final int SLACK = 3;

  private static final long MAX_STEPS = 5_000_000;
  private static final int ROUNDS = 6;
  private static final int RETURNED = 2;
  private static final int SHARED_SUBNET = 3;
  private static final int KNOWN = 10_000;

  /** An adjacency that a router, or one of its pseudonodes, has to some ID. */
  private record Mention(int router, int circuit, PrintedReach reach) {}

  private final List<IsisSystem> routers;
  private final List<String> ids;
  private final Map<String, Integer> positions = new HashMap<>();
  private final List<List<Mention>> mentions = new ArrayList<>();

  /** By router, its circuit and the neighbour's circuit: the positions of the listed IDs. */
  private final Map<List<Integer>, NavigableSet<Integer>> listed = new HashMap<>();

  private final Map<Prefix, Set<Integer>> owners = new HashMap<>();
  private final Set<String> knownIds = new HashSet<>();

  private SystemIdOrder(List<IsisSystem> routers) {
    this.routers = routers;
    Set<String> sorted = new TreeSet<>();
    List<Mention> all = new ArrayList<>();
    for (int i = 0; i < routers.size(); i++) {
      IsisSystem router = routers.get(i);
      for (int circuit : router.fragmentsByCircuit.keySet()) {
        for (PrintedReach reach : router.reaches(circuit)) {
          String id = IsisSystem.asSystemId(reach.label);
          if (id != null) {
            sorted.add(id);
            all.add(new Mention(i, circuit, reach));
          }
        }
      }
      for (Prefix network : router.networkMetrics.keySet()) {
        owners.computeIfAbsent(network, unused -> new HashSet<>()).add(i);
      }
      if (router.systemId != null) {
        knownIds.add(router.systemId);
      }
    }
    sorted.addAll(knownIds);
    ids = List.copyOf(sorted);
    for (String id : ids) {
      positions.put(id, mentions.size());
      mentions.add(new ArrayList<>());
    }
    for (Mention each : all) {
      int id = Objects.requireNonNull(positions.get(IsisSystem.asSystemId(each.reach.label)));
      mentions.get(id).add(each);
      listed
          .computeIfAbsent(
              List.of(each.router, each.circuit, each.reach.circuit), unused -> new TreeSet<>())
          .add(id);
    }
  }

  /** Gives the routers their IDs, and returns the IDs that could belong to several of them. */
  static Set<String> assign(List<IsisSystem> routers, List<String> problems) {
    return routers.stream().allMatch(router -> router.systemId != null)
        ? Set.of()
        : new SystemIdOrder(routers).assign(problems);
  }

  private Set<String> assign(List<String> problems) {
    Set<String> doubtful = new HashSet<>(ids);
    doubtful.removeAll(knownIds);
    int surplus = ids.size() - routers.size();
    long work = routers.size() + mentions.stream().mapToLong(List::size).sum();
    if (work * (Math.abs(surplus) + 2 * SLACK + 1) > MAX_STEPS) {
      return doubtful;
    }
    Map<Mention, Set<Integer>> sharers = sharers();
    Alignment alignment = Alignment.open(routers.size(), ids.size(), SLACK);
    for (int round = 0; round < ROUNDS; round++) {
      Alignment last = alignment;
      alignment = last.best((router, id) -> score(router, id, last, sharers));
    }
    doubtful.clear();
    Set<Integer> misfits = misfits(alignment, sharers, problems);
    for (int router = 0; router < routers.size(); router++) {
      if (alignment.isCertain(router) && !misfits.contains(router)) {
        routers.get(router).systemId = ids.get(alignment.first(router));
      } else if (routers.get(router).systemId == null) {
        for (int id = alignment.first(router); id <= alignment.last(router); id++) {
          doubtful.add(ids.get(id));
        }
      }
    }
    return doubtful;
  }

  /**
   * Where some routers have no ID, a dead one may have taken its neighbour's. So a router is in
   * doubt if one of its adjacencies is not returned, and no subnet speaks for its ID.
   */
  private Set<Integer> misfits(
      Alignment alignment, Map<Mention, Set<Integer>> sharers, List<String> problems) {
    Map<Integer, Integer> routerById = new HashMap<>();
    IntStream.range(0, routers.size())
        .filter(alignment::isCertain)
        .forEach(router -> routerById.put(alignment.first(router), router));
    Set<Integer> misfits = new HashSet<>();
    Set<Integer> proven = new HashSet<>();
    for (int id = 0; id < ids.size() && routerById.size() < routers.size(); id++) {
      Integer router = routerById.get(id);
      for (Mention each : mentions.get(id)) {
        if (router != null && !isReturned(each, router, alignment)) {
          misfits.add(each.router);
        }
        if (router != null && sharers.getOrDefault(each, Set.of()).contains(router)) {
          proven.add(router);
        }
      }
    }
    misfits.removeAll(proven);
    if (routerById.size() < routers.size()
        && routerById.values().stream()
            .anyMatch(router -> !proven.contains(router) && routers.get(router).systemId == null)) {
      problems.add(
          "some routers are listed by no other, so their order leaves the system IDs in doubt;"
              + " add the output of 'show isis hostname' to the file");
    }
    return misfits;
  }

  private boolean isReturned(Mention mention, int router, Alignment alignment) {
    NavigableSet<Integer> back =
        listed.get(List.of(router, mention.reach.circuit, mention.circuit));
    Integer next = back == null ? null : back.ceiling(alignment.first(mention.router));
    return next != null && next <= alignment.last(mention.router);
  }

  /** For each adjacency between two routers, who else has a subnet that may be its. */
  private Map<Mention, Set<Integer>> sharers() {
    Map<List<Long>, Set<Integer>> byRouterAndMetric = new HashMap<>();
    Map<Mention, Set<Integer>> sharers = new HashMap<>();
    for (Mention each : mentions.stream().flatMap(List::stream).toList()) {
      if (each.circuit == 0 && each.reach.circuit == 0) {
        sharers.put(
            each,
            byRouterAndMetric.computeIfAbsent(
                List.of((long) each.router, each.reach.metric), unused -> sharers(each)));
      }
    }
    return sharers;
  }

  private Set<Integer> sharers(Mention mention) {
    Set<Integer> found = new HashSet<>();
    for (Prefix subnet : routers.get(mention.router).subnetsOf(mention.reach)) {
      Set<Integer> sharing = owners.getOrDefault(subnet, Set.of());
      if (sharing.size() == 2) {
        found.addAll(sharing);
      }
    }
    return found;
  }

  private int score(int router, int id, Alignment last, Map<Mention, Set<Integer>> sharers) {
    String known = routers.get(router).systemId;
    if (known != null || knownIds.contains(ids.get(id))) {
      return ids.get(id).equals(known) ? KNOWN : 0;
    }
    int score = 0;
    for (Mention each : mentions.get(id)) {
      if (each.router == router && each.circuit == each.reach.circuit) {
        return 0;
      }
      score += isReturned(each, router, last) ? RETURNED : 0;
      score += sharers.getOrDefault(each, Set.of()).contains(router) ? SHARED_SUBNET : 0;
    }
    return score;
  }
}
