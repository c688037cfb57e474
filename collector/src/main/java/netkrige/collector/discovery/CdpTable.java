package netkrige.collector.discovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.collector.discovery.MibCells.MibCell;
import netkrige.collector.discovery.Neighbour.LocalPort;
import netkrige.collector.snmp.protocol.Oid;
import netkrige.collector.snmp.protocol.Session;

/** Reads a router's neighbours from CISCO-CDP-MIB. */
final class CdpTable {
  private static final Oid CDP_CACHE_ADDRESS = Oid.of("1.3.6.1.4.1.9.9.23.1.2.1.1.4");
  private static final Oid CDP_CACHE_DEVICE_ID = Oid.of("1.3.6.1.4.1.9.9.23.1.2.1.1.6");
  private static final Oid CDP_CACHE_DEVICE_PORT = Oid.of("1.3.6.1.4.1.9.9.23.1.2.1.1.7");
  private static final Oid CDP_CACHE_CAPABILITIES = Oid.of("1.3.6.1.4.1.9.9.23.1.2.1.1.9");

  private static final int ROUTER = 0x01;
  private static final int SWITCH = 0x08;
  private static final int PHONE = 0x80;

  /** NX-OS puts its serial number after its name. */
  private static final Pattern WITH_SERIAL = Pattern.compile("(.+)\\((\\w+)\\)");

  private CdpTable() {}

  static CompletableFuture<List<Neighbour>> read(Session session, Interfaces interfaces) {
    return MibCells.read(
            session,
            CDP_CACHE_ADDRESS,
            CDP_CACHE_DEVICE_ID,
            CDP_CACHE_DEVICE_PORT,
            CDP_CACHE_CAPABILITIES)
        .thenApply(
            cells ->
                cells.column(CDP_CACHE_DEVICE_ID).keySet().stream()
                    .filter(index -> index.size() == 2)
                    .limit(Neighbour.MAX_PER_PROTOCOL)
                    .map(index -> neighbour(cells, index, interfaces))
                    .filter(each -> !each.name().isEmpty())
                    .toList());
  }

  private static Neighbour neighbour(MibCells cells, List<Long> index, Interfaces interfaces) {
    MibCell id = cells.get(CDP_CACHE_DEVICE_ID, index);
    // Some switches give a MAC address as the ID.
    boolean isText = id.hex().matches("([2-7].)*(00)*") || id.hex().length() != 12;
    Matcher serial = WITH_SERIAL.matcher(id.text());
    boolean hasSerial = serial.matches();
    String name = hasSerial ? serial.group(1) : id.text();
    // Elsewhere the serial number would only set it apart from what LLDP says of the same device.
    boolean isUnnamed = hasSerial && Neighbour.host(name).equals("switch");
    MibCell told = cells.get(CDP_CACHE_CAPABILITIES, index);
    int capabilities = told.hex().length() == 8 ? told.octet(-1) : 0;
    int address = cells.get(CDP_CACHE_ADDRESS, index).address();
    return new Neighbour(
        new LocalPort(interfaces.name(index.get(0)) == null ? 0 : index.get(0), 0, ""),
        isText ? name : id.hex(),
        isUnnamed ? HexFormat.of().formatHex(serial.group(2).getBytes(UTF_8)) : "",
        cells.get(CDP_CACHE_DEVICE_PORT, index).text(),
        "",
        (capabilities & ROUTER) != 0,
        (capabilities & SWITCH) != 0,
        capabilities == 0
            || ((capabilities & (ROUTER | SWITCH)) != 0 && (capabilities & PHONE) == 0),
        address == 0 ? List.of() : List.of(address));
  }

  /** Both protocols' neighbours, with a device that both show on one port or bundle as one. */
  static List<Neighbour> merged(List<Neighbour> lldp, List<Neighbour> cdp, Interfaces interfaces) {
    List<Neighbour> all = new ArrayList<>(lldp);
    for (Neighbour heard : cdp) {
      long port = interfaces.bundleOf(heard.localIndex());
      int position =
          IntStream.range(0, lldp.size())
              .filter(i -> areOneDevice(lldp.get(i), heard))
              .filter(i -> interfaces.bundleOf(lldp.get(i).localIndex()) == port)
              .findFirst()
              .orElse(-1);
      if (position < 0) {
        all.add(heard);
      } else {
        all.set(position, merged(all.get(position), heard));
      }
    }
    return all;
  }

  private static boolean areOneDevice(Neighbour lldp, Neighbour cdp) {
    return Neighbour.host(lldp.name()).equals(Neighbour.host(cdp.name()))
        || !Collections.disjoint(lldp.addresses(), cdp.addresses())
        || (!lldp.chassis().isEmpty() && Neighbour.host(cdp.name()).endsWith(lldp.chassis()));
  }

  private static Neighbour merged(Neighbour lldp, Neighbour cdp) {
    boolean isSamePort = lldp.localIndex() == cdp.localIndex();
    return new Neighbour(
        lldp.local(),
        lldp.name().equals(lldp.chassis()) ? cdp.name() : lldp.name(),
        lldp.chassis(),
        lldp.port().isEmpty() && isSamePort ? cdp.port() : lldp.port(),
        lldp.portId(),
        lldp.isRouter() || cdp.isRouter(),
        lldp.isSwitch() || cdp.isSwitch(),
        lldp.forwards() && cdp.forwards(),
        Stream.concat(lldp.addresses().stream(), cdp.addresses().stream()).distinct().toList());
  }
}
