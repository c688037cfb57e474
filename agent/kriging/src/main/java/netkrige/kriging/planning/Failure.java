package netkrige.kriging.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.network.NodeKind;
import netkrige.network.Topology;

/**
 * Something that fails as one.
 *
 * @param kind cable, router, segment, upstream or risk
 * @param node the one that fails; -1 if only cables do
 */
public record Failure(String kind, String name, int node, List<Integer> links) {
  private static final String CABLE = "cable";

  /** It is named by its first direction. */
  public static Failure ofCable(Topology topology, int cable) {
    String name = topology.links().get(topology.forwardLinkOf(cable)).name();
    return new Failure(CABLE, name, -1, topology.linksOf(cable).boxed().toList());
  }

  public static Failure ofNode(Topology topology, int node) {
    NodeKind kind = topology.kindOf(node);
    return new Failure(
        (kind.isOwnRouter() ? NodeKind.ROUTER : kind).label(),
        topology.nodes().get(node).name(),
        node,
        topology.rowsAt(node).filter(topology::isLink).boxed().toList());
  }

  public static Failure ofRisk(Topology topology, String name, IntStream cables) {
    return new Failure("risk", name, -1, cables.flatMap(topology::linksOf).boxed().toList());
  }

  /** Each cable, then each risk, then each router, segment and upstream. */
  public static List<Failure> singles(Topology topology, Map<String, List<Integer>> cablesByRisk) {
    List<Failure> failures = new ArrayList<>();
    IntStream.range(0, topology.cableCount()).forEach(i -> failures.add(ofCable(topology, i)));
    cablesByRisk.forEach(
        (name, cables) -> failures.add(ofRisk(topology, name, cables.stream().mapToInt(i -> i))));
    IntStream.range(0, topology.nodes().size()).forEach(i -> failures.add(ofNode(topology, i)));
    return failures;
  }

  public boolean isCable() {
    return kind.equals(CABLE);
  }

  public boolean isRouter() {
    return kind.equals(NodeKind.ROUTER.label());
  }

  public IntStream downLinks() {
    return links.stream().mapToInt(Integer::intValue);
  }

  /** Whether a flow starts or ends at the router that fails, so that no path could save it. */
  boolean ends(Topology topology, int flow) {
    return isRouter() && (topology.sourceOf(flow) == node || topology.destinationOf(flow) == node);
  }
}
