package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import netkrige.config.Cable;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;

/** Finds the cables that no IGP shows, from the routers' LLDP and CDP neighbours. */
final class LldpCables {
  /** One router's port or bundle, with the one device that it leads to. */
  private record NearEnd(
      String router, Interfaces interfaces, long index, String farRouter, List<Neighbour> heard) {}

  private final RouterNames names;
  private final Map<String, RouterReport> reports;
  private final Set<String> inArea;
  private final Set<String> notes;

  LldpCables(
      RouterNames names, Map<String, RouterReport> reports, Set<String> inArea, Set<String> notes) {
    this.names = names;
    this.reports = reports;
    this.inArea = inArea;
    this.notes = notes;
  }

  /** Adds the cables on ports that have none yet. Bundles count once. */
  void addTo(List<Cable> cables) {
    List<NearEnd> ends = new ArrayList<>();
    reports.forEach((router, report) -> ends.addAll(ends(router, report, cables)));
    Map<List<String>, List<NearEnd>> byRouters =
        ends.stream().collect(Collectors.groupingBy(end -> List.of(end.router, end.farRouter)));
    Set<NearEnd> done = new HashSet<>();
    for (NearEnd near : ends) {
      if (!done.add(near)) {
        continue;
      }
      List<NearEnd> own =
          Objects.requireNonNull(byRouters.get(List.of(near.router, near.farRouter)));
      List<NearEnd> back = byRouters.getOrDefault(List.of(near.farRouter, near.router), List.of());
      NearEnd far = partner(near, own, back);
      if (far != null && done.add(far)) {
        double nearBps = near.interfaces.speedBps(near.index);
        double farBps = far.interfaces.speedBps(far.index);
        double bps = nearBps > 0 && farBps > 0 ? Math.min(nearBps, farBps) : nearBps + farBps;
        cables.add(new Cable(measured(near), measured(far), "", bps));
      } else if (speaksForBoth(near, own, back)) {
        Cable.End told = end(near.farRouter, farPort(near, cables));
        cables.add(new Cable(measured(near), told, "", near.interfaces.speedBps(near.index)));
      }
    }
  }

  private List<NearEnd> ends(String router, RouterReport report, List<Cable> cables) {
    Interfaces interfaces = report.interfaces();
    // A port with no known interface goes by LLDP's number, negated.
    Map<Long, List<Neighbour>> byPort = new TreeMap<>();
    for (Neighbour each : report.neighbours().stream().filter(Neighbour::forwards).toList()) {
      long index = interfaces.bundleOf(each.localIndex());
      byPort
          .computeIfAbsent(index == 0 ? -each.local().number() : index, key -> new ArrayList<>())
          .add(each);
    }
    long hosts = report.neighbours().stream().filter(each -> !each.forwards()).count();
    if (hosts > 0) {
      notes.add("Left out: the hosts and phones on " + router + " (" + hosts + ").");
    }
    Set<Long> used = new HashSet<>();
    Cable.portsAt(router, cables)
        .forEach(port -> used.addAll(interfaces.withLower(interfaces.find(port))));
    used.remove(0L);
    List<NearEnd> ends = new ArrayList<>();
    byPort.keySet().removeAll(used);
    byPort.forEach(
        (index, heard) -> {
          String reason = reasonToSkip(router, interfaces, index, heard);
          if (reason == null) {
            ends.add(new NearEnd(router, interfaces, index, names.of(heard.get(0).name()), heard));
            interfaces.markLinked(index);
          } else if (!interfaces.hasIgpNeighbour(index)) {
            String port = interfaces.name(index);
            notes.add(
                "Left out: %s%s of %s, since %s."
                    .formatted(
                        who(heard),
                        port == null ? "" : " on " + Spelling.quote(port),
                        router,
                        reason));
          }
        });
    return ends;
  }

  private static String who(List<Neighbour> heard) {
    return heard.stream()
        .map(each -> Spelling.quote(each.name()))
        .distinct()
        .limit(5)
        .collect(Collectors.joining(", "));
  }

  private @Nullable String reasonToSkip(
      String router, Interfaces interfaces, long index, List<Neighbour> heard) {
    if (index == 0) {
      return "LLDP does not say on which interface";
    }
    if (inArea.contains(router)) {
      return "the routing protocol shows no link there";
    }
    if (interfaces.isManagement(index)) {
      return "that is a management port";
    }
    if (heard.stream().map(Neighbour::name).distinct().count() > 1) {
      return "they share one port or bundle";
    }
    return router.equals(names.known(heard.get(0).name())) ? "that is itself" : null;
  }

  /** The other end of the same cable: the one that either names, or else the only one left. */
  private static @Nullable NearEnd partner(NearEnd near, List<NearEnd> own, List<NearEnd> back) {
    List<NearEnd> named = back.stream().filter(far -> face(near, far)).toList();
    if (!named.isEmpty()) {
      return named.get(0);
    }
    List<NearEnd> left = unnamed(back, own);
    boolean isOnlyPair = left.size() == 1 && unnamed(own, back).size() == 1;
    return isOnlyPair
            && toldIndex(near, left.get(0).interfaces) == 0
            && toldIndex(left.get(0), near.interfaces) == 0
        ? left.get(0)
        : null;
  }

  private static List<NearEnd> unnamed(List<NearEnd> ends, List<NearEnd> others) {
    return ends.stream().filter(end -> others.stream().noneMatch(far -> face(end, far))).toList();
  }

  private static boolean face(NearEnd one, NearEnd other) {
    return namesPortOf(one, other) || namesPortOf(other, one);
  }

  private static boolean namesPortOf(NearEnd near, NearEnd far) {
    String id = near.heard.get(0).portId();
    return toldIndex(near, far.interfaces) == far.index
        || (!id.isEmpty() && far.heard.stream().anyMatch(each -> each.local().id().equals(id)));
  }

  /** The far router's port or bundle, by the name or MAC address that it told; else 0. */
  private static long toldIndex(NearEnd near, Interfaces far) {
    Neighbour heard = near.heard.get(0);
    long named = far.find(heard.port());
    return far.bundleOf(named == 0 ? far.withMac(heard.portId()) : named);
  }

  /** Ends that cannot be paired would count each cable twice, so only one router's are taken. */
  private boolean speaksForBoth(NearEnd near, List<NearEnd> own, List<NearEnd> back) {
    List<NearEnd> left = unnamed(back, own);
    if (left.isEmpty() || toldIndex(near, left.get(0).interfaces) != 0) {
      return true;
    }
    int surplus = unnamed(own, back).size() - left.size();
    if (surplus > 0 || (surplus == 0 && near.router.compareTo(near.farRouter) < 0)) {
      return true;
    }
    notes.add(
        "LLDP does not say which ports of %s and %s face each other, so only those of %s measure."
            .formatted(near.router, near.farRouter, near.farRouter));
    return false;
  }

  private Cable.End measured(NearEnd end) {
    if (end.index < 0) {
      notes.add(
          "%s does not say which interface its LLDP port %d is, so that end of the link to %s is not measured."
              .formatted(end.router, -end.index, end.farRouter));
    }
    return end(end.router, measuring(end.router, end.interfaces, end.index));
  }

  private @Nullable String measuring(String router, Interfaces interfaces, long index) {
    String port = interfaces.name(index);
    String reason = interfaces.whyUnmeasured(index);
    if (port != null && reason != null) {
      notes.add(
          "%s of %s does not measure its link, since %s."
              .formatted(Spelling.quote(port), router, reason));
    }
    return reason == null ? port : null;
  }

  /** A polled router's own name for it; else LLDP's, unless that is just a member of a bundle. */
  private @Nullable String farPort(NearEnd near, List<Cable> cables) {
    RouterReport far = reports.get(near.farRouter);
    String port = near.heard.get(0).port();
    if (far != null) {
      long index = toldIndex(near, far.interfaces());
      far.interfaces().markLinked(index);
      port = measuring(near.farRouter, far.interfaces(), index);
    } else if (port.isEmpty() || near.heard.size() > 1) {
      port = null;
    }
    return Cable.portsAt(near.farRouter, cables).contains(port) ? null : port;
  }

  private static Cable.End end(String router, @Nullable String port) {
    return new Cable.End(router, port, 0, Double.NaN, null);
  }
}
