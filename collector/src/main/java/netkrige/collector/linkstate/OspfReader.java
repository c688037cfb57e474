package netkrige.collector.linkstate;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Advertisement.LsaKey;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.collector.snmp.protocol.Walk;
import org.jspecify.annotations.Nullable;

/**
 * Reads a router's link-state database from OSPF-MIB, and on later calls only what changed: first
 * each area's sum of checksums, then each advertisement's checksum and age, then the
 * advertisements. For the client's thread.
 */
public final class OspfReader {
  private static final Oid OSPF_AREA_LSA_CKSUM_SUM = Oid.of("1.3.6.1.2.1.14.2.1.8");
  private static final Oid OSPF_LSDB_AGE = Oid.of("1.3.6.1.2.1.14.4.1.6");
  private static final Oid OSPF_LSDB_CHECKSUM = Oid.of("1.3.6.1.2.1.14.4.1.7");
  private static final Oid OSPF_LSDB_ADVERTISEMENT = Oid.of("1.3.6.1.2.1.14.4.1.8");
  private static final int MAX_AREAS = 64;
  private static final long MAX_DATABASE_BYTES = 8 << 20;

  /**
   * What shows that an advertisement has changed. No checksum covers the age.
   *
   * @param highAge its age if that is the maximum or more; else 0
   */
  private record LsaStamp(long checksum, long highAge) {}

  /** One without a stamp could not be fetched, and is asked for again. */
  private record LsdbEntry(@Nullable LsaStamp stamp, Advertisement advertisement, int bytes) {}

  private static final class Cache {
    final Map<LsaKey, LsdbEntry> rows = new LinkedHashMap<>();

    /** The sum at which the next walk may be skipped; 0 if it may not. */
    long trustedSum;
  }

  private final Session session;
  private final Map<Integer, Cache> caches = new TreeMap<>(Integer::compareUnsigned);
  private OspfDatabase database = OspfDatabase.EMPTY;
  private boolean hasChanged;
  private long heldBytes;

  public OspfReader(Session session) {
    this.session = session;
  }

  /** Empty if the router shows no OSPF. The same object as before if nothing changed. */
  public CompletableFuture<OspfDatabase> read() {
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
        .thenApply(done -> current());
  }

  private OspfDatabase current() {
    if (hasChanged) {
      hasChanged = false;
      List<Advertisement> all = entries().map(LsdbEntry::advertisement).toList();
      database =
          new OspfDatabase(
              all.stream().map(Advertisement::announcement).toList(),
              all.stream()
                  .filter(each -> each.isAreaBorder() || each.problem() != null)
                  .filter(each -> !each.announcement().origin().isSegment())
                  .map(each -> each.announcement().origin().id())
                  .collect(Collectors.toSet()),
              all.stream().flatMap(each -> Stream.ofNullable(each.problem())).toList());
    }
    return database;
  }

  private Stream<LsdbEntry> entries() {
    return caches.values().stream().flatMap(cache -> cache.rows.values().stream());
  }

  private CompletableFuture<Boolean> refresh(int area, long sum) {
    Cache cache = caches.computeIfAbsent(area, unused -> new Cache());
    // A flush leaves the sum as it is, so it is believed only every other time. FRR always gives 0.
    boolean isTrusted = sum != 0 && sum == cache.trustedSum;
    cache.trustedSum = 0;
    if (isTrusted) {
      return CompletableFuture.completedFuture(true);
    }
    return stamps(area)
        .thenCompose(
            stamps -> {
              hasChanged |= cache.rows.keySet().retainAll(stamps.keySet());
              heldBytes = entries().mapToLong(LsdbEntry::bytes).sum();
              return inTurn(stamps.entrySet(), row -> fetch(cache, row.getKey(), row.getValue()));
            })
        .thenApply(
            done -> {
              boolean isWhole = cache.rows.values().stream().allMatch(row -> row.stamp() != null);
              cache.trustedSum = isWhole ? sum : 0;
              return true;
            });
  }

  private CompletableFuture<Map<LsaKey, LsaStamp>> stamps(int area) {
    Map<LsaKey, Long> checksums = new LinkedHashMap<>();
    Map<LsaKey, Long> highAges = new HashMap<>();
    List<Oid> columns =
        Stream.of(OSPF_LSDB_CHECKSUM, OSPF_LSDB_AGE)
            .map(column -> column.plus(arcs(area)))
            .flatMap(
                rows ->
                    Stream.of(
                        rows.plus(Advertisement.ROUTER_TYPE),
                        rows.plus(Advertisement.NETWORK_TYPE)))
            .toList();
    return Walk.of(
            session,
            columns,
            (column, index, value) -> {
              if (index.length == 8) {
                LsaKey key = new LsaKey(area, column % 2 + 1, address(index, 0), address(index, 4));
                if (column < 2) {
                  checksums.put(key, value.number());
                } else if (value.number() >= Advertisement.MAX_AGE_SECONDS) {
                  highAges.put(key, value.number());
                }
              }
            })
        .thenApply(
            whole -> {
              if (!whole.get(0) || !whole.get(1)) {
                throw new SnmpException("its OSPF database cannot be read to the end");
              }
              Map<LsaKey, LsaStamp> stamps = new LinkedHashMap<>();
              checksums.forEach(
                  (key, sum) -> stamps.put(key, new LsaStamp(sum, highAges.getOrDefault(key, 0L))));
              return stamps;
            });
  }

  /** One to a request, since any of them may fill a datagram. */
  private CompletableFuture<Boolean> fetch(Cache cache, LsaKey key, LsaStamp stamp) {
    LsdbEntry known = cache.rows.get(key);
    if (known != null && stamp.equals(known.stamp())) {
      return CompletableFuture.completedFuture(true);
    }
    if (heldBytes > MAX_DATABASE_BYTES) {
      throw new SnmpException("its OSPF database is too large");
    }
    long[] advertiser = arcs(key.advertiser());
    Oid inArea = OSPF_LSDB_ADVERTISEMENT.plus(arcs(key.area()));
    Oid row = inArea.plus(key.type()).plus(arcs(key.id())).plus(Arrays.copyOf(advertiser, 3));
    // A higher age proves nothing: it may have the DoNotAge bit, or its bytes swapped.
    boolean isFlushed = stamp.highAge() == Advertisement.MAX_AGE_SECONDS;
    return session
        .ask(Request.get(1).add(row, advertiser[3]))
        .thenApply(
            reply -> {
              if (reply.isError()
                  || !reply.next()
                  || !reply.isAt(row, advertiser[3])
                  || !reply.exists()) {
                return unfetched(key, "the agent does not give it out");
              }
              byte[] bytes = reply.bytes();
              return new LsdbEntry(stamp, Advertisement.parse(bytes, key, isFlushed), bytes.length);
            })
        // A firewall may drop a large one's fragments. If the agent is alive, the rest still count.
        .exceptionallyCompose(
            failure -> session.ping().thenApply(alive -> unfetched(key, "it never arrives")))
        .thenApply(
            fetched -> {
              hasChanged |= known == null || !known.advertisement().equals(fetched.advertisement());
              heldBytes += fetched.bytes();
              cache.rows.put(key, fetched);
              return true;
            });
  }

  private static LsdbEntry unfetched(LsaKey key, String reason) {
    return new LsdbEntry(null, Advertisement.unreadable(key, reason), 0);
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

  /** The IPv4 address in four parts of an index. */
  private static int address(long[] index, int from) {
    return (int)
        ((index[from] << 24) | (index[from + 1] << 16) | (index[from + 2] << 8) | index[from + 3]);
  }

  private static long[] arcs(int address) {
    return new long[] {
      address >>> 24, (address >> 16) & 0xFF, (address >> 8) & 0xFF, address & 0xFF
    };
  }
}
