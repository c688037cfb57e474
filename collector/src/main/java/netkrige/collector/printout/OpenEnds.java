package netkrige.collector.printout;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.config.text.Spelling;

/** Tells a cut from the entries themselves, where nothing shows that a listing got to its end. */
final class OpenEnds {
  private OpenEnds() {}

  /**
   * Marks the listing if it lacks something that other entries lead to.
   *
   * @param others the entries of the same area from the whole file
   */
  static void check(Listing listing, Collection<Announcement> others) {
    // OSPF's routers and networks are listed by two commands.
    Set<Boolean> kinds = new HashSet<>();
    for (Origin origin : listing.entries.keySet()) {
      kinds.add(origin.isSegment());
      if (origin.igp() == Igp.ISIS) {
        kinds.add(!origin.isSegment());
      }
    }
    Map<Origin, Set<Origin>> lists = new LinkedHashMap<>();
    others.stream()
        .filter(each -> !kinds.contains(each.origin().isSegment()))
        .forEach(each -> lists.put(each.origin(), neighbours(each)));
    listing.entries.forEach((origin, each) -> lists.put(origin, neighbours(each)));
    Origin last = listing.openEntry;
    Announcement entry = listing.entries.get(last);
    if (last != null
        && entry != null
        && listing.endsAmongNeighbours
        && entry.standing() != Standing.WITHDRAWN) {
      if (lists.size() == 1 && entry.reaches().isEmpty()) {
        listing.cutAtEnd("it ends in its first entry, before any neighbour");
      }
      lists.forEach(
          (origin, listed) -> {
            if (listed.contains(last) && !lists.getOrDefault(last, Set.of()).contains(origin)) {
              listing.cutAtEnd(
                  "it ends in the entry of %s, before that lists %s"
                      .formatted(Spelling.quote(last.id()), Spelling.quote(origin.id())));
            }
          });
      for (Announcement other : listing.entries.values()) {
        // A router may have two ports on a LAN, which lists it once.
        if (!last.isSegment()
            && !other.origin().isSegment()
            && count(other, last) > count(entry, other.origin())) {
          listing.cutAtEnd(
              "it ends in the entry of %s, before that lists all of its links to %s"
                  .formatted(Spelling.quote(last.id()), Spelling.quote(other.origin().id())));
        }
      }
    }
    for (Origin origin : largestPart(lists)) {
      for (Origin neighbour : lists.getOrDefault(origin, Set.of())) {
        if (kinds.contains(neighbour.isSegment()) && !lists.containsKey(neighbour)) {
          listing.cutAtEnd(
              "it ends without an entry for %s, which %s lists"
                  .formatted(Spelling.quote(neighbour.id()), Spelling.quote(origin.id())));
          return;
        }
      }
    }
  }

  private static long count(Announcement entry, Origin neighbour) {
    return entry.reaches().stream().filter(reach -> reach.neighbour().equals(neighbour)).count();
  }

  private static Set<Origin> neighbours(Announcement entry) {
    Set<Origin> neighbours = new LinkedHashSet<>();
    entry.reaches().forEach(reach -> neighbours.add(reach.neighbour()));
    return neighbours;
  }

  /** Routers that are cut off leave old entries behind, which may list what has expired. */
  private static Set<Origin> largestPart(Map<Origin, Set<Origin>> lists) {
    Map<Origin, List<Origin>> joined = new HashMap<>();
    lists.forEach(
        (origin, listed) -> {
          for (Origin far : listed) {
            if (lists.getOrDefault(far, Set.of(origin)).contains(origin)) {
              joined.computeIfAbsent(origin, unused -> new ArrayList<>()).add(far);
              joined.computeIfAbsent(far, unused -> new ArrayList<>()).add(origin);
            }
          }
        });
    Set<Origin> seen = new HashSet<>();
    Set<Origin> largest = Set.of();
    for (Origin start : lists.keySet()) {
      Set<Origin> part = new LinkedHashSet<>();
      Deque<Origin> open = new ArrayDeque<>(List.of(start));
      while (!open.isEmpty()) {
        Origin next = open.remove();
        if (seen.add(next)) {
          if (lists.containsKey(next)) {
            part.add(next);
          }
          open.addAll(joined.getOrDefault(next, List.of()));
        }
      }
      largest = part.size() > largest.size() ? part : largest;
    }
    return largest;
  }
}
