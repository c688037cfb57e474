package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import netkrige.testbed.RoutingTables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which ports and devices {@code discover} finds from tables of neighbours. */
class DiscoverNeighboursTest extends WithScriptedNetwork {
  private static final String LLDP = "1.0.8802.1.1.2.1.";
  private static final String CDP = "1.3.6.1.4.1.9.9.23.1.2.1.1.";
  private static final String OSPF = "1.3.6.1.2.1.14.";
  private static final String ISIS = "1.3.6.1.2.1.138.1.";
  private static final String STACK = "1.3.6.1.2.1.31.1.2.1.3.";
  private static final String BRIDGE_PORT = "1.3.6.1.2.1.17.1.4.1.2.";
  private static final String MASK = "1.3.6.1.2.1.4.20.1.3.";

  private RoutingTables router(String... interfaces) throws IOException {
    return network.router("a", "a", "0.0.0.0", interfaces);
  }

  private static void heard(RoutingTables tables, String row, String name, String chassis) {
    tables.text(LLDP + "4.1.1.9." + row, name).hex(LLDP + "4.1.1.5." + row, chassis);
  }

  private List<String> metrics() throws IOException {
    return network.cables("").stream()
        .flatMap(cable -> List.of(cable, cable.reversed()).stream())
        .filter(cable -> cable.from().router().equals("a"))
        .map(cable -> cable.from().port() + " " + cable.to().router() + " " + cable.from().metric())
        .toList();
  }

  @Test
  void aPortNumberIsABridgePortEvenWhereAnIfIndexIsTheSame() throws IOException {
    router("1 cpu 6", "2 port1 6").number(BRIDGE_PORT + 1, 2).neighbour(1, "b", "x", 0x08);
    assertThat(network.discover("")).containsExactly("a:port1 b:x");
  }

  @Test
  void portNumbersAreIfIndexesWhereTheBridgeLacksSomeOfThem() throws IOException {
    router("513 ge-0 6", "514 ge-1 6", "600 ge-2 6")
        .number(BRIDGE_PORT + 513, 514)
        .neighbour(513, "b", "x", 0x08)
        .neighbour(600, "c", "x", 0x08);
    assertThat(network.discover("")).containsExactly("a:ge-0 b:x", "a:ge-2 c:x");
  }

  @Test
  void anEndThatCannotMeasureKeepsItsLinkAndSaysWhy() throws IOException {
    router("1 lo 24", "2 Vlan9 53 idle", "3 eth3 6 idle", "4 eth4 6")
        .text(LLDP + "3.7.1.3.1", "lo")
        .neighbour(1, "b", "x", 0x08)
        .text(LLDP + "3.7.1.3.2", "Vlan9")
        .neighbour(2, "c", "x", 0x08)
        .neighbour(3, "d", "x", 0x08);
    assertThat(network.discover("")).containsExactly("a:null b:x", "a:null c:x", "a:null d:x");
    assertThat(network.output)
        .contains("it is a loopback", "VLAN interface that counts nothing")
        .contains("'eth3' of a does not measure its link", "# edge: ['eth4']");
  }

  @ParameterizedTest
  @CsvSource({
    "Po1, 53, true",
    "Trk1, 54, true",
    "uplink, 53, true",
    "x, 161, true",
    "Vlan1, 53, false",
    "DEFAULT_VLAN, 53, false"
  })
  void aBundleIsOneLinkAndAVlanIsNoBundle(String name, int type, boolean isBundle)
      throws IOException {
    router("1 e1 6", "2 e2 6", "3 e3 6", "9 " + name + " " + type)
        .number(STACK + "9.1", 1)
        .number(STACK + "9.2", 1)
        .neighbour(1, "b", "x", 0x08)
        .neighbour(2, "b", "y", 0x08);
    assertThat(network.discover(""))
        .isEqualTo(isBundle ? List.of("a:" + name + " b:null") : List.of("a:e1 b:x", "a:e2 b:y"));
    assertThat(network.output).contains("# edge: ['e3']");
  }

  @Test
  void membersUnderAUnitBelongToItsBundle() throws IOException {
    RoutingTables tables =
        router(
            "1 xe-1 6",
            "2 xe-2 6",
            "3 xe-3 6",
            "4 ae0 161",
            "11 xe-1.0 53",
            "12 xe-2.0 53",
            "14 ae0.0 161");
    List.of("14.4", "14.11", "14.12", "11.1", "12.2").forEach(row -> tables.number(STACK + row, 1));
    tables.neighbour(1, "b", "x", 0x08).neighbour(12, "b", "y", 0x08);
    assertThat(network.discover("")).containsExactly("a:ae0 b:null");
    assertThat(network.output).contains("# edge: ['xe-3']");
  }

  @Test
  void namesakesWithOtherChassisAreOtherDevices() throws IOException {
    RoutingTables a =
        network.router("a", "MikroTik", "0.0.0.0", "1 e1 6", "2 e2 6", "3 e3 6", "4 e4 6");
    a.hex(LLDP + "3.2.0", "02000000000a");
    network.router("b", "MikroTik", "0.0.0.0", "1 e1 6").text(LLDP + "3.2.0", "02:00:00:00:00:0B");
    heard(a, "0.1.1", "MikroTik", "02000000000b");
    heard(a, "0.2.1", "MikroTik", "02000000000c");
    heard(a, "0.3.1", "MikroTik", "02000000000d");
    heard(a, "0.4.1", "MikroTik", "02000000000d");
    assertThat(network.discover(""))
        .containsExactly(
            "a:e1 b:null",
            "MikroTik-00000c:null a:e2",
            "MikroTik-00000d:null a:e3",
            "MikroTik-00000d:null a:e4");
    assertThat(
            network.discover(
                "  roof: {}\nlinks: [{from: a, to: roof, from_interface: e2, capacity: 1G}]\n"))
        .hasSize(4)
        .contains("a:e2 roof:null");
  }

  @Test
  void aNexusIsOneDeviceThoughEachPortGivesAnotherChassis() throws IOException {
    RoutingTables tables = router("1 e1 6", "2 e2 6");
    for (int port = 1; port <= 2; port++) {
      heard(tables, "0." + port + ".1", "spine", "02000000000" + port);
      tables.text(LLDP + "4.1.1.10.0." + port + ".1", "Cisco Nexus Operating System (NX-OS)");
    }
    assertThat(network.discover("")).containsExactly("a:e1 spine:null", "a:e2 spine:null");
  }

  @Test
  void routerOsGivesThePortInATableOfItsOwn() throws IOException {
    RoutingTables tables = router("1 ether1 6", "2 ether2 6", "3 ether3 6");
    heard(tables, "1", "b", "02000000000b");
    heard(tables, "0.0.7", "c", "02000000000c");
    heard(tables, "9", "d", "02000000000d");
    tables
        .number("1.3.6.1.4.1.14988.1.1.11.1.1.8.1", 2)
        .number("1.3.6.1.4.1.14988.1.1.11.1.1.8.7", 1);
    assertThat(network.discover(""))
        .containsExactlyInAnyOrder("a:ether1 c:null", "a:ether2 b:null", "a:null d:null");
    assertThat(network.output)
        .contains("the link to d is not measured", "No edge ports are suggested for a")
        .doesNotContain("SNMP view", "# edge");
  }

  @Test
  void theViewIsBlamedOnlyWhereNoTableIsThere() throws IOException {
    router("1 e1 6").text(LLDP + "3.7.1.3.1", "e1");
    network.router("b", "b", "0.0.0.0", "1 e1 6");
    assertThat(network.discover("")).isEmpty();
    assertThat(network.output).containsOnlyOnce("SNMP view").contains("b shows no table");
  }

  @Test
  void cdpAddsNeighboursAndRepeatsNone() throws IOException {
    router("1 Gi1 6", "2 Gi2 6", "3 Gi3 6")
        .neighbour(1, "b", "Eth1", 0x08)
        .text(CDP + "6.1.5", "b.example.net(FOX123)")
        .text(CDP + "6.2.6", "c")
        .text(CDP + "7.2.6", "Gi9")
        .hex(CDP + "9.2.6", "00000029")
        .text(CDP + "6.3.7", "SEP0011")
        .hex(CDP + "9.3.7", "00000490");
    assertThat(network.discover("")).containsExactly("a:Gi1 b:Eth1", "a:Gi2 c:Gi9");
  }

  @ParameterizedTest
  @CsvSource({"a, b", "b, a"})
  void oneEndsWordPairsParallelCables(String first, String second) throws IOException {
    for (String name : List.of(first, second)) {
      boolean tells = name.equals("a");
      network
          .router(name, name, "0.0.0.0", "1 e1 6", "2 e2 6")
          .neighbour(1, tells ? "b" : "a", tells ? "e2" : "", 0x08)
          .neighbour(2, tells ? "b" : "a", tells ? "e1" : "", 0x08);
    }
    assertThat(network.discover("")).containsExactlyInAnyOrder("a:e1 b:e2", "a:e2 b:e1");
  }

  @Test
  void parallelCablesThatCannotBePairedAreMeasuredAtOneRouter() throws IOException {
    for (String name : List.of("b", "a")) {
      String other = name.equals("a") ? "b" : "a";
      network
          .router(name, name, "0.0.0.0", "1 e1 6", "2 e2 6")
          .neighbour(1, other, "", 0x08)
          .neighbour(2, other, "", 0x08);
    }
    assertThat(network.discover("")).containsExactlyInAnyOrder("a:e1 b:null", "a:e2 b:null");
    assertThat(network.output).contains("face each other").doesNotContain("# edge");
  }

  @Test
  void ospfsNeighbourTableGivesLinksLansAndMetrics() throws IOException {
    RoutingTables tables =
        network.router(
            "a",
            "a",
            "10.0.0.1",
            "1 p2p 6",
            "2 lan 6",
            "3 Tu0 131",
            "4 bare 6",
            "5 rising 6",
            "6 customer 6");
    for (int port : List.of(1, 2, 3, 5)) {
      String own = "10.1." + port + ".1";
      tables
          .address(own, port)
          .ip(MASK + own, "255.255.255.0")
          .number(OSPF + "8.1.4." + own + ".0.0", 10 * port);
    }
    tables.number(OSPF + "8.1.4.0.0.0.0.4.0", 40);
    // The neighbour's index, its ID and its state.
    for (String row :
        List.of(
            "10.1.1.2.0 2 8",
            "10.1.2.3.0 3 8",
            "10.1.2.4.0 4 4",
            "10.1.3.5.0 5 8",
            "10.1.3.6.0 6 8",
            "10.0.0.7.4 7 8",
            "10.1.5.8.0 8 5")) {
      String[] words = row.split(" ", -1);
      tables
          .ip(OSPF + "10.1.3." + words[0], "10.0.0." + words[1])
          .number(OSPF + "10.1.6." + words[0], Integer.parseInt(words[2]));
    }
    assertThat(metrics())
        .containsExactlyInAnyOrder(
            "p2p 10.0.0.2 10",
            "lan lan-10.1.2.0 20",
            "null 10.0.0.5 30",
            "null 10.0.0.6 30",
            "bare 10.0.0.7 40");
    assertThat(network.output).contains("# edge: ['customer']").doesNotContain("SNMP view");
  }

  @Test
  void isisAdjacenciesGiveLinksWithTheWideMetric() throws IOException {
    router("7 core 6", "8 customer 6")
        .hex(ISIS + "1.1.3.0", "192168000001")
        .text(ISIS + "1.6.1.3.6.25.33.104.0.0.2.2", "b")
        .number(ISIS + "3.2.1.2.1", 7)
        .number(ISIS + "4.1.1.2.1.2", 233)
        .number(ISIS + "4.1.1.3.1.2", 1001)
        .number(ISIS + "6.1.1.2.1.1", 3)
        .hex(ISIS + "6.1.1.6.1.1", "192168000002");
    assertThat(metrics()).containsExactly("core b 1001");
    assertThat(network.output).contains("# edge: ['customer']", "1921.6800.0002");
  }
}
