package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.collector.discovery.LldpEnds.NearEnd;
import netkrige.config.Cable;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;

/** Finds the cables that no IGP shows, from the routers' LLDP and CDP neighbours. */
final class LldpCables {
  private final RouterNames names;
  private final Map<String, RouterReport> reports;
  private final IgpCoverage igp;
  private final Set<String> notes;

  LldpCables(
      RouterNames names, Map<String, RouterReport> reports, IgpCoverage igp, Set<String> notes) {
    this.names = names;
    this.reports = reports;
    this.igp = igp;
    this.notes = notes;
  }

  /** Adds the cables on ports that have none yet. Bundles count once. */
  void addTo(List<Cable> cables) {
    List<NearEnd> ends = new ArrayList<>();
    reports.forEach(
        (router, report) ->
            ends.addAll(new LldpEnds(router, report, names, igp, notes).besides(cables)));
    Map<List<String>, List<NearEnd>> byRouters =
        ends.stream().collect(Collectors.groupingBy(end -> List.of(end.router(), end.farRouter())));
    Set<NearEnd> done = new HashSet<>();
    // The members of a bundle that only one router shows are no cables of their own.
    for (NearEnd bundle : ends.stream().filter(NearEnd::hasSeveralPorts).toList()) {
      byRouters.getOrDefault(List.of(bundle.farRouter(), bundle.router()), List.of()).stream()
          .filter(far -> isMemberOnly(far.interfaces(), far.index()) && face(bundle, far))
          .forEach(done::add);
    }
    for (NearEnd near : ends) {
      if (!done.add(near)) {
        continue;
      }
      List<NearEnd> own =
          Objects.requireNonNull(byRouters.get(List.of(near.router(), near.farRouter())));
      List<NearEnd> back =
          byRouters.getOrDefault(List.of(near.farRouter(), near.router()), List.of());
      NearEnd far = partner(near, own, back);
      if (far != null && done.add(far)) {
        double nearBps = near.speedBps();
        double farBps = far.speedBps();
        double bps = nearBps > 0 && farBps > 0 ? Math.min(nearBps, farBps) : nearBps + farBps;
        cables.add(new Cable(measured(near, far), measured(far, near), "", bps));
      } else if (speaksForBoth(near, own, back)) {
        Cable.End told = end(near.farRouter(), farPort(near, cables));
        cables.add(new Cable(measured(near), told, "", near.speedBps()));
      }
    }
  }

  /** The other end of the same cable: the one that either names, or else the only one left. */
  private static @Nullable NearEnd partner(NearEnd near, List<NearEnd> own, List<NearEnd> back) {
    List<NearEnd> named = back.stream().filter(far -> face(near, far)).toList();
    if (!named.isEmpty()) {
      return named.get(0);
    }
    List<NearEnd> left = unnamed(back, own);
    boolean isOnlyPair = left.size() == 1 && unnamed(own, back).size() == 1;
    return isOnlyPair && !namesOtherPort(near, left.get(0)) && !namesOtherPort(left.get(0), near)
        ? left.get(0)
        : null;
  }

  /** Of two ends that are not known to face each other. */
  private static boolean namesOtherPort(NearEnd near, NearEnd far) {
    return far.index() > 0 && toldIndex(near, far.interfaces()) != 0;
  }

  private static List<NearEnd> unnamed(List<NearEnd> ends, List<NearEnd> others) {
    return ends.stream().filter(end -> others.stream().noneMatch(far -> face(end, far))).toList();
  }

  private static boolean face(NearEnd one, NearEnd other) {
    return namesPortOf(one, other) || namesPortOf(other, one);
  }

  private static boolean namesPortOf(NearEnd near, NearEnd far) {
    Neighbour heard = near.heard().get(0);
    return near.heard().stream().anyMatch(each -> each.indexIn(far.interfaces()) == far.index())
        || far.heard().stream().anyMatch(heard::namesPortOf);
  }

  private static long toldIndex(NearEnd near, Interfaces far) {
    return near.heard().get(0).indexIn(far);
  }

  /** Ends that cannot be paired would count each cable twice, so only one router's are taken. */
  private boolean speaksForBoth(NearEnd near, List<NearEnd> own, List<NearEnd> back) {
    List<NearEnd> left = unnamed(back, own);
    if (left.stream().allMatch(far -> namesOtherPort(near, far))) {
      return true;
    }
    int surplus =
        Comparator.<List<NearEnd>>comparingInt(List::size)
            .thenComparingLong(ends -> ends.stream().filter(end -> end.index() > 0).count())
            .compare(unnamed(own, back), left);
    if (surplus > 0 || (surplus == 0 && near.router().compareTo(near.farRouter()) < 0)) {
      return true;
    }
    notes.add(
        "LLDP does not say which ports of %s and %s face each other, so only those of %s measure."
            .formatted(near.router(), near.farRouter(), near.farRouter()));
    return false;
  }

  private Cable.End measured(NearEnd end, NearEnd far) {
    long index = end.index() > 0 ? end.index() : toldIndex(far, end.interfaces());
    if (far.hasSeveralPorts() && isMemberOnly(end.interfaces(), index)) {
      return end(end.router(), withoutBundle(far));
    }
    return index == 0
        ? measured(end)
        : end(end.router(), measuring(end.router(), end.interfaces(), index));
  }

  private Cable.End measured(NearEnd end) {
    if (end.index() < 0) {
      String port =
          end.index() == LldpEnds.UNNUMBERED
              ? "neighbours are on"
              : "LLDP port " + -end.index() + " is";
      notes.add(
          "%s does not say which interface its %s, so that end of the link to %s is not measured."
              .formatted(end.router(), port, end.farRouter()));
    }
    return end(end.router(), measuring(end.router(), end.interfaces(), end.index()));
  }

  /** Whether an interface that faces a bundle is a single port. */
  private static boolean isMemberOnly(Interfaces interfaces, long index) {
    return index > 0 && !interfaces.isBundle(interfaces.portOf(index));
  }

  private @Nullable String withoutBundle(NearEnd bundle) {
    notes.add(
        "The end of %s towards %s is not measured, since it shows no bundle there and %s does."
            .formatted(bundle.farRouter(), bundle.router(), bundle.router()));
    return null;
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
    RouterReport far = reports.get(near.farRouter());
    String port = near.heard().get(0).port();
    if (far != null) {
      long index = toldIndex(near, far.interfaces());
      near.heard().forEach(each -> far.interfaces().markLinked(each.indexIn(far.interfaces())));
      port =
          near.hasSeveralPorts() && isMemberOnly(far.interfaces(), index)
              ? withoutBundle(near)
              : measuring(near.farRouter(), far.interfaces(), index);
    } else if (port.isEmpty()
        || near.heard().size() > 1
        || near.interfaces().isBundle(near.index())) {
      port = null;
    }
    return Cable.portsAt(near.farRouter(), cables).contains(port) ? null : port;
  }

  private static Cable.End end(String router, @Nullable String port) {
    return new Cable.End(router, port, 0, Double.NaN, null);
  }
}
