package netkrige.network;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A network as the model sees it.
 *
 * <p>Every vector of loads has one <em>row</em> per directed link, cable by cable, then one per
 * router for what enters at its edge, then one per router for what leaves there.
 *
 * @param pinnedPaths router positions from source to destination, for pairs that ignore metrics
 */
public record Topology(
    List<Node> nodes, List<Link> links, List<List<Integer>> pinnedPaths, AreaExit areaExit) {
  /**
   * A router, a LAN or a provider.
   *
   * @param isOverloaded whether the config gives it the overload bit
   * @param homeArea where its own networks are, if the config says so
   */
  public record Node(
      String name, NodeKind kind, boolean isOverloaded, @Nullable RoutingArea homeArea) {
    public Node(String name, NodeKind kind) {
      this(name, kind, false, null);
    }

    /** Whether it carries traffic, but originates and ends none. */
    public boolean transit() {
      return !kind.hasTraffic();
    }
  }

  /** A directed link between two router positions. Its typical rate is NaN if unknown. */
  public record Link(
      String name,
      int from,
      int to,
      double capacityBps,
      long metric,
      double typicalBps,
      RoutingArea area) {
    public Link(String name, int from, int to, double capacityBps, long metric, double typicalBps) {
      this(name, from, to, capacityBps, metric, typicalBps, RoutingArea.BACKBONE);
    }
  }

  public Topology(List<Node> nodes, List<Link> links, List<List<Integer>> pinnedPaths) {
    this(nodes, links, pinnedPaths, AreaExit.BEST);
  }

  public NodeKind kindOf(int node) {
    return nodes.get(node).kind;
  }

  public IntStream nodesOf(NodeKind kind) {
    return IntStream.range(0, nodes.size()).filter(node -> kindOf(node) == kind);
  }

  /** Whether a link has an upstream at one end, and so is outside the IGP. */
  public boolean isExternal(int link) {
    return kindOf(links.get(link).from) == NodeKind.UPSTREAM
        || kindOf(links.get(link).to) == NodeKind.UPSTREAM;
  }

  /** By link, its area in words; null for an external link, and if all are in the backbone. */
  public @Nullable String[] areaNames() {
    boolean isIsis = links.stream().anyMatch(link -> link.area.isInLevel1());
    boolean isFlat = links.stream().allMatch(link -> link.area.equals(RoutingArea.BACKBONE));
    @Nullable String[] names = new String[links.size()];
    IntStream.range(0, names.length)
        .filter(link -> !isFlat && !isExternal(link))
        .forEach(link -> names[link] = links.get(link).area.describe(isIsis));
    return names;
  }

  /** Upstreams send each other nothing through our network. */
  public boolean exchangesTraffic(int source, int destination) {
    return kindOf(source).hasTraffic()
        && kindOf(destination).hasTraffic()
        && (kindOf(source) != NodeKind.UPSTREAM || kindOf(destination) != NodeKind.UPSTREAM);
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
    return isLink(row) ? links.get(row).from : (row - links.size()) % nodes.size();
  }

  public int linkCount() {
    return links.size();
  }

  public int cableCount() {
    return links.size() / 2;
  }

  /** Whether a row is a link, and not an edge total. */
  public boolean isLink(int row) {
    return row < links.size();
  }

  public int cableOf(int link) {
    return link / 2;
  }

  /** The other direction of the same cable. */
  public int reverseOf(int link) {
    return link ^ 1;
  }

  /** The direction in which the config names a cable. */
  public int forwardLinkOf(int cable) {
    return 2 * cable;
  }

  /** Both directions of a cable, the forward one first. */
  public IntStream linksOf(int cable) {
    return IntStream.of(2 * cable, 2 * cable + 1);
  }

  public IntStream linksLeaving(int node) {
    return IntStream.range(0, links.size()).filter(link -> links.get(link).from == node);
  }

  /** The links and edge totals that start or end at a router. */
  public IntStream rowsAt(int node) {
    return IntStream.range(0, rowCount())
        .filter(row -> nodeOf(row) == node || (isLink(row) && links.get(row).to == node));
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

  public Map<String, Integer> rowsByName() {
    return positions(rowNames());
  }

  public Map<String, Integer> nodesByName() {
    return positions(nodes.stream().map(Node::name).toList());
  }

  /** The position of the router with this name; -1 if there is none. */
  public int node(String name) {
    return nodes.stream().map(Node::name).toList().indexOf(name);
  }

  private static Map<String, Integer> positions(List<String> names) {
    Map<String, Integer> positions = new HashMap<>();
    names.forEach(name -> positions.put(name, positions.size()));
    return positions;
  }

  /** Infinite for an edge total. */
  public double capacityBps(int row) {
    return isLink(row) ? links.get(row).capacityBps() : Double.POSITIVE_INFINITY;
  }

  /** By row, where an edge total has that of its router's links. */
  public double[] rowCapacitiesBps() {
    double[] bps = new double[rowCount()];
    for (int row = 0; row < links.size(); row++) {
      Link link = links.get(row);
      bps[row] = link.capacityBps;
      bps[ingressRow(link.from)] += link.capacityBps;
      bps[egressRow(link.to)] += link.capacityBps;
    }
    return bps;
  }

  /** Flows are all ordered pairs of routers. A router's flow to itself stays at its edge. */
  public int flowCount() {
    return nodes.size() * nodes.size();
  }

  public int flow(int source, int destination) {
    return destination * nodes.size() + source;
  }

  public String flowName(int flow) {
    return nodes.get(sourceOf(flow)).name + " to " + nodes.get(destinationOf(flow)).name;
  }

  public int sourceOf(int flow) {
    return flow % nodes.size();
  }

  public int destinationOf(int flow) {
    return flow / nodes.size();
  }
}
