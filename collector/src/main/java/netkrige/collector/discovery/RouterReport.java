package netkrige.collector.discovery;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.OspfDatabase;
import netkrige.collector.linkstate.OspfReader;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.config.SnmpAgent;
import org.jspecify.annotations.Nullable;

/**
 * All that one router told us.
 *
 * @param routerId null if it shows no OSPF
 * @param problems what could not be read
 */
record RouterReport(
    SnmpAgent agent,
    String systemName,
    @Nullable Integer routerId,
    boolean runsIsis,
    Interfaces interfaces,
    NeighbourTables tables,
    OspfDatabase ospf,
    List<String> problems) {
  private static final Oid SYS_NAME = Oid.of("1.3.6.1.2.1.1.5");
  private static final Oid OSPF_ROUTER_ID = Oid.of("1.3.6.1.2.1.14.1.1");
  private static final Oid ISIS_SYS_ID = Oid.of("1.3.6.1.2.1.138.1.1.1.3");

  /** Fails only if the router does not even show its interfaces. For the client's thread. */
  static CompletableFuture<RouterReport> read(Client client, SnmpAgent agent) {
    Session session = new Session(client, agent, Duration.ofSeconds(10));
    List<String> problems = new ArrayList<>();
    CompletableFuture<String> name = scalar(session, SYS_NAME, Reply::text, "");
    CompletableFuture<Integer> id =
        name.thenCompose(done -> scalar(session, OSPF_ROUTER_ID, value -> (int) value.number(), 0));
    CompletableFuture<String> isis =
        id.thenCompose(
            done ->
                scalar(session, ISIS_SYS_ID, value -> HexFormat.of().formatHex(value.bytes()), ""));
    CompletableFuture<Interfaces> interfaces = isis.thenCompose(done -> Interfaces.read(session));
    CompletableFuture<NeighbourTables> tables =
        interfaces.thenCompose(
            found ->
                NeighbourTables.read(
                    session, found, id.join(), IsisNeighbours.systemId(isis.join()), problems));
    return tables
        .thenCompose(
            done -> orNone(new OspfReader(session).read().thenApply(List::of), "OSPF", problems))
        .thenApply(
            ospf ->
                new RouterReport(
                    agent,
                    name.join(),
                    id.join() == 0 ? null : id.join(),
                    !isis.join().isEmpty(),
                    interfaces.join(),
                    tables.join(),
                    ospf.stream().findFirst().orElse(OspfDatabase.EMPTY),
                    problems));
  }

  private static <T> CompletableFuture<T> scalar(
      Session session, Oid oid, Function<Reply, T> reader, T absent) {
    return session
        .ask(Request.get(1).add(oid, 0))
        .thenApply(
            reply ->
                !reply.isError() && reply.next() && reply.exists() ? reader.apply(reply) : absent);
  }

  static <T> CompletableFuture<List<T>> orNone(
      CompletableFuture<List<T>> table, String what, List<String> problems) {
    return table.exceptionally(
        failure -> {
          problems.add(what + " could not be read: " + SnmpException.of(failure).getMessage());
          return List.of();
        });
  }

  /** By LLDP and CDP. */
  List<Neighbour> neighbours() {
    return tables.neighbours();
  }

  /**
   * What its neighbour tables say in OSPF and IS-IS, for where there is no database: its own
   * announcements, with its system ID, and the metric 0 where that is unknown; those of its LANs;
   * and an unreadable one for each neighbour, which only says who that is.
   */
  List<Announcement> adjacencies() {
    return tables.adjacencies();
  }

  /** Whether its SNMP view has none of OSPF-MIB, ISIS-MIB, LLDP-MIB and CDP's neighbours. */
  boolean showsNoTables() {
    return routerId == null && !runsIsis && !tables.isShown();
  }

  RouterReport with(List<Neighbour> neighbours) {
    NeighbourTables other =
        new NeighbourTables(tables.chassis(), neighbours, adjacencies(), tables.isShown());
    return new RouterReport(
        agent, systemName, routerId, runsIsis, interfaces, other, ospf, problems);
  }

  /** The neighbours on an interface, or on the ports under it. */
  List<Neighbour> neighboursAt(long index) {
    Set<Long> ports = interfaces.withLower(index);
    return neighbours().stream()
        .filter(each -> index != 0 && ports.contains(each.localIndex()))
        .toList();
  }
}
