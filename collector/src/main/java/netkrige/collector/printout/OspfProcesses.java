package netkrige.collector.printout;

import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.config.text.Spelling;

/**
 * Tells which process's network LSAs go with the router LSAs that were read. It goes by their
 * contents, since a process's name is each router's own choice.
 */
final class OspfProcesses {
  private final Map<Origin, Set<Origin>> listedByRouter = new HashMap<>();

  OspfProcesses(Collection<Announcement> announcements) {
    for (Announcement each : announcements) {
      if (each.origin().igp() == Igp.OSPF && !each.origin().isSegment()) {
        Set<Origin> listed =
            listedByRouter.computeIfAbsent(each.origin(), unused -> new HashSet<>());
        each.reaches().forEach(reach -> listed.add(reach.neighbour()));
      }
    }
  }

  /** Each process by its label, if the listings have only network LSAs; else nothing. */
  static Map<String, Printout> apart(List<Listing> all) {
    Map<String, Printout> processes = new LinkedHashMap<>();
    if (all.stream().allMatch(each -> each.entries.keySet().stream().allMatch(Origin::isSegment))) {
      all.stream()
          .collect(
              groupingBy(each -> each.instance.label(), LinkedHashMap::new, Collectors.toList()))
          .forEach((label, listings) -> processes.put(label, Listings.join("OSPF", listings)));
    }
    return processes;
  }

  /** Whether a router on the LAN lists it too. */
  boolean isListed(Announcement lan) {
    return lan.reaches().stream()
        .anyMatch(
            reach ->
                listedByRouter.getOrDefault(reach.neighbour(), Set.of()).contains(lan.origin()));
  }

  private boolean hasKnownRouters(Announcement lan) {
    return lan.reaches().stream().allMatch(reach -> listedByRouter.containsKey(reach.neighbour()));
  }

  /** The printout with only the processes that fit, if it has no routers of its own. */
  Printout fitted(Printout printout) {
    Map<String, Printout> processes = printout.lansByProcess();
    if (processes.isEmpty() || listedByRouter.isEmpty()) {
      return printout;
    }
    List<String> listed = having(processes, this::isListed);
    List<String> read = listed.isEmpty() ? having(processes, this::hasKnownRouters) : listed;
    List<String> leftOut =
        processes.keySet().stream().filter(each -> !read.contains(each)).toList();
    List<Announcement> announcements = new ArrayList<>();
    List<String> problems = new ArrayList<>();
    for (String label : read) {
      Printout process = Objects.requireNonNull(processes.get(label));
      announcements.addAll(process.announcements());
      problems.addAll(process.problems());
    }
    if (!leftOut.isEmpty()) {
      problems.add(
          "the network LSAs of %s were left out, since they do not go with the router LSAs that were read"
              .formatted(Spelling.list(leftOut)));
    }
    return new Printout(
        announcements, problems.stream().distinct().toList(), printout.cutShort(), Map.of());
  }

  private static List<String> having(Map<String, Printout> processes, Predicate<Announcement> lan) {
    return processes.entrySet().stream()
        .filter(each -> each.getValue().announcements().stream().anyMatch(lan))
        .map(Map.Entry::getKey)
        .toList();
  }
}
