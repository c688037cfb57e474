package netkrige.collector.discovery;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import netkrige.collector.discovery.NetworkMap.FoundCable;
import netkrige.collector.discovery.NetworkMap.FoundRouter;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.NetworkConfig.Routing;
import netkrige.config.yaml.ConfigDraft;
import netkrige.network.RoutingState;
import org.jspecify.annotations.Nullable;

/**
 * A config file with what the network said written into it. What the user typed wins, but for what
 * routers announce: metrics, areas, IDs and overload bits.
 */
public final class ConfigCompletion {
  private static final long OSPF_MAX_METRIC = 0xFFFF;

  private final NetworkConfig network;
  private final ConfigDraft draft;
  private final int ownLinks;
  private final List<String> notes = new ArrayList<>();
  private final Set<List<String>> usedPorts = new HashSet<>();
  private final Map<Set<String>, Integer> cablesBetween = new HashMap<>();
  private final Set<String> segments = new HashSet<>();
  private final Set<String> usedNames = new HashSet<>();

  private ConfigCompletion(NetworkConfig network, ConfigDraft draft) {
    this.network = network;
    this.draft = draft;
    ownLinks = draft.linkCount();
  }

  /** The text of the completed file. */
  public static String of(ConfigDraft draft, NetworkConfig network, NetworkMap map) {
    return new ConfigCompletion(network, draft).complete(map);
  }

  private String complete(NetworkMap map) {
    RouterCompletion routers = new RouterCompletion(network, draft, notes);
    map.routers().forEach(routers::add);
    map.routers().stream()
        .filter(FoundRouter::isSegment)
        .forEach(each -> segments.add(each.name()));
    for (Cable cable : network.cables()) {
      cablesBetween.merge(cable.routers(), 1, Integer::sum);
      usedNames.add(cable.name());
      cable.ends().stream().forEach(this::claimPort);
    }
    map.links().stream()
        .filter(link -> link.position() < 0)
        .forEach(link -> cablesBetween.merge(link.cable().routers(), 1, Integer::sum));
    for (int position = 0; position < network.cables().size(); position++) {
      int at = position;
      updateLink(
          position,
          map.links().stream().filter(link -> link.position() == at).findFirst().orElse(null));
    }
    map.links().stream().filter(link -> link.position() < 0).forEach(this::addLink);
    notes.addAll(map.notes());
    map.failures().forEach(failure -> notes.add("Not asked: " + failure + "."));
    if (map.hasLeakedRoutes()) {
      draft.setDefault("area_exit", "best");
    }
    if (network.routing() == Routing.STATIC && map.routing() == Routing.OSPF) {
      notes.addAll(
          List.of("To follow failures and metric changes as they happen, add:", "routing: ospf"));
    } else if (network.routing() == Routing.STATIC && map.routing() == Routing.LSDB) {
      notes.add("To follow failures and metric changes, refresh the printouts regularly, and add:");
      notes.addAll(List.of("routing: lsdb", "lsdb: [their files]"));
    }
    return draft.text(notes);
  }

  private void updateLink(int position, @Nullable FoundCable found) {
    Cable cable = network.cables().get(position);
    if (position >= ownLinks) {
      return;
    }
    if (isParallel(cable) && cable.name().isEmpty()) {
      draft.link(position).set("name", newName());
      notes.add(
          cable.forwardName()
              + " has a parallel cable, so it got a name, and its series will change.");
    }
    if (found == null) {
      if (!network.leadsUpstream(cable)) {
        draft.link(position).comment("not seen in the network");
      }
      return;
    }
    Cable now = found.cable();
    long metric = now.from().metric() > 0 ? now.from().metric() : cable.from().metric();
    long reverse = now.to().metric() > 0 ? now.to().metric() : cable.to().metric();
    if (metric != cable.from().metric() || reverse != cable.to().metric()) {
      // Leaving a segment costs nothing.
      if (!segments.contains(cable.from().router())) {
        draft.link(position).set("metric", metric);
      }
      if (!segments.contains(cable.to().router())) {
        draft.link(position).set("reverse_metric", reverse);
      }
    }
    if (found.hasArea() && !now.area().equals(cable.area())) {
      setArea(draft.link(position), found);
    }
    describeEnd(position, "from", cable.from(), now.from(), needsAddresses(cable));
    describeEnd(position, "to", cable.to(), now.to(), needsAddresses(cable));
    commentOnMetrics(position, found);
  }

  private void addLink(FoundCable link) {
    Cable cable = link.cable();
    if (network.cables().stream()
        .skip(ownLinks)
        .anyMatch(other -> other.name().isEmpty() && other.routers().equals(cable.routers()))) {
      notes.add(
          "Left out: a further cable "
              + cable.forwardName()
              + ", since the one in an included file has no name.");
      return;
    }
    int position = draft.linkCount();
    ConfigDraft.Entry entry = draft.link(position);
    entry.set("from", cable.from().router());
    entry.set("to", cable.to().router());
    if (isParallel(cable)) {
      entry.set("name", newName());
    }
    describeEnd(position, "from", null, cable.from(), needsAddresses(cable));
    describeEnd(position, "to", null, cable.to(), needsAddresses(cable));
    if (link.isCapacityGuessed()) {
      entry.comment("guessed: no polled end gives a speed");
    }
    entry.set("capacity", capacity(cable.capacityBps()));
    long metric = cable.from().metric() > 0 ? cable.from().metric() : cable.to().metric();
    if (metric > 0) {
      entry.set("metric", metric);
    }
    if (cable.to().metric() > 0 && cable.to().metric() != metric) {
      entry.set("reverse_metric", cable.to().metric());
    }
    if (link.hasArea() && (link.igp() == Igp.ISIS || !cable.area().isInBackbone())) {
      setArea(entry, link);
    }
    commentOnMetrics(position, link);
  }

  private static void setArea(ConfigDraft.Entry entry, FoundCable link) {
    String text = link.text(link.cable().area());
    entry.remove(link.igp() == Igp.ISIS ? "area" : "level");
    entry.set(link.areaKey(), numberOrText(text));
  }

  /** So that a number is written without quotes. */
  static Object numberOrText(String text) {
    return text.matches("\\d+") ? Long.valueOf(text) : text;
  }

  private void commentOnMetrics(int position, FoundCable link) {
    Cable cable = link.cable();
    boolean isDefault =
        link.position() < 0
            || network.cables().get(position).from().metric()
                == Cable.defaultMetric(network.cables().get(position).capacityBps());
    if (link.igp() == null) {
      if (isDefault) {
        draft
            .link(position)
            .comment(
                "metric unknown: seen by LLDP only, or by CDP, so it follows from the capacity");
      }
      return;
    }
    for (Cable.End end : cable.ends()) {
      if (end.metric() == 0 && !segments.contains(end.router())) {
        draft
            .link(position)
            .comment("metric unknown: nothing shows the one out of " + end.router());
      } else if (end.metric()
          == (link.igp() == Igp.OSPF ? OSPF_MAX_METRIC : RoutingState.UNUSABLE_METRIC)) {
        draft
            .link(position)
            .comment(
                "maximum metric: "
                    + end.router()
                    + (link.igp() == Igp.OSPF
                        ? " uses this link only as a last resort"
                        : " routes nothing over this link"));
      }
    }
  }

  /** The planned end is null for a new link. */
  private void describeEnd(
      int position, String side, Cable.@Nullable End planned, Cable.End end, boolean needsAddress) {
    if ((planned == null || planned.port() == null) && claimPort(end)) {
      draft.link(position).set(side + "_interface", Objects.requireNonNull(end.port()));
    }
    boolean hasAddress = planned != null && planned.address() != null;
    if (end.address() != null
        && (needsAddress || hasAddress)
        && (planned == null || !end.address().equals(planned.address()))) {
      draft.link(position).set(side + "_address", end.address());
    }
  }

  /** Its routers alone do not tell a parallel cable, or a port of a LAN, from others. */
  private boolean needsAddresses(Cable cable) {
    return isParallel(cable) || cable.routers().stream().anyMatch(segments::contains);
  }

  private boolean claimPort(Cable.End end) {
    return end.port() != null && usedPorts.add(List.of(end.router(), end.port()));
  }

  private boolean isParallel(Cable cable) {
    return cablesBetween.getOrDefault(cable.routers(), 0) > 1;
  }

  private String newName() {
    return IntStream.iterate(1, n -> n + 1)
        .mapToObj(n -> "cable" + n)
        .filter(usedNames::add)
        .findFirst()
        .orElseThrow();
  }

  /** Exact, and in the largest unit that leaves at least 1. */
  private static String capacity(double bps) {
    int power = Math.min(4, (int) Math.log10(Math.max(1, bps)) / 3);
    return BigDecimal.valueOf(Math.min(1e16, bps))
            .scaleByPowerOfTen(-3 * power)
            .stripTrailingZeros()
            .toPlainString()
        + List.of("bps", "k", "M", "G", "T").get(power);
  }
}
