package netkrige.collector.discovery;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Session;
import netkrige.config.Prefix;

/** A router's IPv4 addresses, from the old table of IP-MIB or the new. 0 stands for none. */
final class OwnAddresses {
  private static final Oid IP_AD_ENT_IF_INDEX = Oid.of("1.3.6.1.2.1.4.20.1.2");
  private static final Oid IP_AD_ENT_NET_MASK = Oid.of("1.3.6.1.2.1.4.20.1.3");
  private static final Oid IP_ADDRESS_IF_INDEX_V4 = Oid.of("1.3.6.1.2.1.4.34.1.3.1.4");
  private static final Oid IP_ADDRESS_PREFIX_V4 = Oid.of("1.3.6.1.2.1.4.34.1.5.1.4");

  /** What is assumed without a mask: two addresses this close are on one link. */
  private static final int POINT_TO_POINT_LENGTH = 30;

  private final Map<Integer, Long> ifIndexes = new LinkedHashMap<>();
  private final Map<Integer, Integer> lengths = new HashMap<>();

  static CompletableFuture<OwnAddresses> read(Session session) {
    return MibCells.read(
            session,
            IP_AD_ENT_IF_INDEX,
            IP_AD_ENT_NET_MASK,
            IP_ADDRESS_IF_INDEX_V4,
            IP_ADDRESS_PREFIX_V4)
        .thenApply(OwnAddresses::new);
  }

  private OwnAddresses(MibCells cells) {
    for (Oid column : new Oid[] {IP_ADDRESS_IF_INDEX_V4, IP_AD_ENT_IF_INDEX}) {
      cells
          .column(column)
          .forEach(
              (index, cell) -> {
                if (index.size() == 4) {
                  int address = MibCells.address(index, 0);
                  ifIndexes.put(address, cell.number());
                  int length = Integer.bitCount(cells.get(IP_AD_ENT_NET_MASK, index).address());
                  // This points to a row whose index ends with the length.
                  length = length > 0 ? length : cells.get(IP_ADDRESS_PREFIX_V4, index).octet(-1);
                  lengths.put(address, length > 0 && length <= 32 ? length : POINT_TO_POINT_LENGTH);
                }
              });
    }
  }

  Stream<Prefix> all() {
    return ifIndexes.keySet().stream().map(Prefix::ipv4);
  }

  long ifIndex(int address) {
    return ifIndexes.getOrDefault(address, 0L);
  }

  /** What stands for a LAN whose designated router is unknown: the start of its subnet. */
  String lanId(int address) {
    return Prefix.ipv4(subnet(address).ipv4Bits()).toString();
  }

  private Prefix subnet(int address) {
    return Prefix.ipv4(address).shortened(lengths.getOrDefault(address, POINT_TO_POINT_LENGTH));
  }

  /** The own address in the smallest subnet that has a neighbour's. */
  int facing(int farAddress) {
    return ifIndexes.keySet().stream()
        .filter(own -> own != farAddress && subnet(own).contains(Prefix.ipv4(farAddress)))
        .max(Comparator.comparingInt(own -> subnet(own).length()))
        .orElse(0);
  }

  /** The first address of an interface. */
  int of(long ifIndex) {
    return ifIndexes.keySet().stream().filter(own -> ifIndex(own) == ifIndex).findFirst().orElse(0);
  }
}
