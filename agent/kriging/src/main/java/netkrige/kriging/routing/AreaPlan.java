package netkrige.kriging.routing;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import netkrige.network.RoutingArea;
import netkrige.network.Topology;

/**
 * Which links and routers belong to which OSPF area or IS-IS level, by the areas' IDs. Immutable.
 */
final class AreaPlan {
  static final long BACKBONE = RoutingArea.BACKBONE.id();

  private final Topology topology;
  private final SortedSet<Long> outerAreas = new TreeSet<>();
  private final List<Set<Long>> outerAreasOfNode = new ArrayList<>();
  private final BitSet inBackbone = new BitSet();

  AreaPlan(Topology topology) {
    this.topology = topology;
    topology.nodes().forEach(node -> outerAreasOfNode.add(new TreeSet<>()));
    for (int link = 0; link < topology.linkCount(); link++) {
      Topology.Link ends = topology.links().get(link);
      if (topology.isExternal(link)) {
        continue;
      }
      if (ends.area().isInBackbone()) {
        inBackbone.set(ends.from());
      }
      if (ends.area().id() != BACKBONE) {
        outerAreas.add(ends.area().id());
        outerAreasOfNode.get(ends.from()).add(ends.area().id());
      }
    }
  }

  /** All areas but the backbone. */
  Set<Long> outerAreas() {
    return outerAreas;
  }

  boolean contains(long area, int link) {
    RoutingArea own = topology.links().get(link).area();
    return area == BACKBONE ? own.isInBackbone() : own.id() == area;
  }

  /** Where no link is in the backbone, it is just the loopback of the router that joins areas. */
  boolean passesRoutesOn(int node) {
    return inBackbone.get(node)
        || inBackbone.isEmpty()
        || RoutingArea.BACKBONE.equals(topology.nodes().get(node).homeArea());
  }

  /**
   * The areas outside the backbone that have a node's own networks. An OSPF border router has them
   * in the backbone, unless the config says otherwise. IS-IS announces them in both levels.
   */
  Set<Long> homesOf(int node) {
    Set<Long> homes = new TreeSet<>();
    RoutingArea stated = topology.nodes().get(node).homeArea();
    if (stated != null && (stated.isInBackbone() || has(node, stated.id()))) {
      homes.add(stated.id());
      homes.remove(BACKBONE);
    } else {
      homes.addAll(outerAreasOfNode.get(node));
      homes.removeIf(area -> inBackbone.get(node) && area != RoutingArea.LEVEL_1.id());
    }
    return homes;
  }

  private boolean has(int node, long area) {
    return outerAreasOfNode.get(node).contains(area);
  }
}
