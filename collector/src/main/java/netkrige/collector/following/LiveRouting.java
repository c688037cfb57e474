package netkrige.collector.following;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.collector.discovery.PolledPorts;
import netkrige.collector.following.DatabaseSource.DatabaseView;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.LinkStateDatabase;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.collector.linkstate.PlannedCircuit;
import netkrige.collector.linkstate.RouterMatching;
import netkrige.collector.snmp.protocol.Client;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.text.Spelling;
import netkrige.network.RoutingState;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Reads the database that a config names, and brings its links up to date. Not thread-safe. */
public final class LiveRouting {
  /**
   * What one read gave.
   *
   * @param summary which database it was
   * @param faults why a part of the network could not be followed that should be
   */
  record RoutingReport(String summary, List<String> faults, List<String> remarks) {}

  final DatabaseSource source;
  final LinkMemory memory;
  private final NetworkConfig network;
  private final @Nullable Client client;
  private final PolledPorts ports = new PolledPorts();
  private List<Announcement> applied = List.of();
  private Set<String> doubtfulRouters = Set.of();
  private String summary = "";
  private List<String> remarks = List.of();

  /** Without a client, no router is asked. */
  private LiveRouting(
      NetworkConfig network, DatabaseSource source, @Nullable Client client, LinkMemory memory) {
    this.network = network;
    this.source = source;
    this.client = client;
    this.memory = memory;
  }

  LiveRouting(NetworkConfig network, Client client, Clock clock, LinkMemory memory) {
    this(
        network,
        network.routing() == NetworkConfig.Routing.OSPF
            ? new OspfSource(network, client)
            : new PrintoutSource(network.lsdb(), clock),
        client,
        memory);
  }

  /**
   * The routing now; the config's if that is static. Logs what could not be followed.
   *
   * @throws IOException with the cause, if the database cannot be read or trusted
   */
  public static RoutingState readOnce(NetworkConfig network, Clock clock) throws IOException {
    LinkMemory memory = new LinkMemory(network);
    if (network.routing() != NetworkConfig.Routing.STATIC) {
      try (Client client = new Client(clock)) {
        new LiveRouting(network, client, clock, memory)
            .warningsOfRead()
            .forEach(line -> LoggerFactory.getLogger(LiveRouting.class).warn("{}", line));
      }
    }
    return memory.state();
  }

  /** What is amiss with the files of {@code routing: lsdb}, with no use of the network. */
  public static List<String> checkFiles(NetworkConfig network, Clock clock) {
    if (network.routing() != NetworkConfig.Routing.LSDB) {
      return List.of();
    }
    try {
      DatabaseSource files = new PrintoutSource(network.lsdb(), clock);
      return new LiveRouting(network, files, null, new LinkMemory(network)).warningsOfRead();
    } catch (IOException e) {
      return List.of("the routing cannot be followed: " + e.getMessage());
    }
  }

  private List<String> warningsOfRead() throws IOException {
    try {
      RoutingReport report = read();
      return Stream.concat(report.faults().stream(), report.remarks().stream()).toList();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  /** Throws with the cause if nothing could be followed, and then nothing has changed. */
  RoutingReport read() throws IOException, InterruptedException {
    DatabaseView view = source.read();
    if (!view.announcements().equals(applied)) {
      apply(view);
    }
    if (client != null && ports.read(client, network, doubtfulRouters)) {
      apply(view);
    }
    return new RoutingReport(
        summary + " " + view.place(),
        view.faults(),
        Stream.concat(view.remarks().stream(), remarks.stream()).distinct().limit(20).toList());
  }

  private void apply(DatabaseView view) throws IOException {
    List<LinkStateGraph> graphs = LinkStateGraph.of(view.announcements());
    LinkStateGraph graph = graphs.get(0);
    LinkStateDatabase database = graph.database();
    Map<String, String> names = RouterMatching.names(database, RouterMatching.configured(network));
    if (names.isEmpty()) {
      throw new IOException(
          "the database %s has none of the config's routers; netkrige discover fills in their IDs"
              .formatted(view.place()));
    }
    LinkUpdate update = new LinkUpdate(network, graph, names, view.borderRouters(), ports, memory);
    String protocol = database.igp() == Igp.OSPF ? "OSPF" : "IS-IS";
    applied = view.announcements();
    doubtfulRouters = update.doubtfulRouters();
    summary =
        protocol
            + " "
            + Spelling.list(database.areas().stream().map(database::describe).sorted().toList());
    remarks = new ArrayList<>(update.remarks());
    if (graphs.size() > 1) {
      remarks.add("the files have both OSPF and IS-IS; only " + protocol + " is followed");
    }
    remarkOn(
        strangers(graph, names),
        protocol + " has routers that the config lacks, such as %s; see netkrige discover --diff");
    remarkOn(absentAreas(database), "links stay as they were in what the database lacks: %s");
    if (network.routing() == NetworkConfig.Routing.LSDB) {
      remarkOn(
          unidentified(database),
          "links stay as configured at routers that have no ID and that the database does not name: %s");
    }
  }

  private void remarkOn(Stream<String> subjects, String sentence) {
    List<String> all = subjects.distinct().toList();
    if (!all.isEmpty()) {
      remarks.add(sentence.formatted(Spelling.list(all)));
    }
  }

  private static Stream<String> strangers(LinkStateGraph graph, Map<String, String> names) {
    LinkStateDatabase database = graph.database();
    return graph.circuits().stream()
        .flatMap(circuit -> circuit.ends().stream())
        .filter(end -> !names.containsKey(end.router()))
        .map(end -> database.describe(new Origin(database.igp(), end.router(), false)));
  }

  private Stream<String> absentAreas(LinkStateDatabase database) {
    return PlannedCircuit.of(network).stream()
        .flatMap(circuit -> circuit.ends().stream())
        .filter(end -> network.hasAreas())
        .map(end -> end.outward().area())
        .filter(area -> area.parts().stream().noneMatch(database.areas()::contains))
        .map(database::describe);
  }

  private Stream<String> unidentified(LinkStateDatabase database) {
    return network.routers().stream()
        .filter(router -> router.kind().isOwnRouter())
        .filter(router -> database.igp().idOf(router) == null)
        .map(Router::name)
        .filter(name -> !memory.hasSeen(name));
  }
}
