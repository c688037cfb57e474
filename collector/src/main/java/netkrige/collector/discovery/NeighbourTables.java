package netkrige.collector.discovery;

import static netkrige.collector.discovery.RouterReport.orNone;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.snmp.protocol.Session;
import org.jspecify.annotations.Nullable;

/**
 * Whom a router sees by LLDP, CDP, OSPF and IS-IS.
 *
 * @param chassis its own chassis ID in LLDP, in hex; empty if it gives none
 * @param isShown whether it shows LLDP-MIB, or any neighbour
 */
record NeighbourTables(
    String chassis, List<Neighbour> neighbours, List<Announcement> adjacencies, boolean isShown) {

  /** Never fails: a table that cannot be read is added to the problems. */
  static CompletableFuture<NeighbourTables> read(
      Session session,
      Interfaces interfaces,
      int routerId,
      @Nullable String systemId,
      List<String> problems) {
    CompletableFuture<List<LldpTable>> lldp =
        orNone(LldpTable.read(session, interfaces).thenApply(List::of), "LLDP", problems);
    CompletableFuture<List<Neighbour>> cdp =
        lldp.thenCompose(done -> orNone(CdpTable.read(session, interfaces), "CDP", problems));
    CompletableFuture<List<Announcement>> ospf =
        cdp.thenCompose(
            done ->
                orNone(
                    OspfNeighbours.read(session, routerId, interfaces),
                    "OSPF's neighbours",
                    problems));
    return ospf.thenCompose(
            done -> orNone(IsisNeighbours.read(session, systemId, interfaces), "IS-IS", problems))
        .thenApply(
            isis -> {
              LldpTable table = lldp.join().stream().findFirst().orElse(null);
              List<Neighbour> heard = table == null ? List.of() : table.neighbours();
              return new NeighbourTables(
                  table == null ? "" : table.chassis(),
                  CdpTable.merged(heard, cdp.join(), interfaces),
                  Stream.concat(ospf.join().stream(), isis.stream()).toList(),
                  (table != null && table.isShown()) || !cdp.join().isEmpty());
            });
  }
}
