package netkrige.collector.snmp;

import static netkrige.testbed.ScriptedAgent.IF;
import static netkrige.testbed.ScriptedAgent.IFX;
import static netkrige.testbed.ScriptedAgent.UP_TIME;
import static netkrige.testbed.ScriptedAgent.remove;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snmp4j.PDU;
import org.snmp4j.smi.Counter32;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;

/** Agents that stall, refuse or lose ports for a while: what that costs, and that it ends. */
class FailingAgentTest extends PollerRig {
  private static boolean isOfPorts(OID oid) {
    return !oid.equals(new OID(UP_TIME));
  }

  private void heal() {
    agent.editResponse = (request, response) -> response;
    agent.editMib = mib -> {};
  }

  private int requestsIn(int slots) throws Exception {
    agent.requests.clear();
    nextMbps("e1", slots);
    return agent.requests.size();
  }

  private static int firstAsked(PDU request, Predicate<OID> test) {
    return IntStream.range(0, request.size())
        .filter(i -> test.test(request.get(i).getOid()))
        .findFirst()
        .orElse(-1);
  }

  private void refuse(Predicate<OID> test, boolean namesIt) {
    agent.editResponse =
        (request, response) -> {
          int at = firstAsked(request, test);
          return at < 0 ? response : ScriptedAgent.error(request, PDU.genErr, namesIt ? at + 1 : 0);
        };
  }

  private int startHealthy(int ports) throws Exception {
    addPorts(ports);
    start();
    nextMbps("e1", 2);
    return requestsIn(10);
  }

  @Test
  void aStallIsNamedAndLeavesRequestsAsLargeAsBefore() throws Exception {
    int healthy = startHealthy(48);
    agent.editResponse =
        (request, response) ->
            firstAsked(request, FailingAgentTest::isOfPorts) < 0 ? response : null;
    assertThat(nextMbps("e1", 15)).containsOnly(-1);
    assertThat(status().error()).contains("uptime, but not for other values");
    heal();
    nextMbps("e1", 2);
    assertAllRight();
    assertThat(requestsIn(10)).isEqualTo(healthy);
    assertThat(status().warnings()).isEmpty();
  }

  @Test
  void isolatedLossesLeaveRequestsAsLargeAsBefore() throws Exception {
    int healthy = startHealthy(48);
    AtomicInteger untilLoss = new AtomicInteger();
    agent.editResponse =
        (request, response) ->
            List.of(0, -1).contains(untilLoss.decrementAndGet()) ? null : response;
    for (int loss = 0; loss < 12; loss++) {
      untilLoss.set(1 + loss % 4);
      assertAllRight();
    }
    heal();
    assertThat(requestsIn(10)).isEqualTo(healthy);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void requestsGrowBackOnceTheAgentTakesLargeOnesAgain(boolean saysSo) throws Exception {
    int healthy = startHealthy(48);
    agent.editResponse =
        (request, response) ->
            response.size() <= 10
                ? response
                : saysSo ? ScriptedAgent.error(request, PDU.tooBig, 0) : null;
    nextMbps("e1", 10);
    assertAllRight();
    heal();
    nextMbps("e1", 10);
    assertThat(requestsIn(10)).isEqualTo(healthy);
  }

  @Test
  void getBulkComesBack() throws Exception {
    addPorts(3);
    agent.editResponse = (request, response) -> request.getType() == PDU.GETBULK ? null : response;
    start(network("2c", "interfaces: [e1, absent]"));
    assertThat(nextMbps("e1", 3)).containsOnly(1);
    heal();
    nextMbps("e1", 4);
    requestsIn(12);
    assertThat(agent.requests.stream().map(PDU::getType))
        .contains(PDU.GETBULK)
        .doesNotContain(PDU.GETNEXT);
  }

  @Test
  void aValueThatHangsTheAgentCostsOnlyItself() throws Exception {
    int healthy = startHealthy(20);
    agent.editResponse =
        (request, response) ->
            firstAsked(request, new OID(IFX + "19.4")::equals) < 0 ? response : null;
    nextMbps("e1", 3);
    assertAllRight();
    assertThat(requestsIn(10)).isLessThan(healthy + 5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void genErrForEveryCounterIsNamedAndCostsFewRequests(boolean namesTheValue) throws Exception {
    int healthy = startHealthy(24);
    refuse(FailingAgentTest::isOfPorts, namesTheValue);
    nextMbps("e1", 5);
    assertThat(requestsIn(10)).isLessThan(2 * healthy);
    assertThat(status().warnings()).singleElement().asString().contains("and 21 more", "genErr");
    assertThat(log()).containsOnlyOnce("genErr");
    heal();
    nextMbps("e1", 2);
    assertAllRight();
    assertThat(status().warnings()).isEmpty();
  }

  @Test
  void genErrFromTheStartIsNamedToo() throws Exception {
    addPorts(3);
    refuse(FailingAgentTest::isOfPorts, true);
    start();
    assertThat(status().error()).contains("genErr");
    heal();
    nextMbps("e1", 2);
    assertAllRight();
  }

  @Test
  void aDeadLineCardLeavesTheOtherPortsAlone() throws Exception {
    int healthy = startHealthy(24);
    refuse(oid -> oid.size() > 10 && oid.last() <= 12, true);
    for (int slot = 0; slot < 5; slot++) {
      assertThat(nextIn()).hasSize(12).containsKeys("e13", "e24");
    }
    assertThat(requestsIn(10)).isLessThan(2 * healthy);
  }

  @Test
  void countersOfAnUnusableTypeAreNamedAndCostFewRequests() throws Exception {
    int healthy = startHealthy(24);
    agent.editMib =
        mib ->
            mib.replaceAll(
                (oid, value) ->
                    value instanceof Counter64 || value instanceof Counter32
                        ? new OctetString("12")
                        : value);
    assertThat(nextMbps("e1", 3)).containsOnly(-1);
    assertThat(status().warnings()).singleElement().asString().contains("as text");
    assertThat(requestsIn(10)).isLessThan(2 * healthy);
  }

  @Test
  void onlyANamedPortWithoutCountersIsWorthAWarning() throws Exception {
    addPorts(3);
    agent.editMib =
        mib ->
            List.of(IF + 10, IF + 16, IFX + 6, IFX + 10)
                .forEach(column -> remove(mib, column + ".1", column + ".2"));
    start(network("2c", "interfaces: ['*', e2]"));
    nextMbps("e1", 2);
    assertThat(status().warnings())
        .singleElement()
        .asString()
        .startsWith("no rate for 'e2': the agent gives no");
  }

  @ParameterizedTest
  @ValueSource(strings = {"interfaces: [e1, e2]", "edge: ['e*']"})
  void aPortThatVanishesIsLookedForLessAndLessOften(String keys) throws Exception {
    addPorts(2);
    start(network("2c", keys));
    for (int[] slots : new int[][] {{8, 10}, {150, 32}}) {
      ScriptedAgent.Link link = agent.links.remove(1);
      requestsIn(slots[0]);
      assertThat(agent.requests.stream().filter(request -> request.getType() == PDU.GETBULK))
          .hasSizeBetween(1, 12);
      agent.links.add(link);
      nextMbps("e1", slots[1]);
      assertAllRight();
    }
    assertThat(status().warnings()).isEmpty();
  }
}
