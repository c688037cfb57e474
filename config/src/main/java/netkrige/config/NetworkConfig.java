package netkrige.config;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import netkrige.network.AreaExit;
import netkrige.network.NodeKind;
import netkrige.network.RoutingArea;
import netkrige.network.Topology;
import netkrige.network.TopologyPart;

/** The routers, the cables between them, and the paths that do not follow the metrics. */
public record NetworkConfig(
    List<Router> routers,
    List<Cable> cables,
    List<Route> routes,
    Routing routing,
    LsdbFiles lsdb,
    AreaExit areaExit) {

  public static final NetworkConfig EMPTY =
      new NetworkConfig(
          List.of(), List.of(), List.of(), Routing.STATIC, LsdbFiles.NONE, AreaExit.BEST);

  /** The routers that one direction of a router pair passes, both ends included. */
  public record Route(List<String> path) {}

  /** Where the metrics, and the state of unpolled links, come from. */
  public enum Routing {
    STATIC,
    OSPF,
    LSDB
  }

  /**
   * The files with printouts of the link-state database.
   *
   * @param maxAge how long after its last change a file still counts
   */
  public record LsdbFiles(List<Path> paths, Duration maxAge) {
    public static final LsdbFiles NONE = new LsdbFiles(List.of(), Duration.ofMinutes(15));
  }

  /** Whether any cable has an area or a level other than the default. */
  public boolean hasAreas() {
    return cables.stream().anyMatch(cable -> !cable.area().equals(RoutingArea.BACKBONE));
  }

  /** Whether a cable ends at an upstream, and so lies outside the IGP. */
  public boolean leadsUpstream(Cable cable) {
    return cable.routers().stream().anyMatch(name -> router(name).kind() == NodeKind.UPSTREAM);
  }

  /** The positions of each shared risk's cables, with the risks in the order of the config. */
  public Map<String, List<Integer>> cablesByRisk() {
    Map<String, List<Integer>> byRisk = new LinkedHashMap<>();
    for (int cable = 0; cable < cables.size(); cable++) {
      for (String risk : new LinkedHashSet<>(cables.get(cable).risks())) {
        byRisk.computeIfAbsent(risk, key -> new ArrayList<>()).add(cable);
      }
    }
    return byRisk;
  }

  public List<Router> polledRouters() {
    return routers.stream().filter(Router::isPolled).toList();
  }

  /** The routers that can be asked over SNMP, even if a source has their counters. */
  public List<Router> snmpRouters() {
    return routers.stream().filter(router -> router.agent() != null).toList();
  }

  public List<Router> routersOf(String source) {
    return routers.stream()
        .filter(router -> router.feed() != null && router.feed().source().equals(source))
        .toList();
  }

  /** The cable ends that are read from RRD files. */
  public List<Cable.End> rrdEnds() {
    return cables.stream()
        .flatMap(cable -> cable.ends().stream())
        .filter(end -> end.rrd() != null)
        .toList();
  }

  /** The same network as one shard sees it: the other routers are there, but not polled. */
  public NetworkConfig pollingOnly(Predicate<Router> isPolled) {
    return new NetworkConfig(
        routers.stream().map(each -> isPolled.test(each) ? each : each.withAgent(null)).toList(),
        cables,
        routes,
        routing,
        lsdb,
        areaExit);
  }

  /** For each router, the ports that its cables, its edge and its interfaces name. */
  public Map<String, List<PortPattern>> recordedPorts() {
    Map<String, List<PortPattern>> ports = meteredPorts();
    routers.forEach(router -> requireNonNull(ports.get(router.name())).addAll(router.interfaces()));
    return ports;
  }

  /** For each router, the ports that its cables and its edge name. */
  public Map<String, List<PortPattern>> meteredPorts() {
    Map<String, List<PortPattern>> ports = new HashMap<>();
    for (Cable.End end : cables.stream().flatMap(cable -> cable.ends().stream()).toList()) {
      ports.computeIfAbsent(end.router(), key -> new ArrayList<>()).addAll(end.ports());
    }
    for (Router router : routers) {
      ports.computeIfAbsent(router.name(), unused -> new ArrayList<>()).addAll(router.edge());
    }
    return ports;
  }

  /** The cable ends that are read, however often: from a file, or by an interface's name. */
  public List<Cable.End> readEnds(Cable cable) {
    return cable.ends().stream()
        .filter(end -> end.rrd() != null || (end.port() != null && router(end.router()).isRead()))
        .toList();
  }

  /** The same network by positions: router k is node k, and cable k is the topology's too. */
  public Topology topology() {
    List<Topology.Node> nodes =
        routers.stream()
            .map(
                router ->
                    new Topology.Node(
                        router.name(),
                        router.kind(),
                        router.isOverloaded(),
                        router.addressing().area()))
            .toList();
    Map<String, Integer> positions = new Topology(nodes, List.of(), List.of()).nodesByName();
    Function<String, Integer> node = name -> requireNonNull(positions.get(name));
    List<Topology.Link> links = new ArrayList<>();
    for (Cable cable : cables) {
      links.add(forwardLink(cable, node));
      links.add(forwardLink(cable.reversed(), node));
    }
    return new Topology(
        nodes,
        List.copyOf(links),
        routes.stream().map(route -> route.path().stream().map(node).toList()).toList(),
        areaExit);
  }

  /** The part of the topology that a model takes. */
  public TopologyPart linkedPart() {
    return TopologyPart.linked(topology());
  }

  private static Topology.Link forwardLink(Cable cable, Function<String, Integer> node) {
    return new Topology.Link(
        cable.forwardName(),
        node.apply(cable.from().router()),
        node.apply(cable.to().router()),
        cable.capacityBps(),
        cable.from().metric(),
        cable.from().typicalBps(),
        cable.area());
  }

  /**
   * The rows of the topology that may get a reading in every slot, whether or not their routers
   * answer. How often a source has readings shows only as it is read, so its rows are among them.
   */
  public BitSet measuredRows() {
    return rows(this::mayKeepUp, Router::mayKeepUp);
  }

  /** The rows whose ports are read at all, in every slot or less often. */
  public BitSet readRows() {
    return rows(end -> true, Router::isRead);
  }

  private BitSet rows(Predicate<Cable.End> endCounts, Predicate<Router> edgeCounts) {
    Topology topology = topology();
    BitSet rows = new BitSet();
    for (int cable = 0; cable < cables.size(); cable++) {
      if (readEnds(cables.get(cable)).stream().anyMatch(endCounts)) {
        topology.linksOf(cable).forEach(rows::set);
      }
    }
    for (int node = 0; node < routers.size(); node++) {
      if (edgeCounts.test(routers.get(node)) && !routers.get(node).edge().isEmpty()) {
        rows.set(topology.ingressRow(node));
        rows.set(topology.egressRow(node));
      }
    }
    return rows;
  }

  private boolean mayKeepUp(Cable.End end) {
    return end.rrd() != null ? !end.rrd().isSlow() : router(end.router()).mayKeepUp();
  }

  public Router router(String name) {
    return routers.stream().filter(router -> router.name().equals(name)).findAny().orElseThrow();
  }
}
