package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.collector.snmp.protocol.Walk;

/**
 * Reads a router's link-state database from OSPF-MIB, and on later calls only what changed: first
 * each area's sum of checksums, then each advertisement's checksum, then the advertisements.
 */
final class OspfReader {
  private static final Oid OSPF_AREA_LSA_CKSUM_SUM = Oid.of("1.3.6.1.2.1.14.2.1.8");
  private static final Oid OSPF_LSDB_CHECKSUM = Oid.of("1.3.6.1.2.1.14.4.1.7");
  private static final Oid OSPF_LSDB_ADVERTISEMENT = Oid.of("1.3.6.1.2.1.14.4.1.8");
  private static final int MAX_AREAS = 64;
  private static final long MAX_DATABASE_BYTES = 8 << 20;

  /** Two changes can cancel in a sum, so it is believed only this many times in a row. */
  private static final int MAX_SKIPS = 30;

  private record LsdbEntry(long checksum, Advertisement advertisement, int bytes) {}

  private static final class Cache {
    final Map<Area.LsaKey, LsdbEntry> rows = new LinkedHashMap<>();
    long sum;
    int skips;
  }

  private final Session session;
  private final Map<Integer, Cache> caches = new TreeMap<>(Integer::compareUnsigned);
  private List<Area> areas = List.of();
  private boolean hasChanged;
  private long heldBytes;

  OspfReader(Session session) {
    this.session = session;
  }

  /** The router's areas; none if it shows no OSPF. The same list as before if nothing changed. */
  CompletableFuture<List<Area>> read() {
    Map<Integer, Long> sums = new HashMap<>();
    return Walk.of(
            session,
            List.of(OSPF_AREA_LSA_CKSUM_SUM),
            (column, index, value) -> {
              if (index.length == 4 && sums.size() < MAX_AREAS) {
                sums.put(address(index, 0), value.number());
              }
            })
        .thenCompose(
            whole -> {
              // Some agents have the database but not the table of areas.
              Map<Integer, Long> known = sums.isEmpty() ? Map.of(0, 0L) : sums;
              hasChanged |= caches.keySet().retainAll(known.keySet());
              return inTurn(known.entrySet(), area -> refresh(area.getKey(), area.getValue()));
            })
        .thenApply(done -> currentAreas());
  }

  private List<Area> currentAreas() {
    if (hasChanged) {
      hasChanged = false;
      List<Area> found = new ArrayList<>();
      caches.forEach(
          (id, cache) -> {
            Map<Area.LsaKey, Advertisement> database = new LinkedHashMap<>();
            cache.rows.forEach((key, row) -> database.put(key, row.advertisement()));
            if (!database.isEmpty()) {
              found.add(new Area(id, database));
            }
          });
      areas = List.copyOf(found);
    }
    return areas;
  }

  private CompletableFuture<Boolean> refresh(int area, long sum) {
    Cache cache = caches.computeIfAbsent(area, unused -> new Cache());
    // FRR always gives 0.
    if (sum != 0 && sum == cache.sum && cache.skips++ < MAX_SKIPS) {
      return CompletableFuture.completedFuture(true);
    }
    Map<Area.LsaKey, Long> checksums = new LinkedHashMap<>();
    Oid inArea = OSPF_LSDB_CHECKSUM.plus(arcs(area));
    return Walk.of(
            session,
            List.of(
                inArea.plus(Advertisement.ROUTER_TYPE), inArea.plus(Advertisement.NETWORK_TYPE)),
            (column, index, value) -> {
              if (index.length == 8) {
                checksums.put(
                    new Area.LsaKey(column + 1, address(index, 0), address(index, 4)),
                    value.number());
              }
            })
        .thenCompose(
            whole -> {
              if (whole.cardinality() < 2) {
                throw new SnmpException("its OSPF database cannot be read to the end");
              }
              hasChanged |= cache.rows.keySet().retainAll(checksums.keySet());
              heldBytes =
                  caches.values().stream()
                      .flatMap(each -> each.rows.values().stream())
                      .mapToLong(LsdbEntry::bytes)
                      .sum();
              return inTurn(
                  checksums.entrySet(), row -> fetch(area, cache, row.getKey(), row.getValue()));
            })
        .thenApply(
            done -> {
              cache.sum = sum;
              cache.skips = 0;
              return true;
            });
  }

  /** One to a request, since any of them may fill a datagram. */
  private CompletableFuture<Boolean> fetch(int area, Cache cache, Area.LsaKey key, long checksum) {
    LsdbEntry known = cache.rows.get(key);
    if (known != null && known.checksum() == checksum) {
      return CompletableFuture.completedFuture(true);
    }
    if (heldBytes > MAX_DATABASE_BYTES) {
      throw new SnmpException("its OSPF database is too large");
    }
    long[] origin = arcs(key.origin());
    Oid inArea = OSPF_LSDB_ADVERTISEMENT.plus(arcs(area));
    Oid row = inArea.plus(key.type()).plus(arcs(key.id())).plus(Arrays.copyOf(origin, 3));
    return session
        .ask(Request.get(1).add(row, origin[3]))
        .thenApply(
            reply -> {
              if (reply.isError()
                  || !reply.next()
                  || !reply.isAt(row, origin[3])
                  || !reply.exists()) {
                return unreadable(checksum, "the agent does not give it out");
              }
              byte[] bytes = reply.bytes();
              return new LsdbEntry(
                  checksum, Advertisement.parse(bytes, key.type(), key.id()), bytes.length);
            })
        // A firewall may drop a large one's fragments. If the agent is alive, the rest still count.
        .exceptionallyCompose(
            failure -> session.ping().thenApply(alive -> unreadable(-1, "it never arrives")))
        .thenApply(
            fetched -> {
              hasChanged |= known == null || !known.advertisement().equals(fetched.advertisement());
              heldBytes += fetched.bytes();
              cache.rows.put(key, fetched);
              return true;
            });
  }

  private static LsdbEntry unreadable(long checksum, String reason) {
    return new LsdbEntry(checksum, new Advertisement.Unreadable(reason), 0);
  }

  /** Runs a step for each item, the next only after the last, and stops at the first failure. */
  private static <T> CompletableFuture<Boolean> inTurn(
      Collection<T> items, Function<T, CompletableFuture<Boolean>> step) {
    CompletableFuture<Boolean> last = CompletableFuture.completedFuture(true);
    for (T item : items) {
      last = last.thenCompose(done -> step.apply(item));
    }
    return last;
  }

  static int address(long[] index, int from) {
    return (int)
        ((index[from] << 24) | (index[from + 1] << 16) | (index[from + 2] << 8) | index[from + 3]);
  }

  private static long[] arcs(int address) {
    return new long[] {
      address >>> 24, (address >> 16) & 0xFF, (address >> 8) & 0xFF, address & 0xFF
    };
  }
}
