package netkrige.collector.printout;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.collector.printout.Listing.IgpInstance;
import netkrige.config.text.Spelling;

/** Makes one database of all that a log shows of one protocol. */
final class Listings {
  private Listings() {}

  static Printout join(String protocol, List<Listing> all) {
    List<String> problems = new ArrayList<>();
    List<Announcement> announcements = new ArrayList<>();
    String cutShort = null;
    for (List<Listing> ofArea :
        chosen(protocol, all, problems).stream()
            .collect(groupingBy(listing -> listing.area, LinkedHashMap::new, toList()))
            .values()) {
      Map<Origin, Announcement> untested = newest(ofArea);
      ofArea.stream()
          .filter(listing -> !listing.isFinished())
          .forEach(listing -> OpenEnds.check(listing, untested.values()));
      List<Listing> counting = new ArrayList<>();
      for (Listing listing : ofArea) {
        Set<Origin> wanted = wanted(listing, untested);
        counting.removeIf(earlier -> replaces(listing, earlier, wanted));
        counting.add(listing);
      }
      announcements.addAll(newest(counting).values());
      for (Listing listing : counting) {
        problems.addAll(listing.problems);
        cutShort = cutShort == null ? listing.cutShort : cutShort;
      }
    }
    return new Printout(announcements, problems, cutShort, Map.of());
  }

  /**
   * The listings of the largest instance outside any VRF. An instance's name is a router's own
   * choice, so what was printed on other routers counts whatever it is called there.
   */
  private static List<Listing> chosen(String protocol, List<Listing> all, List<String> problems) {
    Comparator<List<Listing>> bySize = Comparator.comparingLong(Listings::routerCount);
    OspfProcesses routers =
        new OspfProcesses(
            best(all, bySize).stream().flatMap(each -> each.entries.values().stream()).toList());
    // Where a router showed only its network LSAs, those count that go with the others' routers.
    Set<Listing> chosen =
        best(
            all,
            bySize.thenComparing(
                listings ->
                    listings.stream()
                        .flatMap(each -> each.entries.values().stream())
                        .anyMatch(routers::isListed)));
    if (chosen.size() < all.size()) {
      problems.add(
          "it has several %s databases; %s was read, and %s left out"
              .formatted(protocol, labels(all, chosen, true), labels(all, chosen, false)));
    }
    return all.stream().filter(chosen::contains).toList();
  }

  private static Set<Listing> best(List<Listing> all, Comparator<List<Listing>> order) {
    boolean hasDefaultVrf = all.stream().anyMatch(listing -> listing.instance.vrf().isEmpty());
    Set<Listing> best = new HashSet<>();
    for (List<Listing> ofRouter : all.stream().collect(groupingBy(each -> each.prompt)).values()) {
      Map<IgpInstance, List<Listing>> instances =
          ofRouter.stream()
              .collect(groupingBy(each -> each.instance, LinkedHashMap::new, toList()));
      instances.values().stream()
          .filter(each -> !hasDefaultVrf || each.get(0).instance.vrf().isEmpty())
          .max(order)
          .ifPresent(best::addAll);
    }
    return best;
  }

  private static String labels(List<Listing> all, Set<Listing> chosen, boolean isChosen) {
    return Spelling.list(
        all.stream()
            .filter(listing -> chosen.contains(listing) == isChosen)
            .map(listing -> listing.instance.label())
            .distinct()
            .toList());
  }

  /** Those with IPv4 adjacencies, as one that cannot be read may have. */
  private static long routerCount(List<Listing> listings) {
    return listings.stream()
        .flatMap(
            listing ->
                listing.entries.values().stream()
                    .filter(each -> !listing.ipv6Only.contains(each.origin())))
        .filter(each -> !each.reaches().isEmpty() || each.standing() == Standing.UNREADABLE)
        .map(Announcement::origin)
        .filter(origin -> !origin.isSegment())
        .distinct()
        .count();
  }

  /**
   * Whether the later is the same database printed again. It is not if it is another level-1 area,
   * or if it leads to entries that only the earlier has, as the printout of a single entry does.
   */
  private static boolean replaces(Listing later, Listing earlier, Set<Origin> wanted) {
    return later.cutShort == null
        && !Collections.disjoint(earlier.entries.keySet(), later.entries.keySet())
        && Collections.disjoint(earlier.entries.keySet(), wanted);
  }

  /** What a listing leads to and lacks. OSPF's routers lead to each other through its networks. */
  private static Set<Origin> wanted(Listing listing, Map<Origin, Announcement> all) {
    Set<Origin> wanted = neighbours(listing.entries.values().stream());
    wanted.removeAll(listing.entries.keySet());
    wanted.addAll(neighbours(wanted.stream().flatMap(each -> Stream.ofNullable(all.get(each)))));
    wanted.removeAll(listing.entries.keySet());
    return wanted;
  }

  private static Set<Origin> neighbours(Stream<Announcement> entries) {
    return entries
        .flatMap(entry -> entry.reaches().stream())
        .map(Reach::neighbour)
        .collect(toCollection(HashSet::new));
  }

  private static Map<Origin, Announcement> newest(List<Listing> listings) {
    Map<Origin, Announcement> entries = new LinkedHashMap<>();
    for (Listing listing : listings) {
      listing.entries.forEach((origin, entry) -> entries.merge(origin, entry, Listings::newer));
    }
    return entries;
  }

  private static Announcement newer(Announcement earlier, Announcement later) {
    // Two routers that have been a LAN's designated one count their sequences apart.
    if (!Objects.equals(earlier.identity().routerId(), later.identity().routerId())
        && later.origin().isSegment()) {
      return later;
    }
    if (later.sequence() != earlier.sequence()) {
      return later.sequence() > earlier.sequence() ? later : earlier;
    }
    // A withdrawal keeps the sequence number.
    return later.standing() == Standing.WITHDRAWN || earlier.standing() == Standing.UNREADABLE
        ? later
        : earlier;
  }
}
