package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.Walk;

/**
 * What LLDP-MIB says is at the far end of a port.
 *
 * @param localIndex the ifIndex of the port at this end; 0 if it cannot be told
 * @param name its system name, else its chassis ID in hex
 * @param port its own name for its port; empty if it gives only a number or a MAC address
 * @param forwards whether it is a router or a switch, or does not say
 * @param addresses its IPv4 management addresses
 */
record Neighbour(
    long localIndex,
    String name,
    String port,
    boolean isRouter,
    boolean forwards,
    List<Integer> addresses) {
  private static final String LLDP = "1.0.8802.1.1.2.1."; // lldpObjects
  private static final List<Oid> COLUMNS =
      Stream.of(
              "3.7.1.3", // lldpLocPortId
              "3.7.1.4", // lldpLocPortDesc
              "4.1.1.5", // lldpRemChassisId
              "4.1.1.6", // lldpRemPortIdSubtype
              "4.1.1.7", // lldpRemPortId
              "4.1.1.9", // lldpRemSysName
              "4.1.1.12", // lldpRemSysCapEnabled
              "4.2.1.3") // lldpRemManAddrIfSubtype
          .map(suffix -> Oid.of(LLDP + suffix))
          .toList();
  private static final int MAX_NEIGHBOURS = 2000;

  // The first capability is the top bit.
  private static final int BRIDGE = 0x20;
  private static final int ROUTER = 0x08;
  private static final int PHONE = 0x04;

  /** The kinds of port ID that are text: alias, name, and locally assigned. */
  private static final Set<Long> TEXT_PORT_IDS = Set.of(1L, 5L, 7L);

  private static final class RemoteEntry {
    final List<Integer> addresses = new ArrayList<>();
    String chassis = "";
    String port = "";
    String name = "";
    long portIdKind;
    int capabilities;

    void take(int column, long[] index, Reply value) {
      switch (column) {
        case 2 ->
            chassis =
                HexFormat.of().formatHex(value.bytes(), 0, Math.min(16, value.bytes().length));
        case 3 -> portIdKind = value.number();
        case 4 -> port = value.text();
        case 5 -> name = value.text();
        case 6 -> capabilities = value.bytes().length == 0 ? 0 : value.bytes()[0];
        default -> {
          // The family, then the address, which some agents give without its length.
          if ((index.length == 8 || index.length == 9) && index[3] == 1 && addresses.size() < 8) {
            addresses.add(OspfReader.address(index, index.length - 4));
          }
        }
      }
    }
  }

  static CompletableFuture<List<Neighbour>> read(Session session, Interfaces interfaces) {
    List<Map<Long, String>> local = List.of(new HashMap<>(), new HashMap<>());
    Map<List<Long>, RemoteEntry> rows = new LinkedHashMap<>();
    return Walk.of(
            session,
            COLUMNS,
            (column, index, value) -> {
              if (column < 2 && index.length == 1) {
                local.get(column).put(index[0], value.text());
              } else if (column >= 2 && index.length >= 3 && rows.size() < MAX_NEIGHBOURS) {
                rows.computeIfAbsent(List.of(index[1], index[2]), unused -> new RemoteEntry())
                    .take(column, index, value);
              }
            })
        .thenApply(
            whole -> {
              // Some switches list what CDP heard as well, as a second, nameless neighbour.
              Set<Long> portsWithName =
                  rows.entrySet().stream()
                      .filter(row -> !row.getValue().name.isEmpty())
                      .map(row -> row.getKey().get(0))
                      .collect(Collectors.toSet());
              List<Neighbour> neighbours = new ArrayList<>();
              rows.forEach(
                  (key, row) -> {
                    if (!row.name.isEmpty()
                        || !(row.chassis.isEmpty() || portsWithName.contains(key.get(0)))) {
                      neighbours.add(of(row, localIndex(key.get(0), local, interfaces)));
                    }
                  });
              return neighbours;
            });
  }

  /** LLDP numbers ports in its own way, which is only mostly the ifIndex. */
  private static long localIndex(
      long number, List<Map<Long, String>> local, Interfaces interfaces) {
    String id = local.get(0).getOrDefault(number, "");
    String description = local.get(1).getOrDefault(number, "");
    long byDescription = interfaces.find(description);
    return LongStream.of(
            interfaces.find(id),
            description.equals(interfaces.name(byDescription)) ? byDescription : 0,
            id.matches("\\d{1,10}") ? Long.parseLong(id) : 0,
            number,
            byDescription)
        .filter(index -> interfaces.name(index) != null)
        .findFirst()
        .orElse(0);
  }

  private static Neighbour of(RemoteEntry row, long localIndex) {
    boolean isNamed = TEXT_PORT_IDS.contains(row.portIdKind) && !row.port.matches("\\d*");
    return new Neighbour(
        localIndex,
        row.name.isEmpty() ? row.chassis : row.name,
        isNamed ? row.port : "",
        (row.capabilities & ROUTER) != 0,
        row.capabilities == 0
            || ((row.capabilities & (ROUTER | BRIDGE)) != 0 && (row.capabilities & PHONE) == 0),
        List.copyOf(row.addresses));
  }
}
