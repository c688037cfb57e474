package netkrige.collector.following;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;
import netkrige.network.RoutingState;
import netkrige.network.time.Clock;
import netkrige.testbed.RoutingTables;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snmp4j.PDU;

/** Routers a and d are polled. Two cables join b and c, which are not. */
@Timeout(60)
class OspfFollowingTest {
  private static final String A_B = "1 10.0.0.2 10.1.1.1 5";
  private static final String B_A = "1 10.0.0.1 10.1.1.2 5";
  private static final String B_C_1 = "1 10.0.0.3 10.1.2.1 10";
  private static final String B_C_2 = "1 10.0.0.3 10.1.3.1 20";

  @TempDir Path folder;
  private final List<RoutingState> told = new CopyOnWriteArrayList<>();
  private final List<ScriptedAgent> agents = new ArrayList<>();
  private final List<RoutingTables> tables = new ArrayList<>();
  private String yaml;
  private RoutingFollower follower;

  @BeforeEach
  void start() throws Exception {
    for (String id : List.of("10.0.0.1", "10.0.0.4")) {
      agents.add(
          new ScriptedAgent(
              new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
              System::nanoTime,
              unused -> {}));
      tables.add(new RoutingTables(agents.get(agents.size() - 1), "", id));
    }
    advertise("10.0.0.1", A_B);
    advertise("10.0.0.2", B_A, B_C_1, B_C_2);
    advertise(
        "10.0.0.3", "1 10.0.0.2 10.1.3.2 21", "1 10.0.0.2 10.1.2.2 11", "1 10.0.0.4 0.0.0.7 3");
    advertise("10.0.0.4", "1 10.0.0.3 0.0.0.2 4");
    yaml =
        """
        credentials: {c: {version: 2c, community: x}}
        routing: ospf
        routers:
          a: {address: '127.0.0.1:%d', timeout: 500ms, router_id: 10.0.0.1}
          b: {router_id: 10.0.0.2}
          c: {router_id: 10.0.0.3}
          d: {address: '127.0.0.1:%d', timeout: 500ms, router_id: 10.0.0.4}
          static: {}
        links:
          - {from: a, to: b, capacity: 1G}
          - {from: b, to: c, capacity: 1G, name: one, from_address: 10.1.2.1}
          - {from: c, to: b, capacity: 1G, name: two, to_address: 10.1.3.1}
          - {from: c, to: d, capacity: 1G}
          - {from: d, to: static, capacity: 1G, metric: 99}
        """
            .formatted(agents.get(0).port(), agents.get(1).port());
    reload(yaml);
  }

  private RoutingState reload(String text) throws Exception {
    if (follower != null) {
      follower.close();
    }
    Path file = Files.writeString(folder.resolve("n.yaml"), text);
    follower =
        new RoutingFollower(
            ConfigFile.read(file, Map.of()).network(), Clock.SYSTEM, told::add, follower);
    return afterNextCheck();
  }

  @AfterEach
  void stop() {
    follower.close();
    agents.forEach(ScriptedAgent::close);
  }

  private void advertise(String id, String... links) {
    tables.forEach(each -> each.router(id, links));
  }

  /** By then the sum of checksums has been doubted once. */
  private RoutingState afterTwoChecks() throws Exception {
    afterNextCheck();
    return afterNextCheck();
  }

  private RoutingState afterNextCheck() throws Exception {
    agents.forEach(agent -> agent.requests.clear());
    follower.check();
    return told.get(told.size() - 1);
  }

  @Test
  void readsEachWaysMetricAndThenOnlyWhatChanged() throws Exception {
    assertThat(afterNextCheck())
        .isEqualTo(
            new RoutingState(
                new BitSet(), List.of(5L, 5L, 10L, 11L, 21L, 20L, 3L, 4L, 99L, 99L), new BitSet()));
    assertThat(agents.get(0).requests).hasSize(1);
    advertise("10.0.0.2", B_A, B_C_1, "1 10.0.0.3 10.1.3.1 77");
    assertThat(afterNextCheck().metrics().get(5)).isEqualTo(77);
    assertThat(agents.get(0).requests.stream().filter(request -> request.getType() == PDU.GET))
        .hasSize(1);
    assertThat(agents.get(1).requests).isEmpty();
    assertThat(told).hasSize(2);
  }

  @Test
  void aParallelCableThatOneEndWithdrawsIsDownUntilItReturns() throws Exception {
    advertise("10.0.0.2", B_A, B_C_2);
    assertThat(afterNextCheck().downLinks().stream()).containsExactly(2, 3);
    assertThat(afterNextCheck().metrics().subList(4, 6)).containsExactly(21L, 20L);
    advertise("10.0.0.2", B_A, B_C_1, B_C_2);
    assertThat(afterNextCheck().downLinks().stream()).isEmpty();
  }

  @Test
  void anAdvertisementThatIsCutOffTakesNoLinkDown() throws Exception {
    tables
        .get(0)
        .advertise(
            "0.0.0.0",
            Arrays.copyOf(RoutingTables.routerAdvertisement("10.0.0.2", B_A, B_C_1, B_C_2), 36));
    assertThat(afterNextCheck().downLinks().stream()).isEmpty();
    assertThat(told).as("the metrics stay as they were").hasSize(1);
  }

  @Test
  void aRouterThatIsCutOffOrSilentIsReplacedByTheNext() throws Exception {
    tables.get(0).router("10.0.0.1");
    tables.get(1).router("10.0.0.2", B_C_1);
    assertThat(afterNextCheck().downLinks().stream()).containsExactly(0, 1, 4, 5);
    agents.get(1).editResponse = (request, response) -> null;
    advertise("10.0.0.1", A_B);
    assertThat(afterNextCheck().downLinks().stream()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFetchThatFailsOrIsLostIsTriedAgain(boolean isLost) throws Exception {
    agents.get(0).editResponse =
        (request, response) -> {
          if (!request.get(0).getOid().toString().startsWith(RoutingTables.ADVERTISEMENTS)) {
            return response;
          }
          response.setErrorStatus(PDU.genErr);
          return isLost ? null : response;
        };
    advertise("10.0.0.2", B_A, B_C_2);
    assertThat(afterNextCheck().downLinks().stream()).isEmpty();
    agents.get(0).editResponse = (request, response) -> response;
    assertThat(afterNextCheck().downLinks().stream()).containsExactly(2, 3);
  }

  @Test
  void oneEndsWithdrawalIsEnoughWhileTheOtherCannotBeRead() throws Exception {
    byte[] whole = RoutingTables.routerAdvertisement("10.0.0.2", B_A, B_C_1, B_C_2);
    tables.get(0).advertise("0.0.0.0", Arrays.copyOf(whole, 36));
    advertise("10.0.0.3", "1 10.0.0.2 10.1.3.2 21", "1 10.0.0.4 0.0.0.7 3");
    assertThat(afterNextCheck().downLinks().stream()).containsExactly(2, 3);
  }

  @Test
  void aFlushIsSeenThoughNoChecksumChanges() throws Exception {
    tables.forEach(each -> each.flush("10.0.0.4"));
    assertThat(afterTwoChecks().downLinks().stream()).containsExactly(6, 7);
  }

  private void shareLan(String... routerIds) {
    tables.forEach(
        each ->
            each.advertise("0.0.0.0", RoutingTables.networkAdvertisement("10.9.0.1", routerIds)));
  }

  @Test
  void aCutIsSeenBetweenRoutersThatAlsoShareALan() throws Exception {
    shareLan("10.0.0.1", "10.0.0.2", "10.0.0.4");
    advertise("10.0.0.1", A_B, "2 10.9.0.1 10.9.0.1 70");
    advertise("10.0.0.2", B_A, B_C_1, B_C_2, "2 10.9.0.1 10.9.0.2 70");
    advertise("10.0.0.4", "1 10.0.0.3 0.0.0.2 4", "2 10.9.0.1 10.9.0.4 70");
    assertThat(afterNextCheck().downLinks().stream()).isEmpty();
    advertise("10.0.0.1", "2 10.9.0.1 10.9.0.1 70");
    assertThat(afterNextCheck().downLinks().stream()).containsExactly(0, 1);
    NetworkConfig network = ConfigFile.read(folder.resolve("n.yaml"), Map.of()).network();
    assertThat(LiveRouting.readOnce(network, Clock.SYSTEM).downLinks().stream())
        .containsExactly(0, 1);
    shareLan("10.0.0.1", "10.0.0.2");
    assertThat(afterTwoChecks().downLinks().stream())
        .as("the LAN has shrunk")
        .containsExactly(0, 1);
  }

  @Test
  void cablesThatDescribeALanAreUpWhileTheirRoutersAreOnIt() throws Exception {
    shareLan("10.0.0.1", "10.0.0.2", "10.0.0.4");
    advertise("10.0.0.1", "2 10.9.0.1 10.9.0.1 70");
    advertise("10.0.0.2", B_C_1, B_C_2, "2 10.9.0.1 10.9.0.2 71");
    advertise("10.0.0.4", "1 10.0.0.3 0.0.0.2 4", "2 10.9.0.1 10.9.0.4 72");
    RoutingState state =
        reload(
            yaml.replace("from: a, to: b", "from: b, to: d")
                .replace("links:", "links:\n  - {from: a, to: d, capacity: 1G}"));
    assertThat(state.downLinks().stream()).isEmpty();
    assertThat(state.metrics()).startsWith(70L, 72L, 71L, 72L);
    shareLan("10.0.0.1", "10.0.0.4");
    assertThat(afterNextCheck().downLinks().stream()).containsExactly(2, 3);
  }

  @Test
  void parallelCablesAreToldApartByTheInterfacesOfAPolledRouter() throws Exception {
    agents.get(0).add(1, "e1", 0);
    agents.get(0).add(2, "e2", 0);
    agents.get(0).add(3, "e2.0", 0);
    tables.get(0).address("10.1.1.1", 1).address("10.1.5.1", 3);
    advertise("10.0.0.1", "1 10.0.0.2 10.1.5.1 5");
    advertise("10.0.0.2", "1 10.0.0.1 10.1.5.2 5", B_C_1, B_C_2);
    String cable = "{from: a, to: b, capacity: 1G";
    String both =
        cable + ", name: x, from_interface: e1}\n  - " + cable + ", name: y, from_interface: e2";
    assertThat(reload(yaml.replace(cable, both)).downLinks().stream()).containsExactly(0, 1);
  }

  @Test
  void aFurtherRouterIsAskedForAnAreaThatTheFirstLacks() throws Exception {
    tables
        .get(1)
        .advertise(
            "0.0.0.7", RoutingTables.routerAdvertisement("10.0.0.4", "1 10.0.0.5 10.7.0.1 8"));
    tables
        .get(1)
        .advertise(
            "0.0.0.7", RoutingTables.routerAdvertisement("10.0.0.5", "1 10.0.0.4 10.7.0.2 9"));
    String areas =
        yaml.replace("static: {}", "static: {router_id: 10.0.0.5}")
            .replace("metric: 99", "area: 7");
    assertThat(reload(areas).metrics()).endsWith(8L, 9L);
    agents.get(1).editResponse = (request, response) -> null;
    assertThat(afterNextCheck().downLinks().stream()).isEmpty();
    assertThat(follower.status().isWell()).isFalse();
    assertThat(follower.status().detail()).contains("d: ", "area 0.0.0.7");
    agents.get(1).editResponse = (request, response) -> response;
    tables.get(1).advertise("0.0.0.7", RoutingTables.routerAdvertisement("10.0.0.5"));
    assertThat(afterNextCheck().downLinks().stream()).containsExactly(8, 9);
  }

  @Test
  void withoutAreasInTheConfigACableBetweenBorderRoutersMayLieInAnother() throws Exception {
    for (byte[] bytes :
        List.of(
            RoutingTables.routerAdvertisement("10.0.0.1", A_B),
            RoutingTables.routerAdvertisement("10.0.0.4", "1 10.0.0.3 0.0.0.2 4"))) {
      bytes[20] = 1;
      tables.get(0).advertise("0.0.0.0", bytes);
    }
    String more = "  - {from: a, to: d, capacity: 1G}\n  - {from: a, to: c, capacity: 1G}\n";
    assertThat(reload(yaml + more).downLinks().stream()).containsExactly(12, 13);
  }

  @Test
  void aRouterThatIsCutOffSpeaksOnlyForItsOwnIsland() throws Exception {
    tables.get(0).router("10.0.0.1");
    tables.get(1).router("10.0.0.2", B_C_1);
    assertThat(afterNextCheck().downLinks().stream()).containsExactly(0, 1, 4, 5);
    assertThat(follower.status().isWell()).isTrue();
    agents.get(1).editResponse = (request, response) -> null;
    assertThat(afterNextCheck().downLinks().stream()).containsExactly(0, 1, 4, 5);
    assertThat(follower.status().isWell()).isFalse();
    assertThat(follower.status().detail()).contains("cut off from b, c, d in area 0.0.0.0", "d: ");
  }

  @Test
  void withoutAreasInTheConfigABorderRouterIsAskedForTheRoutersThatAreMissing() throws Exception {
    byte[] border = RoutingTables.routerAdvertisement("10.0.0.4", "1 10.0.0.3 0.0.0.2 4");
    border[20] = 1;
    tables.forEach(each -> each.advertise("0.0.0.0", border));
    tables
        .get(1)
        .advertise(
            "0.0.0.7", RoutingTables.routerAdvertisement("10.0.0.4", "1 10.0.0.5 10.7.0.1 8"))
        .advertise(
            "0.0.0.7", RoutingTables.routerAdvertisement("10.0.0.5", "1 10.0.0.4 10.7.0.2 9"));
    assertThat(reload(yaml.replace("static: {}", "static: {router_id: 10.0.0.5}")).metrics())
        .endsWith(8L, 9L);
    tables.get(1).advertise("0.0.0.7", RoutingTables.routerAdvertisement("10.0.0.5"));
    assertThat(afterNextCheck().downLinks().stream()).containsExactly(8, 9);
  }

  @Test
  void aDeadRouterBehindABorderRouterIsDownAtTheFirstRead() throws Exception {
    byte[] border =
        RoutingTables.routerAdvertisement(
            "10.0.0.3", "1 10.0.0.2 10.1.3.2 21", "1 10.0.0.2 10.1.2.2 11");
    border[20] = 1;
    tables.get(0).advertise("0.0.0.0", border);
    agents.get(1).editResponse = (request, response) -> null;
    NetworkConfig network = ConfigFile.read(folder.resolve("n.yaml"), Map.of()).network();
    assertThat(LiveRouting.readOnce(network, Clock.SYSTEM).downLinks().stream())
        .containsExactly(6, 7);
  }
}
