package netkrige.collector.snmp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
          MibColumn.IN_OCTETS.oid,
          Oid.of("1.3.6.1.2.1.2.2.1.3")); // ifType

  // From IANAifType.
  private static final int TYPE_OTHER = 1;
  private static final int SOFTWARE_LOOPBACK = 24;
  private static final int L2_VLAN = 135;
  private static final int L3_IP_VLAN = 136;
  private static final int IEEE_8023AD_LAG = 161;
  private static final int BRIDGE = 209;

  // Many agents give these the type of an Ethernet port, or propVirtual.
  private static final Pattern BUNDLE_NAME =
      Pattern.compile("(?i)(ae|bond|po|port-?channel|bundle-ether|eth-trunk|lag-?)\\d+");
  private static final Pattern BRIDGE_NAME =
      Pattern.compile("(?i)(vl|irb\\.?|bdi?|bvi?|br|bridge|vmbr)\\d*");

  /** What a counter that has never moved means on a port. */
  enum PortKind {
    /** A loopback or a null interface, which mostly is idle. */
    INTERNAL,
    /** Many switches count no switched traffic on a VLAN's interface. */
    VLAN,
    OTHER
  }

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

    /** Whether the walk has shown which counters it has. */
    boolean areCountersListed;

    private long type;

    private IfEntry(long index) {
      this.index = index;
    }

    public long index() {
      return index;
    }

    public Port port() {
      return new Port(name, description, alias);
    }

    PortKind kind() {
      if (type == L2_VLAN
          || type == L3_IP_VLAN
          || Stream.of(name, description)
              .anyMatch(text -> text.regionMatches(true, 0, "vlan", 0, 4))) {
        return PortKind.VLAN;
      }
      return type == TYPE_OTHER || type == SOFTWARE_LOOPBACK ? PortKind.INTERNAL : PortKind.OTHER;
    }

    public boolean isBundle() {
      return type == IEEE_8023AD_LAG || BUNDLE_NAME.matcher(name).matches();
    }

    /** Whether it counts only a share of what the ports under it carry. */
    public boolean isSwitched() {
      return kind() == PortKind.VLAN || type == BRIDGE || BRIDGE_NAME.matcher(name).matches();
    }

    private void take(int position, Reply value) {
      switch (position) {
        case 0 -> name = nameFrom(MibColumn.NAME, value);
        case 1 -> description = nameFrom(MibColumn.DESCRIPTION, value);
        case 2 -> alias = value.text();
        case 3 -> columnsSeen |= MibColumn.IN_OCTETS_64.bit;
        case 4 -> columnsSeen |= MibColumn.IN_OCTETS.bit;
        default -> type = value.number();
      }
    }

    private String nameFrom(MibColumn column, Reply value) {
      String text = value.text();
      if (!text.isEmpty() && namedBy != MibColumn.NAME) {
        namedBy = column;
        nameHash = value.textHash();
        nameBytes = Math.min(value.bytes().length, Short.MAX_VALUE);
      }
      // Thousands of routers have the same few names, so those are shared.
      return text.intern();
    }
  }

  private static final class Rows implements Walk.Visitor {
    final Map<Long, IfEntry> byIndex = new TreeMap<>();
    @Nullable String error;

    @Override
    public void visit(int column, long[] index, Reply value) {
      if (index.length == 1 && (byIndex.size() < Walk.MAX_ROWS || byIndex.containsKey(index[0]))) {
        byIndex.computeIfAbsent(index[0], IfEntry::new).take(column, value);
      }
    }

    @Override
    public void refused(String name) {
      error = name;
    }
  }

  /** Keeps what was read if the agent gives up midway, and fails only if that is nothing. */
  public static CompletableFuture<InterfaceTable> read(Session session) {
    Rows rows = new Rows();
    return Walk.of(session, COLUMNS, rows)
        .handle(
            (whole, failure) -> {
              List<IfEntry> entries = List.copyOf(rows.byIndex.values());
              if (entries.isEmpty() && failure != null) {
                throw SnmpException.of(failure);
              }
              if (entries.isEmpty() && rows.error != null) {
                throw new SnmpException(
                    "the agent answers " + rows.error + " for its interface table");
              }
              nameUniquely(entries);
              entries.forEach(entry -> entry.areCountersListed = whole != null && whole.get(3));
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
}
