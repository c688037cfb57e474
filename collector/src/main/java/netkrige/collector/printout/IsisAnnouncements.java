package netkrige.collector.printout;

import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Identity;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.collector.printout.IsisPrintout.LspListing;
import netkrige.collector.printout.Lsp.PrintedReach;
import netkrige.config.Prefix;
import netkrige.config.text.Spelling;

/** Turns the LSPs of one IS-IS instance into announcements, with one name for each router. */
final class IsisAnnouncements {
  private final Map<LspListing, List<IsisSystem>> systems = new LinkedHashMap<>();
  private final Map<LspListing, Set<String>> doubtfulIds = new HashMap<>();
  private final Set<String> sharedNames = new HashSet<>();
  private final Set<String> level2Names = new HashSet<>();
  private final Map<Prefix, Set<String>> level1Owners = new HashMap<>();

  /**
   * Fills in the listings' entries. The host names are by system ID, as far as the log has them.
   */
  static void fill(List<LspListing> listings, Map<String, String> hostnames) {
    Map<String, List<String>> idsByName =
        hostnames.keySet().stream().collect(groupingBy(hostnames::get));
    listings.stream()
        .collect(groupingBy(each -> each.listing.instance))
        .values()
        .forEach(instance -> new IsisAnnouncements(instance, idsByName).fill());
  }

  private IsisAnnouncements(List<LspListing> listings, Map<String, List<String>> idsByName) {
    Map<String, IsisSystem> first = new HashMap<>();
    for (LspListing listing : listings) {
      List<IsisSystem> found = IsisSystem.of(listing.lsps);
      systems.put(listing, found);
      Set<String> names = new HashSet<>();
      found.stream()
          .map(IsisSystem::name)
          .filter(name -> !names.add(name))
          .forEach(sharedNames::add);
      for (IsisSystem system : found) {
        List<String> ids = idsByName.getOrDefault(system.name(), List.of());
        if (system.systemId == null && ids.size() == 1 && !sharedNames.contains(system.name())) {
          system.systemId = ids.get(0);
        }
      }
      doubtfulIds.put(
          listing,
          listing.isFrr ? SystemIdOrder.assign(found, listing.listing.problems) : Set.of());
      for (IsisSystem system : found) {
        if (!listing.listing.area.isInLevel1() && !system.reaches(0).isEmpty()) {
          level2Names.add(system.name());
        }
        if (differ(first.computeIfAbsent(system.name(), unused -> system), system)) {
          sharedNames.add(system.name());
        }
      }
    }
    systems.forEach(
        (listing, found) -> {
          for (IsisSystem system :
              listing.listing.area.isInLevel1() ? found : List.<IsisSystem>of()) {
            for (Prefix network : system.networkMetrics.keySet()) {
              level1Owners.computeIfAbsent(network, unused -> new HashSet<>()).add(system.name());
            }
          }
        });
  }

  private static boolean differ(IsisSystem first, IsisSystem second) {
    if (first.systemId != null && second.systemId != null) {
      return !first.systemId.equals(second.systemId);
    }
    return first.routerId != null
        && second.routerId != null
        && !first.routerId.equals(second.routerId);
  }

  private void fill() {
    systems.forEach(
        (printed, found) -> {
          Map<IsisSystem, String> ids = ids(found, printed.listing);
          NeighbourLabels labels = new NeighbourLabels(found);
          Lsp last = printed.lsps.get(printed.lsps.size() - 1);
          for (IsisSystem system : found) {
            Lsp first = system.firstFragment();
            if (first != null && first.hasIpv6 && !first.hasIpv4) {
              printed.listing.ipv6Only.add(origin(Objects.requireNonNull(ids.get(system)), 0));
            }
            system.fragmentsByCircuit.forEach(
                (circuit, fragments) -> {
                  Announcement entry = announcement(printed, system, circuit, labels, ids);
                  printed.listing.entries.put(entry.origin(), entry);
                  if (fragments.contains(last) && !printed.isLastLspEnded) {
                    printed.listing.openEntry = entry.origin();
                  }
                });
          }
          if (printed.listing.area.isInLevel1()) {
            noteAttachedBits(found, printed.listing);
          }
        });
  }

  /** The routing takes each router with a level-2 link as a way out of its area. */
  private void noteAttachedBits(List<IsisSystem> area, Listing listing) {
    boolean isAnyAttached = false;
    List<String> unattached = new ArrayList<>();
    for (IsisSystem system : area) {
      Lsp first = system.firstFragment();
      if (first != null && first.isAttached) {
        isAnyAttached = true;
      } else if (first != null && !first.isOverloaded && level2Names.contains(system.name())) {
        unattached.add(Spelling.quote(system.name()));
      }
    }
    if (isAnyAttached && !unattached.isEmpty()) {
      listing.problems.add(
          "the attached bit is set by some routers of a level-1 area but not by "
              + Spelling.list(unattached)
              + "; the routing takes every router with a level-2 link as an exit, so paths out of"
              + " the area may be wrong");
    }
  }

  /** The host name, which all vendors print, unless two routers have the same. */
  private Map<IsisSystem, String> ids(List<IsisSystem> found, Listing listing) {
    Map<IsisSystem, String> ids = new HashMap<>();
    Set<String> taken = new HashSet<>();
    for (IsisSystem system : found) {
      String id = NeighbourLabels.normal(system.name());
      if (sharedNames.contains(system.name())) {
        listing.problems.add("several routers are called " + Spelling.quote(system.name()));
        String mark =
            Stream.concat(Stream.of(system.routerId), system.addresses.stream())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("1");
        id = system.systemId == null ? id + "-" + mark.replace('.', '-') : system.systemId;
      }
      String free = taken.add(id) ? id : id + "-" + ids.size();
      ids.put(system, free);
    }
    return ids;
  }

  private Announcement announcement(
      LspListing printed,
      IsisSystem system,
      int circuit,
      NeighbourLabels labels,
      Map<IsisSystem, String> ids) {
    List<Lsp> fragments = Objects.requireNonNull(system.fragmentsByCircuit.get(circuit));
    // Without fragment 0 the others do not count, and only its overload bit does (ISO 10589).
    Lsp zero = fragments.stream().filter(lsp -> lsp.fragment == 0).findFirst().orElse(null);
    boolean isReadable = fragments.stream().noneMatch(lsp -> lsp.isDamaged);
    Set<String> doubtful = doubtfulIds.getOrDefault(printed, Set.of());
    List<Reach> reaches = new ArrayList<>();
    for (Map.Entry<PrintedReach, List<IsisSystem>> end :
        labels.farEnds(system, circuit).entrySet()) {
      PrintedReach reach = end.getKey();
      String label = NeighbourLabels.normal(reach.label);
      List<IsisSystem> far = end.getValue();
      if (isReadable && (far.size() > 1 || (far.isEmpty() && doubtful.contains(label)))) {
        isReadable = false;
        printed.listing.problems.add(
            "it cannot be told which router %s means by %s; %s"
                .formatted(
                    Spelling.quote(system.name()),
                    Spelling.quote(label),
                    far.isEmpty()
                        ? "add the output of 'show isis hostname' to the file"
                        : "print the database on a router that shows whole names or system IDs"));
      }
      reaches.add(
          new Reach(
              origin(
                  far.isEmpty() ? label : Objects.requireNonNull(ids.get(far.get(0))),
                  reach.circuit),
              circuit == 0 ? Math.max(1, reach.metric) : 0,
              reach.address,
              reach.farAddress,
              0,
              reach.bandwidthBps,
              false));
    }
    boolean isRouter = circuit == 0;
    boolean isLevel1 = printed.listing.area.isInLevel1();
    Announcement entry =
        new Announcement(
            origin(Objects.requireNonNull(ids.get(system)), circuit),
            printed.listing.area,
            zero == null ? 0 : zero.sequence,
            isRouter && zero != null && zero.isOverloaded ? Standing.OVERLOADED : Standing.CURRENT,
            isRouter ? identity(system) : Identity.UNKNOWN,
            List.copyOf(reaches),
            isRouter ? ownNetworks(system) : List.of(),
            isRouter && isLevel1 && fragments.stream().anyMatch(lsp -> lsp.hasLeakedRoutes));
    if (zero == null || zero.isPurged) {
      return Listing.emptied(entry, Standing.WITHDRAWN);
    }
    return isReadable ? entry : Listing.emptied(entry, Standing.UNREADABLE);
  }

  private static Identity identity(IsisSystem system) {
    String name = system.name();
    return new Identity(
        IsisSystem.asSystemId(name) == null ? name : null,
        system.routerId,
        system.systemId,
        List.copyOf(system.addresses));
  }

  /** In level 2 a router repeats the networks of its level-1 area as if they were its own. */
  private List<Prefix> ownNetworks(IsisSystem system) {
    return system.networkMetrics.keySet().stream()
        .filter(
            network ->
                level1Owners.getOrDefault(network, Set.of(system.name())).contains(system.name()))
        .toList();
  }

  private static Origin origin(String id, int circuit) {
    return new Origin(Igp.ISIS, circuit == 0 ? id : "%s.%02x".formatted(id, circuit), circuit != 0);
  }
}
