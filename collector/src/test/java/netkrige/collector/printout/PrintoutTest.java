package netkrige.collector.printout;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static netkrige.collector.printout.DrawnNetwork.describe;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Random;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.config.InputException;
import netkrige.config.Prefix;
import netkrige.network.RoutingArea;
import netkrige.testbed.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fixtures are the output of six FRR 8.4 routers. */
class PrintoutTest {
  private static final String LEVEL_2 = "IS-IS Level-2 Link State Database:\n";

  private static String fixture(String name) throws IOException {
    try (InputStream in = PrintoutTest.class.getResourceAsStream("/printouts/" + name + ".txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8);
    }
  }

  private static Printout read(String text) {
    return Printout.read("f", text);
  }

  private static Announcement entry(Printout printout, String id, RoutingArea area) {
    return printout.announcements().stream()
        .filter(each -> each.origin().id().equals(id) && each.area().equals(area))
        .findFirst()
        .orElseThrow();
  }

  /** A Cisco LSP, whose lines are "metric neighbour". */
  private static String lsp(String id, int sequence, String... neighbours) {
    StringBuilder text = new StringBuilder("%s 0x%08X 0x1234 900 0/0/0\n".formatted(id, sequence));
    for (String each : neighbours) {
      text.append("  Metric: ").append(each.replace(" ", " IS-Extended ")).append(".00\n");
    }
    return text.toString();
  }

  @Test
  void readsFrrsIsisWithCutNamesFragmentsAndBothMetricStyles() throws IOException {
    Printout printout = read(fixture("frr-isis"));
    assertThat(describe(printout))
        .containsExactly(
            "ams.example.net [core-frankfurt-2=13, lon.04=23, lon=14]",
            "core-frankfurt-1 [core-frankfurt-2=1001, core-frankfurt-2=30, lon.04=21]",
            "core-frankfurt-2 [ams.example.net=12, core-frankfurt-1=1002, core-frankfurt-1=31]",
            "lon OVERLOADED [ams.example.net=15, lon.04=24, par=16]",
            "lon.04 [ams.example.net=0, core-frankfurt-1=0, lon=0]",
            "mad [par=19]",
            "par [lon=17]",
            "par [mad=18]");
    assertThat(entry(printout, "mad", RoutingArea.LEVEL_1).identity().systemId())
        .isEqualTo("0a0b.0c0d.0e0f");
    assertThat(entry(printout, "ams.example.net", RoutingArea.BACKBONE).networks()).hasSize(193);
    assertThat(printout.problems()).isEmpty();
    assertThat(printout.cutShort()).isNull();
    assertThat(describe(read(fixture("frr-isis-purged")))).contains("lon.04 WITHDRAWN []");
  }

  @Test
  void findsFrrsSystemIdsWithoutALanOrSubnets() throws IOException {
    Printout printout = read(fixture("frr-isis-point-to-point").replaceAll(".*IP Reach.*\n", ""));
    assertThat(describe(printout))
        .contains("core-frankfurt-1 [core-frankfurt-2=1001, core-frankfurt-2=30]")
        .contains("ams.example.net [core-frankfurt-2=13, lon=14]");
    assertThat(entry(printout, "core-frankfurt-1", RoutingArea.BACKBONE).identity().systemId())
        .isEqualTo("1921.6800.1007");
  }

  @Test
  void takesSystemIdsFromTheHostnameTableWhereNothingElseTells() {
    String database =
        """
        IS-IS Level-2 link-state database:
        LSP ID  PduLen  SeqNumber   Chksum  Holdtime  ATT/P/OL
        a.00-00  90 0x00000003 0x1111 900 0/0/0
          Extended Reachability: 0000.0000.0007.00 (Metric: 5)
        b.00-00  90 0x00000003 0x1111 900 0/0/0
          Extended Reachability: 0000.0000.0001.00 (Metric: 6)
        c.00-00  90 0x00000003 0x1111 900 0/0/0
          Extended Reachability: 0000.0000.0001.00 (Metric: 7)
            3 LSPs
        """;
    assertThat(describe(read(database))).contains("a UNREADABLE []");
    assertThat(read(database).problems())
        .anyMatch(each -> each.matches("it cannot be told.*show isis hostname.*"));
    String table =
        "Level  System ID      Dynamic Hostname\n2      0000.0000.0007 c\n     * 0000.0000.0001 a\n";
    assertThat(describe(read(database + table))).containsExactly("a [c=5]", "b [a=6]", "c [a=7]");
  }

  @Test
  void readsFrrsOspfAreasWithVirtualAndUnnumberedLinks() throws IOException {
    Printout printout = read(fixture("frr-ospf"));
    assertThat(printout.announcements()).hasSize(10);
    assertThat(entry(printout, "10.255.0.4", RoutingArea.BACKBONE).reaches())
        .map(
            each ->
                "%s %s %d %b"
                    .formatted(
                        each.neighbour().id(), each.address(), each.ifIndex(), each.isVirtual()))
        .containsExactly(
            "10.255.0.5 10.100.5.1 0 true", "10.255.0.3 null 2 false", "10.9.0.4 10.9.0.4 0 false");
    assertThat(entry(printout, "10.255.0.6", RoutingArea.ospf(2)).networks())
        .containsExactlyInAnyOrder(Prefix.parse("10.100.6.0/30"), Prefix.parse("10.255.0.6"));
    assertThat(describe(printout)).contains("10.9.0.4 [10.255.0.1=0, 10.255.0.3=0, 10.255.0.4=0]");
    assertThat(describe(read(fixture("frr-ospf") + fixture("frr-ospf-flushed"))))
        .contains("10.255.0.4 WITHDRAWN []");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Metric: 5 IS-Extended b.00|Interface IP Address: 10.0.0.1|Neighbor IP Address: 10.0.0.2|Physical BW: 1000000 kbits/sec",
        "Extended IS : b.00 Metric : 5|Interface IP Address : 10.0.0.1|IP Neighbor Address : 10.0.0.2|Maximum Bandwidth: 1 Gbps",
        "IS extended neighbor: b.00, Metric: default 5 SubTLV len: 26|IP address: 10.0.0.1|Neighbor's IP address: 10.0.0.2|Maximum bandwidth: 1000Mbps",
        "Extended Reachability: b.00 (Metric: 5)|Local Interface IP Address(es): 10.0.0.1|Remote Interface IP Address(es): 10.0.0.2|Maximum Bandwidth: 1.25e+08 (Bytes/sec)"
      })
  void readsALinksAddressesAndBandwidth(String link, String near, String far, String rate) {
    String text =
        "%s%s  %s\n    %s\n    %s\n    %s\n  IP address: 10.9.9.9\nr#"
            .formatted(LEVEL_2, lsp("a.00-00", 1), link, near, far, rate);
    Announcement entry = read(text).announcements().get(0);
    Reach reach = entry.reaches().get(0);
    assertThat(reach)
        .isEqualTo(new Reach(reach.neighbour(), 5, "10.0.0.1", "10.0.0.2", 0, 1e9, false));
    assertThat(entry.identity().addresses()).containsExactly("10.9.9.9");
  }

  @Test
  void saysThatJunosDetailHidesTheOverloadBit() {
    Printout printout =
        read(
            """
            IS-IS level 1 link-state database:
            a.00-00 Sequence: 0x7, Checksum: 0xcc25, Lifetime: 901 secs
               IPV4 Unicast IS neighbor: b.00     Metric:       10
               IPV6 Unicast IS neighbor: b.00     Metric:       20
               IP prefix: 10.1.1.0/24             Metric:       10 Internal Up
               IP prefix: 10.2.2.0/24             Metric:       30 Internal Down
            b.00-00 Sequence: 0x7, Checksum: 0, Lifetime: 0 secs
            """);
    assertThat(describe(printout)).containsExactly("a [b=10]", "b WITHDRAWN []");
    assertThat(printout.announcements().get(0).networks())
        .containsExactly(Prefix.parse("10.1.1.0/24"));
    assertThat(printout.announcements().get(0).hasLeakedRoutes()).isTrue();
    assertThat(printout.problems()).singleElement().asString().contains("extensive");
  }

  @Test
  void theLaterPrintoutWinsUnlessItShowsOnlyAPart() {
    String first =
        "r#show\n"
            + LEVEL_2
            + lsp("a.00-00", 5, "1 b")
            + lsp("a.00-01", 5, "2 c")
            + lsp("b.00-00", 5, "1 a")
            + lsp("c.00-00", 5, "2 a");
    String second = "r#show\n" + LEVEL_2 + lsp("a.00-00", 1, "9 b") + lsp("b.00-00", 1, "9 a");
    assertThat(describe(read(first + second))).containsExactly("a [b=9]", "b [a=9]");
    String single = "r#show\n" + LEVEL_2 + lsp("a.00-00", 5, "1 b") + "r#";
    assertThat(describe(read(first + single)))
        .containsExactly("a [b=1, c=2]", "b [a=1]", "c [a=2]");
    String abandoned = "r#show\n" + LEVEL_2 + lsp("a.00-00", 1, "9 b") + " --More-- \n";
    assertThat(read(abandoned).cutShort()).contains("pager");
    assertThat(read(abandoned + "r#").cutShort()).contains("without an entry for 'b'");
    assertThat(read(abandoned + second).cutShort()).isNull();
  }

  @Test
  void aLookAtOneNetworkLsaReplacesNoOther() {
    DrawnNetwork network = new DrawnNetwork(new Random(1), 3, 2, "r", 9);
    String whole = Dialect.OSPF_IOS.print(network);
    String one = whole.substring(whole.lastIndexOf("OSPF Router"), whole.lastIndexOf("LS age"));
    assertThat(describe(read(whole + one + "\nr#"))).isEqualTo(network.expected(false));
  }

  @Test
  void choosesTheLargestInstanceOutsideAVrfOnEachRouter() {
    String pair = lsp("a.00-00", 1, "1 b") + lsp("b.00-00", 1, "1 a");
    Printout printout =
        read(
            "a#show\nIS-IS Process: big LSP database VRF: blue\n"
                + LEVEL_2
                + pair
                + lsp("x.00-00", 1)
                + "Tag small:\n"
                + LEVEL_2
                + lsp("y.00-00", 1, "1 z")
                + "Tag core:\n"
                + LEVEL_2
                + pair
                + "c#show\nTag other:\n"
                + LEVEL_2.replace('2', '1')
                + lsp("c.00-00", 1, "1 a")
                + "c#");
    assertThat(describe(printout)).containsExactly("a [b=1]", "b [a=1]", "c [a=1]");
    assertThat(printout.problems())
        .containsExactly(
            "it has several IS-IS databases; 'core', 'other' was read, and 'big' in VRF 'blue', 'small' left out");
  }

  @Test
  void readsBothOfIosXrsCountsAndAMetricOfZero() {
    String text =
        "IS-IS core (Level-2) Link State Database\n"
            + lsp("a.00-00", 1, "0 b")
            + lsp("b.00-00", 1, "5 a")
            + " Total LSP count: 2 (L1: 0, L2 2, local L1: 0, local L2 1)";
    assertThat(describe(read(text))).containsExactly("a [b=1]", "b [a=5]");
    assertThat(read(text).cutShort()).isNull();
    assertThat(read(text.replace("count: 2", "count: 3")).cutShort()).contains("counts 3");
  }

  @ParameterizedTest
  @CsvSource({
    "0/0/0, 1/0/0, true",
    "1/0/0, 1/0/0, false",
    "0/0/1, 1/0/0, false",
    "0/0/0, 0/0/0, false"
  })
  void saysWhenOnlySomeExitsSetTheAttachedBit(String ofX, String ofY, boolean isNoted) {
    Printout printout =
        read(
            LEVEL_2.replace('2', '1')
                + lsp("s.00-00", 1, "1 x", "2 y")
                + lsp("x.00-00", 1, "1 s").replace("0/0/0", ofX)
                + lsp("y.00-00", 1, "2 s").replace("0/0/0", ofY)
                + LEVEL_2
                + lsp("x.00-00", 1, "1 y")
                + lsp("y.00-00", 1, "1 x"));
    assertThat(printout.problems())
        .hasSize(isNoted ? 1 : 0)
        .allMatch(each -> each.matches("the attached bit .* not by 'x';.*"));
  }

  @Test
  void keepsRoutersOfOneNameApart() {
    String router = lsp("Router.00-00", 1, "1 hub") + "  Hostname: Router\n  IP Address: 10.0.0.";
    Printout printout =
        read(
            LEVEL_2
                + router
                + "1\n"
                + router
                + "2\n"
                + lsp("hub.00-00", 1, "1 Router", "1 Router"));
    assertThat(describe(printout))
        .contains("hub [Router-10-0-0-1=1, Router-10-0-0-2=1]", "Router-10-0-0-2 [hub=1]");
    assertThat(printout.problems()).containsExactly("several routers are called 'Router'");
  }

  @Test
  void aDeadRoutersLingeringEntryIsNoCut() {
    String last = lsp("b.00-00", 1, "1 a") + "  Metric: 1 IP 10.0.0.0/24\n";
    String text =
        LEVEL_2 + lsp("dead.00-00", 1, "1 b", "1 expired") + lsp("a.00-00", 1, "1 b") + last;
    assertThat(read(text).cutShort()).isNull();
  }

  @Test
  void aLostLineIsToldAndLeavesTheEntryUnreadable() throws IOException {
    Printout ospf = read(fixture("frr-ospf").replaceFirst(".*Metric: 30\n", ""));
    assertThat(ospf.cutShort()).isEqualTo("the LSA of 10.255.0.1 has 6 links, but shows 5");
    assertThat(describe(ospf)).contains("10.255.0.1 UNREADABLE []");
    Printout isis = read(fixture("frr-isis").replaceFirst("c: 19\\)", "%LINK-3-UPDOWN: down"));
    assertThat(isis.cutShort()).contains("in the LSP of 'mad'");
    assertThat(describe(isis)).contains("mad UNREADABLE []");
    assertThat(read(fixture("frr-isis").replace(" 2 LSPs", " 3 LSPs")).cutShort())
        .isEqualTo("it counts 3 LSPs, but shows 2");
  }

  @Test
  void readsFilesAsPeopleSaveThem(@TempDir Path folder) throws IOException {
    String text = fixture("frr-isis");
    Path file = Files.writeString(folder.resolve("f"), text.strip().replace("\n", "\r\n"), UTF_16);
    assertThat(Printout.read(file)).isEqualTo(read(text));
    assertThatThrownBy(() -> Printout.read(folder.resolve("absent")))
        .hasMessageEndingWith("absent: cannot read: no such file or directory");
    assertThatThrownBy(() -> read("x\n".repeat(Printout.MAX_LINES + 1)))
        .hasMessageContaining("limit");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "' ; '|it is empty",
        "hello|unknown kind",
        "r#show isis data;% Invalid input detected at marker.|the error '% Invalid input",
        "{;\"areas\": []|JSON or XML",
        "<rpc-reply>|JSON or XML",
        "OSPFv3 Router with ID (1.1.1.1);Router Link States (Area 0);LS age: 1;Number of Links: 0|OSPFv3",
        "IS-IS Level-2 Link State Database:;LSPID LSP Seq Num;a.00-00 0x1 0x1 9 0/0/0|show isis database detail",
        "Router Link States (Area 0);Link ID  ADV Router  Age|without their contents",
        "OSPF database, Area 0.0.0.0;Type ID Adv Rtr;Router 1.1.1.1 1.1.1.1 0x80000001 1 0x22 0x1 36|without their contents",
        "LS age: 1;LS Type: Router Links|lacks the heading"
      })
  void saysWhatAWrongFileIs(String lines, String cause) {
    assertThatThrownBy(() -> read(lines.replace(';', '\n') + "\n"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("f: ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "isis-frr, 4, 'r1 [r2.02=21, r2=1001]'",
    "isis-iosxe, 12, 'R3_nx [R1_xe.02=40, R2_xr.03=40]'",
    "isis-iosxr, 22, 'R6 [R3.05=40, R7.02=40]'",
    "isis-nxos, 12, 'R3_nx [R1_xe.02=40, R2_xr.03=40]'",
    "ospf-ios-three-areas, 37, '10.0.0.1 [10.0.12.1=10, 10.0.13.1=10, 10.0.14.1=10]'",
    "ospf-iosxr-network, 5, '10.1.2.1 [10.16.2.2=0, 10.4.1.1=0]'",
    "ospf-iosxr-router, 4, '10.4.1.1 [10.1.2.1=1, 10.1.4.4=1]'",
    "ospf-junos, 5, '10.100.5.5 [10.34.2.250=1]'",
    "ospf-nxos-network, 5, '10.1.2.1 [10.100.2.2=0, 10.4.1.1=0]'",
    "ospf-nxos-router, 4, '10.4.1.1 [10.1.2.1=1, 10.1.4.4=1]'"
  })
  void readsVendorsOwnPrintouts(String name, int count, String entry) {
    Printout printout = Printout.read(Project.data("lsdb").resolve(name + ".txt"));
    assertThat(describe(printout)).hasSize(count).contains(entry);
    assertThat(printout.cutShort() != null).isEqualTo(name.equals("ospf-junos"));
  }
}
