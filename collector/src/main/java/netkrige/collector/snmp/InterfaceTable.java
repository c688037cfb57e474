package netkrige.collector.snmp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import netkrige.collector.rates.Port;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.collector.snmp.protocol.Walk;
import org.jspecify.annotations.Nullable;

/**
 * A router's interfaces as one walk found them, each with a name of its own.
 *
 * @param isWhole false if the walk broke off, so that ports may be missing or misnamed
 */
public record InterfaceTable(List<IfEntry> entries, boolean isWhole) {
  private static final List<Oid> COLUMNS =
      List.of(
          MibColumn.NAME.oid,
          MibColumn.DESCRIPTION.oid,
          Oid.of("1.3.6.1.2.1.31.1.1.1.18"), // ifAlias
          MibColumn.IN_OCTETS_64.oid,
          MibColumn.IN_OCTETS.oid);

  /** One interface. */
  public static final class IfEntry {
    private final long index;
    private String name = "";
    private String description = "";
    private String alias = "";

    /** The column that named it, and what that held: each cycle checks that it still does. */
    @Nullable MibColumn namedBy;

    long nameHash;
    int nameBytes;
    int columnsSeen;

    private IfEntry(long index) {
      this.index = index;
    }

    public long index() {
      return index;
    }

    /** Thousands of routers have the same few names, so those are shared. */
    public Port port() {
      return new Port(name.intern(), description.intern(), alias);
    }

    private void take(int position, Reply value) {
      switch (position) {
        case 0 -> name = nameFrom(MibColumn.NAME, value);
        case 1 -> description = nameFrom(MibColumn.DESCRIPTION, value);
        case 2 -> alias = value.text();
        case 3 -> columnsSeen |= MibColumn.IN_OCTETS_64.bit;
        default -> columnsSeen |= MibColumn.IN_OCTETS.bit;
      }
    }

    private String nameFrom(MibColumn column, Reply value) {
      String text = value.text();
      if (!text.isEmpty() && namedBy != MibColumn.NAME) {
        namedBy = column;
        nameHash = value.textHash();
        nameBytes = value.bytes().length;
      }
      return text;
    }
  }

  /** Keeps what was read if the agent falls silent midway, and fails only if that is nothing. */
  public static CompletableFuture<InterfaceTable> read(Session session) {
    Map<Long, IfEntry> byIndex = new TreeMap<>();
    return Walk.of(
            session,
            COLUMNS,
            (column, index, value) -> {
              if (index.length == 1
                  && (byIndex.size() < Walk.MAX_ROWS || byIndex.containsKey(index[0]))) {
                byIndex.computeIfAbsent(index[0], IfEntry::new).take(column, value);
              }
            })
        .handle(
            (whole, failure) -> {
              if (failure != null && byIndex.isEmpty()) {
                throw SnmpException.of(failure);
              }
              List<IfEntry> entries = List.copyOf(byIndex.values());
              nameUniquely(entries);
              return new InterfaceTable(entries, whole != null && whole.get(0) && whole.get(1));
            });
  }

  /** ifName, else ifDescr, else the index; and on a clash, with the index added. */
  private static void nameUniquely(List<IfEntry> entries) {
    Map<String, Integer> uses = new HashMap<>();
    for (IfEntry entry : entries) {
      if (entry.name.isEmpty()) {
        entry.name = entry.description.isEmpty() ? Long.toString(entry.index) : entry.description;
      }
      uses.merge(entry.name, 1, Integer::sum);
    }
    for (IfEntry entry : entries) {
      if (uses.getOrDefault(entry.name, 1) > 1) {
        do {
          entry.name += "#" + entry.index;
        } while (uses.putIfAbsent(entry.name, 1) != null);
      }
    }
  }

  public List<Port> ports() {
    return entries.stream().map(IfEntry::port).toList();
  }

  /** The speed in bit/s from ifSpeed and ifHighSpeed, either of which may be 0; 0 if unknown. */
  public static double speedBps(long speed, long highSpeed) {
    // Some agents fill ifHighSpeed in bit/s or kbit/s, where it should be Mbit/s.
    boolean isWrongUnit =
        highSpeed >= 10_000_000 || speed == highSpeed || speed == 1000 * highSpeed;
    boolean isSaturated = speed >= 0xFFFF_FFFEL;
    if (highSpeed > 0
        && !isWrongUnit
        && Math.abs((double) speed - 1e6 * (double) highSpeed) >= 1e6) {
      return 1e6 * (double) highSpeed;
    }
    return isSaturated ? 0 : (double) speed;
  }
}
