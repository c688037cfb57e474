package netkrige.testbed;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.IpAddress;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.Variable;

/** The OSPF, LLDP and address tables of a scripted agent. Tests may change them while it runs. */
public final class RoutingTables {
  public static final String ADVERTISEMENTS = "1.3.6.1.2.1.14.4.1.8";

  private static final String CHECKSUMS = "1.3.6.1.2.1.14.4.1.7";
  private static final String NEIGHBOURS = "1.0.8802.1.1.2.1.4.1.1.";

  private final Map<OID, Variable> cells = new ConcurrentHashMap<>();
  private final Map<String, Integer> sums = new HashMap<>();

  public RoutingTables(ScriptedAgent agent, String systemName, String routerId) {
    agent.editMib = mib -> mib.putAll(cells);
    put("1.3.6.1.2.1.1.5.0", new OctetString(systemName));
    put("1.3.6.1.2.1.14.1.1.0", new IpAddress(routerId));
  }

  public RoutingTables put(String oid, Variable value) {
    cells.put(new OID(oid), value);
    return this;
  }

  public RoutingTables number(String oid, int value) {
    return put(oid, new Integer32(value));
  }

  public RoutingTables text(String oid, String value) {
    return put(oid, new OctetString(value));
  }

  public RoutingTables hex(String oid, String digits) {
    return put(oid, new OctetString(HexFormat.of().parseHex(digits)));
  }

  public RoutingTables ip(String oid, String address) {
    return put(oid, new IpAddress(address));
  }

  public RoutingTables address(String address, int ifIndex) {
    return number("1.3.6.1.2.1.4.20.1.2." + address, ifIndex);
  }

  /** An LLDP neighbour; a router's capabilities are 0x08, a switch's 0x20, a server's 0x01. */
  public RoutingTables neighbour(int ifIndex, String name, String port, int capabilities) {
    String row = ".0." + ifIndex + "." + cells.size();
    return number(NEIGHBOURS + 6 + row, 5)
        .put(NEIGHBOURS + 7 + row, new OctetString(port))
        .put(NEIGHBOURS + 9 + row, new OctetString(name))
        .put(NEIGHBOURS + 12 + row, new OctetString(new byte[] {(byte) capabilities}));
  }

  /** A router in the backbone, whose links are each "type id data metric". */
  public RoutingTables router(String id, String... links) {
    return advertise("0.0.0.0", routerAdvertisement(id, links));
  }

  public static byte[] routerAdvertisement(String id, String... links) {
    ByteBuffer bytes = ByteBuffer.allocate(24 + 12 * links.length);
    putHeader(bytes, 1, id).putInt(links.length);
    for (String link : links) {
      String[] parts = link.split(" ", -1);
      bytes
          .put(bytes(parts[1]))
          .put(bytes(parts[2]))
          .put(Byte.parseByte(parts[0]))
          .put((byte) 0)
          .putShort((short) Integer.parseInt(parts[3]));
    }
    return bytes.array();
  }

  public static byte[] networkAdvertisement(String designatedAddress, String... routerIds) {
    ByteBuffer bytes = ByteBuffer.allocate(24 + 4 * routerIds.length);
    putHeader(bytes, 2, designatedAddress).putInt(-256);
    Stream.of(routerIds).forEach(id -> bytes.put(bytes(id)));
    return bytes.array();
  }

  private static ByteBuffer putHeader(ByteBuffer out, int type, String id) {
    return out.putInt(type).put(bytes(id)).put(bytes(id)).putInt(1).putInt(out.capacity());
  }

  private static byte[] bytes(String address) {
    return new OID(address).toByteArray();
  }

  /** Gives a router's advertisement in the backbone the maximum age, which changes no checksum. */
  public RoutingTables flush(String id) {
    return number("1.3.6.1.2.1.14.4.1.6.0.0.0.0.1." + id + "." + id, 3600);
  }

  public RoutingTables advertise(String area, byte[] advertisement) {
    String id = new IpAddress(Arrays.copyOfRange(advertisement, 4, 8)).toString();
    String row = "." + area + "." + advertisement[3] + "." + id + "." + id;
    int checksum = Arrays.hashCode(advertisement) & 0xFFFF;
    return put(ADVERTISEMENTS + row, new OctetString(advertisement))
        .number(CHECKSUMS + row, checksum)
        .number("1.3.6.1.2.1.14.2.1.8." + area, sums.merge(area, checksum + 1, Integer::sum));
  }
}
