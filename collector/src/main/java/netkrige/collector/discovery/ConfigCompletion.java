package netkrige.collector.discovery;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import netkrige.config.yaml.ConfigDraft;
import org.jspecify.annotations.Nullable;

/**
 * A config file with what the network said written into it. What the user typed wins, but for
 * metrics.
 */
public final class ConfigCompletion {
  private static final int MAX_SUGGESTED_PREFIXES = 20;

  private final NetworkConfig network;
  private final ConfigDraft draft;
  private final int ownLinks;
  private final List<String> notes = new ArrayList<>();
  private final Set<List<String>> usedPorts = new HashSet<>();
  private final Map<Set<String>, Integer> cablesBetween = new HashMap<>();
  private final Set<String> usedNames = new HashSet<>();

  private ConfigCompletion(NetworkConfig network, ConfigDraft draft) {
    this.network = network;
    this.draft = draft;
    ownLinks = draft.linkCount();
  }

  /** The text of the completed file. */
  public static String of(Path file, NetworkConfig network, NetworkMap map) {
    return new ConfigCompletion(network, new ConfigDraft(file)).complete(map);
  }

  private String complete(NetworkMap map) {
    map.routers().forEach(this::addRouter);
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
    if (network.routing() != NetworkConfig.Routing.OSPF
        && map.links().stream().anyMatch(NetworkMap.FoundCable::hasMetrics)) {
      notes.add("To follow failures and metric changes as they happen, add:");
      notes.add("routing: ospf");
    }
    return draft.text(notes);
  }

  private void addRouter(NetworkMap.FoundRouter node) {
    Router known =
        network.routers().stream()
            .filter(router -> router.name().equals(node.name()))
            .findFirst()
            .orElse(null);
    boolean hasNewId =
        node.routerId() != null
            && (known == null || !node.routerId().equals(known.addressing().routerId()));
    if (known != null && !draft.hasRouter(node.name())) {
      if (hasNewId) {
        notes.add(
            "%s is in an included file; give it router_id: %s there."
                .formatted(node.name(), node.routerId()));
      }
      return;
    }
    ConfigDraft.Entry entry = draft.router(node.name());
    SnmpAgent agent = node.newAgent();
    if (agent != null) {
      entry.set(
          "address",
          agent.address().port() == SnmpAgent.DEFAULT_PORT
              ? agent.address().host()
              : agent.address());
      entry.set("credentials", agent.credentialsName());
    }
    if (hasNewId && isFree(node)) {
      entry.set("router_id", Objects.requireNonNull(node.routerId()));
    }
    if (!node.otherPorts().isEmpty()
        && (known == null || (known.edge().isEmpty() && !known.transit()))) {
      entry.comment(
          "edge: " + ConfigDraft.list(node.otherPorts()) + " # suggested: up, and on no link");
    }
    if (!node.networks().isEmpty() && (known == null || known.addressing().prefixes().isEmpty())) {
      entry.comment(
          "prefixes: "
              + ConfigDraft.list(node.networks().stream().limit(MAX_SUGGESTED_PREFIXES).toList())
              + " # suggested: its OSPF stub networks");
    }
  }

  private boolean isFree(NetworkMap.FoundRouter node) {
    Optional<Router> holder =
        network.routers().stream()
            .filter(router -> Objects.equals(node.routerId(), router.addressing().routerId()))
            .findFirst();
    if (holder.isPresent()) {
      notes.add(
          "%s has the router_id %s, which the config gives to %s."
              .formatted(node.name(), node.routerId(), holder.get().name()));
    }
    return holder.isEmpty();
  }

  private void updateLink(int position, NetworkMap.@Nullable FoundCable found) {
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
      draft.link(position).comment("not seen in the network");
      return;
    }
    Cable now = found.cable();
    if (found.hasMetrics()
        && (now.from().metric() != cable.from().metric()
            || now.to().metric() != cable.to().metric())) {
      draft.link(position).set("metric", now.from().metric());
      draft.link(position).set("reverse_metric", now.to().metric());
    }
    describeEnd(position, "from", cable.from().port() == null, now.from(), isParallel(cable));
    describeEnd(position, "to", cable.to().port() == null, now.to(), isParallel(cable));
  }

  private void addLink(NetworkMap.FoundCable link) {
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
    describeEnd(position, "from", true, cable.from(), isParallel(cable));
    describeEnd(position, "to", true, cable.to(), isParallel(cable));
    if (link.isCapacityGuessed()) {
      entry.comment("guessed: no polled end gives a speed");
    }
    entry.set("capacity", capacity(cable.capacityBps()));
    if (!link.hasMetrics()) {
      entry.comment("seen by LLDP only, so the metric follows from the capacity");
      return;
    }
    entry.set("metric", cable.from().metric());
    if (cable.to().metric() != cable.from().metric()) {
      entry.set("reverse_metric", cable.to().metric());
    }
  }

  private void describeEnd(
      int position, String side, boolean lacksPort, Cable.End end, boolean isParallel) {
    if (lacksPort && claimPort(end)) {
      draft.link(position).set(side + "_interface", Objects.requireNonNull(end.port()));
    }
    if (isParallel && end.address() != null) {
      draft.link(position).set(side + "_address", end.address());
    }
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
