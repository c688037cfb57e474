package netkrige.kriging.routing;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A network as the model sees it.
 *
 * <p>Every vector of loads has one <em>row</em> per directed link (cable k is rows 2k and 2k + 1),
 * then one per router for what enters at its edge, then one per router for what leaves there.
 *
 * @param pinnedPaths router positions from source to destination, for pairs that ignore metrics
 */
public record Topology(List<Node> nodes, List<Link> links, List<List<Integer>> pinnedPaths) {
  /** A router. One in transit carries traffic, but originates and ends none. */
  public record Node(String name, boolean transit) {}

  /** A directed link between two router positions. Its typical rate is NaN if unknown. */
  public record Link(
      String name, int from, int to, double capacityBps, long metric, double typicalBps) {}

  Topology withMetrics(List<Long> metrics) {
    List<Link> changed = new ArrayList<>();
    for (Link link : links) {
      long metric = metrics.get(changed.size());
      changed.add(
          new Link(link.name, link.from, link.to, link.capacityBps, metric, link.typicalBps));
    }
    return new Topology(nodes, changed, pinnedPaths);
  }

  /** For each router, the lowest position among the routers that cables join it to. */
  public int[] islands() {
    int[] island = IntStream.range(0, nodes.size()).toArray();
    for (boolean hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (Link link : links) {
        hasChanged |= island[link.from] < island[link.to];
        island[link.to] = Math.min(island[link.from], island[link.to]);
      }
    }
    return island;
  }

  /** The router where a link starts, or that an edge total belongs to. */
  public int nodeOf(int row) {
    return row < links.size() ? links.get(row).from : (row - links.size()) % nodes.size();
  }

  public int rowCount() {
    return links.size() + 2 * nodes.size();
  }

  public int ingressRow(int node) {
    return links.size() + node;
  }

  public int egressRow(int node) {
    return links.size() + nodes.size() + node;
  }

  public List<String> rowNames() {
    return Stream.of(
            links.stream().map(Link::name),
            nodes.stream().map(node -> "edge->" + node.name()),
            nodes.stream().map(node -> node.name() + "->edge"))
        .flatMap(names -> names)
        .toList();
  }

  /** Infinite for an edge total. */
  public double capacityBps(int row) {
    return row < links.size() ? links.get(row).capacityBps() : Double.POSITIVE_INFINITY;
  }

  /** Flows are all ordered pairs of routers. A router's flow to itself stays at its edge. */
  public int flowCount() {
    return nodes.size() * nodes.size();
  }

  public int flow(int source, int destination) {
    return destination * nodes.size() + source;
  }

  public int sourceOf(int flow) {
    return flow % nodes.size();
  }

  public int destinationOf(int flow) {
    return flow / nodes.size();
  }
}
