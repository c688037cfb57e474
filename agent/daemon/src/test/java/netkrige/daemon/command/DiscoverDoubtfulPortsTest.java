package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import netkrige.testbed.IsisDatabase;
import netkrige.testbed.RoutingTables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code discover} does where LLDP and CDP leave a port or a device in doubt. */
class DiscoverDoubtfulPortsTest extends WithScriptedNetwork {
  private static final String LOCAL_PORT_ID = "1.0.8802.1.1.2.1.3.7.1.3.";
  private static final String CDP_DEVICE_ID = "1.3.6.1.4.1.9.9.23.1.2.1.1.6.";
  private static final String STACK = "1.3.6.1.2.1.31.1.2.1.3.";
  private static final String OSPF_NEIGHBOUR = "1.3.6.1.2.1.14.10.1.";

  private RoutingTables router(String name, String... interfaces) throws IOException {
    return network.router(name, name, "0.0.0.0", interfaces);
  }

  private RoutingTables withBundle() throws IOException {
    return router("a", "1 e1 6", "2 e2 6", "3 e3 6", "9 Po1 54")
        .number(STACK + "9.1", 1)
        .number(STACK + "9.2", 1);
  }

  /** Router a has the neighbour 10.0.0.n on each of these interfaces n. */
  private RoutingTables withOspf(List<Integer> indexes, String... interfaces) throws IOException {
    RoutingTables tables = network.router("a", "a", "10.0.0.1", interfaces);
    for (int n : indexes) {
      tables
          .address("10.1." + n + ".1", n)
          .ip(OSPF_NEIGHBOUR + "3.10.1." + n + ".2.0", "10.0.0." + n)
          .number(OSPF_NEIGHBOUR + "6.10.1." + n + ".2.0", 8);
    }
    return tables;
  }

  @ParameterizedTest
  @CsvSource({"1 lo 24, 01", "9 lo 24, 01", "1 e0 6, e1"})
  void oneWrongPortNumberDiscreditsTheOthers(String other, String firstId) throws IOException {
    router("a", other, "2 e1 6", "3 e2 6")
        .text(LOCAL_PORT_ID + 1, firstId)
        .text(LOCAL_PORT_ID + 2, firstId.equals("01") ? "02" : "uplink")
        .neighbour(2, "b", "x", 0x08);
    assertThat(network.discover("")).containsExactly("a:null b:x");
    assertThat(network.output).contains("its LLDP port 2 is").doesNotContain("# edge");
  }

  @ParameterizedTest
  @CsvSource({"1", "2"})
  void theFarRouterNamesPortsThatTheNearOneCannot(int cables) throws IOException {
    RoutingTables a = router("a", "11 e1 6", "12 e2 6");
    RoutingTables b = router("b", "1 f1 6", "2 f2 6");
    for (int port = 1; port <= cables; port++) {
      a.neighbour(port, "b", "", 0x08);
      b.neighbour(port, "a", "e" + port, 0x08);
    }
    assertThat(network.discover(""))
        .isEqualTo(List.of("a:e1 b:f1", "a:e2 b:f2").subList(0, cables));
  }

  @Test
  void aBundleToTwoSwitchesLinksBothAndMeasuresNeither() throws IOException {
    withBundle().neighbour(1, "s1", "x", 0x20).neighbour(2, "s2", "x", 0x20);
    router("s2", "1 x 6").neighbour(1, "a", "e2", 0x08);
    assertThat(network.discover("")).containsExactly("a:null s1:null", "a:null s2:x");
    assertThat(network.output).contains("multipoint bundle", "# edge: ['e3']");
  }

  @Test
  void aTunnelKeepsItsLinksAndASharedPortIsNoEdge() throws IOException {
    RoutingTables tables = router("a", "1 e1 6", "2 e2 6", "5 Tu0 131");
    List.of("5.1", "5.2", "5.3", "1.4", "1.5")
        .forEach(row -> tables.text(CDP_DEVICE_ID + row, "s" + row.substring(2)));
    assertThat(network.discover(""))
        .containsExactly("a:null s1:null", "a:null s2:null", "a:null s3:null");
    assertThat(network.output).contains("multipoint tunnel", "share one port", "# edge: ['e2']");
  }

  @Test
  void aPortOutsideTheDatabaseIsSuggestedWithWhatIsBehindIt() throws IOException {
    network.printout = new IsisDatabase(2).cable("a", "b", 5, 5).print();
    router("a", "1 e1 6", "2 e2 6").neighbour(1, "b", "x", 0x08).neighbour(2, "shop", "x", 0x20);
    assertThat(network.discover("")).containsExactly("a:e1 b:null");
    assertThat(network.output)
        .contains("# edge: ['e2']")
        .containsPattern("'shop' on 'e2'.*likely edge port");
  }

  @Test
  void aMemberIsNeverTheFarEndOfABundle() throws IOException {
    withBundle().neighbour(1, "b", "x", 0x08);
    assertThat(network.discover("")).containsExactly("a:Po1 b:null");
    RoutingTables b = router("b", "1 x 6", "2 y 6");
    assertThat(network.discover("")).containsExactly("a:Po1 b:null");
    b.neighbour(1, "a", "e1", 0x08).neighbour(2, "a", "e2", 0x08);
    assertThat(network.discover("")).containsExactly("a:Po1 b:null");
    assertThat(network.output).contains("shows no bundle there");
  }

  @Test
  void aDeviceOnAPortWithSeveralRoutersBehindItIsNoneOfThem() throws IOException {
    withOspf(List.of(2, 3), "1 e1 6", "2 e1.10 135", "3 e1.20 135").neighbour(1, "sw", "x", 0x08);
    assertThat(network.discover(""))
        .containsExactly("10.0.0.2:null a:e1.10", "10.0.0.3:null a:e1.20");
  }

  @ParameterizedTest
  @CsvSource({"e1.10, 0x28, false", "e1.10, 0x08, true", "e1.0, 0x28, true"})
  void aSwitchLendsNoNameToARouterInAVlan(String unit, int capabilities, boolean isNamed)
      throws IOException {
    withOspf(List.of(2), "1 e1 6", "2 " + unit + " 135").neighbour(1, "b", "x", capabilities);
    assertThat(network.discover(""))
        .containsExactly(isNamed ? "a:" + unit + " b:null" : "10.0.0.2:null a:" + unit);
  }

  @Test
  void aRouterThatMayBeTheOneInAVlanIsNotAddedTwice() throws IOException {
    withOspf(List.of(6), "1 e1 6", "2 e2 6", "3 e3 6", "6 Vlan10 53 idle")
        .neighbour(1, "b", "x", 0x28)
        .neighbour(2, "sw", "x", 0x20);
    assertThat(network.discover("")).containsExactly("10.0.0.6:null a:null", "a:e2 sw:x");
    assertThat(network.output).contains("may be the same router as 10.0.0.6", "# edge: ['e3']");
    assertThat(network.discover("  b: {router_id: 10.0.0.6}\n"))
        .containsExactly("a:null b:null", "a:e2 sw:x");
  }
}
