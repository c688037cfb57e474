package netkrige.daemon.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.Cli;
import netkrige.network.Units;
import netkrige.testbed.IsisDatabase;
import netkrige.testbed.RoutingTables;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snmp4j.smi.IpAddress;
import org.snmp4j.smi.OctetString;

/**
 * {@code discover} against scripted routers. Router a has the ID 127.0.0.1, b 127.0.0.2 and so on.
 */
class DiscoverCommandTest {
  private static final String IF_TYPE = ScriptedAgent.IF + "3.";
  private static final String STACK = "1.3.6.1.2.1.31.1.2.1.3.";

  @TempDir Path folder;
  private ScriptedAgent agent;
  private RoutingTables tables;

  private static ScriptedAgent agentAt(String host, int port) throws IOException {
    return new ScriptedAgent(new InetSocketAddress(host, port), System::nanoTime, unused -> {});
  }

  @BeforeEach
  void start() throws IOException {
    agent = agentAt("127.0.0.1", 0);
    tables = new RoutingTables(agent, "a.example.net", "127.0.0.1");
    for (String name :
        List.of(
            "lo0", "et-1", "et-2", "ae0", "xe-1", "xe-2", "xe-3", "customer ${HOME}", "mgmt0")) {
      int index = agent.links.size() + 1;
      agent.add(index, name, 0).speedBps =
          name.equals("ae0") ? 0 : name.startsWith("et") ? 100_000_000_000L : 10_000_000_000L;
      tables.number(IF_TYPE + index, name.equals("lo0") ? 24 : name.equals("ae0") ? 161 : 6);
    }
    tables.number(STACK + "4.5", 1).number(STACK + "4.6", 1);
    tables.neighbour(2, "b.example.net", "et-7", 0x08).neighbour(3, "b.example.net", "et-8", 0x08);
    tables.neighbour(5, "c: #1", "xe-1", 0x28).neighbour(6, "c: #1", "xe-2", 0x28);
    tables
        .neighbour(7, "switch", "p1", 0x20)
        .neighbour(8, "server", "eth0", 0x01)
        .neighbour(9, "oob", "p9", 0x20);
  }

  @AfterEach
  void stop() {
    agent.close();
  }

  /** Parallel cables to b, an unnumbered bundle to c, a segment through a switch to d, and more. */
  private void runOspf() {
    tables.address("10.1.1.1", 2).address("10.1.2.1", 3).address("10.1.4.1", 7);
    tables.router(
        "127.0.0.1",
        "1 127.0.0.2 10.1.1.1 10",
        "1 127.0.0.2 10.1.2.1 30",
        "1 127.0.0.3 0.0.0.4 50",
        "2 10.1.4.1 10.1.4.1 100",
        "3 198.51.100.0 255.255.255.0 1");
    tables.router(
        "127.0.0.2",
        "1 127.0.0.1 10.1.2.2 31",
        "1 127.0.0.1 10.1.1.2 10",
        "1 127.0.0.3 10.1.5.1 50",
        "2 10.1.6.1 10.1.6.1 1",
        "1 127.0.0.9 10.1.9.1 1");
    tables.router(
        "127.0.0.3", "1 127.0.0.1 0.0.0.9 55", "1 127.0.0.2 10.1.5.2 50", "2 10.1.6.1 10.1.6.2 1");
    tables.router("127.0.0.4", "2 10.1.4.1 10.1.4.2 100", "2 10.1.6.1 10.1.6.3 1");
    tables.advertise(
        "0.0.0.0", RoutingTables.networkAdvertisement("10.1.4.1", "127.0.0.1", "127.0.0.4"));
    tables.advertise(
        "0.0.0.0",
        RoutingTables.networkAdvertisement("10.1.6.1", "127.0.0.2", "127.0.0.3", "127.0.0.4"));
    tables.advertise(
        "0.0.0.0",
        Arrays.copyOf(
            RoutingTables.routerAdvertisement("127.0.0.9", "1 127.0.0.2 10.1.9.2 1"), 20));
    tables.advertise("0.0.0.7", RoutingTables.routerAdvertisement("127.0.0.1"));
    tables.number("1.3.6.1.2.1.138.1.1.1.3.0", 1);
  }

  private Path config(String rest) throws IOException {
    Files.writeString(folder.resolve("community"), "hunter2");
    return Files.writeString(
        folder.resolve("n.yaml"),
        "# Our backbone\ncredentials:\n  lab: {version: 2c, community: '${file:community}'} # read-only\nrouters:\n  a: {address: '127.0.0.1:%d', timeout: 30s}\n%s"
            .formatted(agent.port(), rest));
  }

  private String discover(Path config, String... options) throws IOException {
    Cli result =
        Cli.run(
            Stream.concat(Stream.of("discover", "--config", config), Stream.of(options)).toArray());
    assertThat(result.status()).as(result.err()).isZero();
    Files.writeString(folder.resolve("found.yaml"), result.out());
    return result.out();
  }

  private NetworkConfig found() {
    return ConfigFile.read(folder.resolve("found.yaml"), Map.of()).network();
  }

  private List<String> cables() {
    return found().cables().stream()
        .map(
            cable ->
                "%s %s %s %d/%d"
                    .formatted(
                        cable.forwardName(),
                        cable.from().port(),
                        Units.formatBps(cable.capacityBps()),
                        cable.from().metric(),
                        cable.to().metric()))
        .toList();
  }

  @Test
  void mapsEveryKindOfOspfLinkAndSaysWhatItGuessedOrLeftOut() throws IOException {
    runOspf();
    String text = discover(config(""));
    assertThat(cables())
        .containsExactlyInAnyOrder(
            "a->b.example.net#cable1 et-1 100 Gb/s 10/10",
            "a->b.example.net#cable2 et-2 100 Gb/s 30/31",
            "a->c: -1 ae0 20.0 Gb/s 50/55",
            "a->127.0.0.4 xe-3 10.0 Gb/s 100/100",
            "b.example.net->c: -1 null 20.0 Gb/s 50/50",
            "b.example.net->127.0.0.9 null 100 Gb/s 1/1",
            "b.example.net->lan-10.1.6.1 null 100 Gb/s 1/1",
            "c: -1->lan-10.1.6.1 null 100 Gb/s 1/1",
            "127.0.0.4->lan-10.1.6.1 null 100 Gb/s 1/1");
    assertThat(text)
        .contains(
            "# Our backbone", "# read-only", "${file:community}", "# prefixes: ['198.51.100.0/24']")
        .contains(
            "# edge: ['customer $${HOME}'] #",
            "segment: true",
            "metric unknown: nothing shows the one out of 127.0.0.9",
            "IS-IS")
        .contains("router 127.0.0.9 in area 0.0.0.0: it is cut off after 20 bytes")
        .contains("# guessed")
        .doesNotContain("hunter2");
    Path again = Files.copy(folder.resolve("found.yaml"), folder.resolve("again.yaml"));
    assertThat(Cli.run("discover", "--config", again, "--diff").out())
        .startsWith("The network matches the config.");
    assertThat(discover(again)).isEqualTo(text);
  }

  @Test
  void keepsTheNamesAndCapacitiesOfATypedConfigAndShowsHowItDiffers() throws IOException {
    runOspf();
    Files.writeString(folder.resolve("more.yaml"), "routers: {b: {}}");
    Path config =
        config(
            """
              denver: &plain {}
              gone: *plain
            include: [more.yaml]
            links:
              - {from: denver, to: a, to_interface: xe-3, capacity: 2G, metric: 7} # leased
              - {from: gone, to: a, capacity: 1G}
            """);
    JsonNode differences =
        Cli.run("discover", "--config", config, "--diff", "--format", "json")
            .json()
            .get("differences");
    assertThat(
            differences
                .valueStream()
                .map(
                    row ->
                        row.valueStream().map(JsonNode::asText).collect(Collectors.joining("|"))))
        .contains(
            "gone|router|present|not seen",
            "denver->a|metric|7|100",
            "denver->a|capacity|2.00 Gb/s|10.0 Gb/s",
            "a->b|link|absent|present");
    assertThat(discover(config))
        .contains(
            "b is in an included file; give it router_id: 127.0.0.2",
            "not seen in the network",
            "# leased");
    assertThat(cables())
        .hasSize(10)
        .contains("denver->a null 2.00 Gb/s 100/100", "a->b#cable1 et-1 100 Gb/s 10/10");
    assertThat(found().routers().get(2).addressing().routerId()).isNull();
  }

  @Test
  void contactsNoOtherAddressUnlessItsRangeIsAllowed() throws IOException {
    runOspf();
    try (ScriptedAgent b = agentAt("127.0.0.2", agent.port());
        ScriptedAgent d = agentAt("127.0.0.4", agent.port())) {
      d.add(1, "ge-0", 0);
      new RoutingTables(d, "dallas", "127.0.0.4").address("10.1.4.2", 1);
      discover(config(""));
      assertThat(d.requests).isEmpty();
      discover(config(""), "--allow", "127.0.0.4/30");
      assertThat(b.requests).isEmpty();
      assertThat(found().polledRouters().stream().map(Router::name)).containsExactly("a", "dallas");
      assertThat(cables()).contains("a->dallas xe-3 1.00 Gb/s 100/100");
    }
  }

  @Test
  void withoutOspfItMapsLldpNeighboursThatForward() throws IOException {
    assertThat(discover(config(""))).contains("'oob' on 'mgmt0'", "LLDP only");
    assertThat(cables())
        .containsExactly(
            "a->b.example.net#cable1 et-1 100 Gb/s 10/10",
            "a->b.example.net#cable2 et-2 100 Gb/s 10/10",
            "a->c: -1 ae0 20.0 Gb/s 50/50",
            "a->switch xe-3 10.0 Gb/s 100/100");
  }

  @Test
  void aCableThatBothEndsReportIsOne() throws IOException {
    try (ScriptedAgent b = agentAt("127.0.0.1", 0)) {
      b.add(1, "et-8", 0);
      b.add(2, "et-7", 0);
      new RoutingTables(b, "b.example.net", "0.0.0.0")
          .neighbour(1, "a", "et-2", 0x08)
          .neighbour(2, "a", "et-1", 0x08);
      discover(config("  boston: {address: '127.0.0.1:%d', timeout: 30s}".formatted(b.port())));
      assertThat(
              found().cables().stream()
                  .filter(cable -> cable.routers().contains("boston"))
                  .map(cable -> cable.from().port() + " " + cable.to().port()))
          .containsExactly("et-1 et-7", "et-2 et-8");
    }
  }

  @Test
  void respectsSegmentsUpstreamsAndBundlesThatTheConfigNamesInItsOwnWay() throws IOException {
    runOspf();
    Path config =
        config(
            """
              c: {router_id: 127.0.0.3}
              d: {router_id: 127.0.0.4}
              ix: {segment: true}
              isp: {upstream: true}
            links:
              - {from: a, to: c, from_interface: [xe-1, xe-2], capacity: 20G, metric: 50, reverse_metric: 55}
              - {from: ix, to: c, capacity: 1G, metric: 1}
              - {from: d, to: ix, capacity: 1G, metric: 1}
              - {from: a, to: isp, from_interface: 'customer*', capacity: 1G}
            """);
    assertThat(Cli.run("discover", "--config", config, "--diff").out())
        .contains("b.example.net->ix")
        .doesNotContain("not seen", "a->c", "isp");
    assertThat(discover(config)).doesNotContain("not seen", "lan-", "# edge");
    assertThat(cables()).contains("a->c xe-1, xe-2 20.0 Gb/s 50/55").hasSize(10);
  }

  @Test
  void anInterfaceWithSeveralLinksMeasuresNoneAndIsNoEdgePort() throws IOException {
    tables.address("10.1.1.1", 2).address("10.1.2.1", 3);
    tables.router(
        "127.0.0.1",
        "1 127.0.0.2 10.1.1.1 10",
        "1 127.0.0.3 10.1.1.1 65535",
        "1 127.0.0.4 10.1.2.1 1");
    tables.router("127.0.0.2", "1 127.0.0.1 10.1.1.2 10");
    tables.router("127.0.0.3", "1 127.0.0.1 10.1.1.3 10");
    tables.router("127.0.0.4");
    assertThat(discover(config("")))
        .contains("'et-1' carries 2 links", "# maximum metric: a uses", "from a to 127.0.0.4")
        .doesNotContain("from_interface", "['et-", "'et-2',");
  }

  @Test
  void borderRoutersGetTheAreaOfTheirLoopback() throws IOException {
    tables.router("127.0.0.1", "1 127.0.0.2 10.1.1.1 10", "4 127.0.0.3 10.1.2.1 5");
    tables.router("127.0.0.2", "1 127.0.0.1 10.1.1.2 10");
    tables.advertise(
        "0.0.0.7",
        RoutingTables.routerAdvertisement(
            "127.0.0.1", "1 127.0.0.3 10.1.2.1 5", "3 127.0.0.1 255.255.255.255 1"));
    tables.advertise(
        "0.0.0.7", RoutingTables.routerAdvertisement("127.0.0.3", "1 127.0.0.1 10.1.2.2 5"));
    assertThat(discover(config(""))).contains("the virtual links of a");
    assertThat(found().cables().stream().map(cable -> cable.area().id())).containsExactly(0L, 7L);
    assertThat(found().router("a").addressing().area().id()).isEqualTo(7);
  }

  @Test
  void namesThePortsOfAPrintoutThatHasNoAddresses() throws IOException {
    tables.address("10.1.4.1", 7);
    IsisDatabase isis = new IsisDatabase(2).cable("a", "b", 5, 5).cable("a", "b", 5, 5);
    isis.cable("a", "d", 9, 9)
        .line("a", "Metric: 9 IP 10.1.4.0/30")
        .line("d", "Metric: 9 IP 10.1.4.0/30");
    String file = Files.writeString(folder.resolve("isis.txt"), isis.print()).toString();
    String text = discover(config("  b: {}"), "--lsdb", file);
    assertThat(cables())
        .containsExactly(
            "a->b#cable1 et-1 100 Gb/s 5/5",
            "a->b#cable2 et-2 100 Gb/s 5/5",
            "a->d xe-3 10.0 Gb/s 9/9");
    Path again = Files.copy(folder.resolve("found.yaml"), folder.resolve("again.yaml"));
    assertThat(discover(again, "--lsdb", file)).isEqualTo(text);
  }

  @Test
  void withoutADatabaseLinksComeFromTheNeighbourTable() throws IOException {
    tables.address("10.1.4.1", 7).number("1.3.6.1.2.1.14.8.1.4.10.1.4.1.0.0", 33);
    tables.put("1.3.6.1.2.1.14.10.1.3.10.1.4.2.0", new IpAddress("127.0.0.4"));
    tables.number("1.3.6.1.2.1.14.10.1.6.10.1.4.2.0", 8);
    assertThat(discover(config(""))).doesNotContain("SNMP view", "routing: ospf");
    assertThat(cables()).contains("a->127.0.0.4 xe-3 10.0 Gb/s 33/33").hasSize(4);
  }

  @Test
  void unequalParallelCablesFindTheirPortsByTheMetricsOfTheAdjacencyTable() throws IOException {
    String isisMib = "1.3.6.1.2.1.138.1.";
    tables.put(isisMib + "1.1.3.0", new OctetString(new byte[] {0, 0, 0, 0, 0, 1}));
    for (int port : List.of(2, 3)) {
      tables
          .number(isisMib + "3.2.1.2." + port, port)
          .number(isisMib + "4.1.1.3." + port + ".2", 10 * port);
      tables.number(isisMib + "6.1.1.2." + port + ".1", 3);
      tables.put(
          isisMib + "6.1.1.6." + port + ".1", new OctetString(new byte[] {0, 0, 0, 0, 0, 2}));
    }
    String far = "0000.0000.0002.00";
    IsisDatabase isis = new IsisDatabase(2).cable("a", far, 30, 30).cable("a", far, 20, 20);
    Path file =
        Files.writeString(
            folder.resolve("isis.txt"), isis.print().replaceAll("  Hostname: 0.*\n", ""));
    discover(config(""), "--lsdb", file.toString());
    assertThat(found().cables().stream().map(each -> each.to().port() + " " + each.to().metric()))
        .containsExactly("et-2 30", "et-1 20");
  }
}
