package netkrige.collector.discovery;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import netkrige.collector.discovery.NetworkMap.FoundRouter;
import netkrige.collector.discovery.NetworkMap.IgpFacts;
import netkrige.collector.linkstate.RouterMatching;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import netkrige.config.yaml.ConfigDraft;
import netkrige.network.NodeKind;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/** Writes the routers and segments that were found into a config. */
final class RouterCompletion {
  private static final int MAX_SUGGESTED_PREFIXES = 20;

  private final ConfigDraft draft;
  private final List<String> notes;
  private final Map<String, Router> configured = new HashMap<>();

  /** By a key and its value, the router that has that ID. */
  private final Map<String, String> holders = new HashMap<>();

  RouterCompletion(NetworkConfig network, ConfigDraft draft, List<String> notes) {
    this.draft = draft;
    this.notes = notes;
    for (Router router : network.routers()) {
      configured.put(router.name(), router);
      if (router.addressing().routerId() != null) {
        holders.put("router_id " + router.addressing().routerId(), router.name());
      }
      if (router.addressing().systemId() != null) {
        holders.put("system_id " + router.addressing().systemId(), router.name());
      }
    }
  }

  void add(FoundRouter node) {
    Router known = configured.get(node.name());
    if (known != null && known.kind() == NodeKind.SEGMENT) {
      return;
    }
    Map<String, Object> changes = changes(node, known);
    if (known != null && !draft.hasRouter(node.name())) {
      changes.forEach(
          (key, value) ->
              notes.add(
                  "%s is in an included file; give it %s: %s there."
                      .formatted(node.name(), key, value)));
      return;
    }
    ConfigDraft.Entry entry = draft.router(node.name());
    changes.forEach(entry::set);
    if (!node.otherPorts().isEmpty()
        && (known == null || (known.edge().isEmpty() && !known.transit()))) {
      entry.comment(
          "edge: " + ConfigDraft.list(node.otherPorts()) + " # suggested: up, and on no link");
    }
    List<?> networks = node.igp().networks().stream().limit(MAX_SUGGESTED_PREFIXES).toList();
    if (!networks.isEmpty() && (known == null || known.addressing().prefixes().isEmpty())) {
      entry.comment(
          "prefixes: " + ConfigDraft.list(networks) + " # suggested: it alone announces them");
    }
  }

  private Map<String, Object> changes(FoundRouter node, @Nullable Router known) {
    Map<String, Object> changes = new LinkedHashMap<>();
    if (node.isSegment()) {
      changes.put("segment", true);
    }
    SnmpAgent agent = node.newAgent();
    if (agent != null) {
      boolean hasUsualPort = agent.address().port() == SnmpAgent.DEFAULT_PORT;
      changes.put("address", hasUsualPort ? agent.address().host() : agent.address());
      changes.put("credentials", agent.credentialsName());
    }
    IgpFacts igp = node.igp();
    claim(node.name(), "router_id", igp.routerId(), changes);
    // One printout may show the system ID and the next only the host name.
    String systemId = known == null ? null : known.addressing().systemId();
    if (systemId == null
        || (RouterMatching.isSystemId(systemId) && RouterMatching.isSystemId(igp.systemId()))) {
      claim(node.name(), "system_id", igp.systemId(), changes);
    }
    Boolean isOverloaded = igp.isOverloaded();
    if (isOverloaded != null && isOverloaded != (known != null && known.isOverloaded())) {
      changes.put("overload", isOverloaded);
    }
    RoutingArea home = igp.homeArea();
    RoutingArea stated = known == null ? null : known.addressing().area();
    if (home != null && !home.equals(Objects.requireNonNullElse(stated, RoutingArea.BACKBONE))) {
      changes.put("area", ConfigCompletion.numberOrText(home.ospfText()));
    }
    return changes;
  }

  private void claim(String router, String key, @Nullable String id, Map<String, Object> changes) {
    if (id == null) {
      return;
    }
    String holder = holders.putIfAbsent(key + " " + id, router);
    if (holder == null) {
      changes.put(key, id);
    } else if (!holder.equals(router)) {
      notes.add(
          "%s has the %s %s, which the config gives to %s.".formatted(router, key, id, holder));
    }
  }
}
