package netkrige.collector.snmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.protocol.Client;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.snmp4j.PDU;
import org.snmp4j.smi.OctetString;

/** Agents that are small, silent, moving or hostile. */
class TransportFaultsTest extends PollerRig {
  private static final String CREDENTIALS =
      "credentials: {c: {version: 2c, community: x}}\nrouters:\n";

  private static String router(String name, String address, String timeout) {
    return "  %s: {address: '%s', timeout: %s, interfaces: ['*']}\n"
        .formatted(name, address, timeout);
  }

  @Test
  void repliesStayUnder1400Bytes() throws Exception {
    IntStream.range(0, 60)
        .forEach(
            i ->
                agent.add(400_000_000L + i, "HundredGigabitEthernet0/0/0/" + i, 1e6).offset =
                    Long.MIN_VALUE);
    start();
    assertAllRight();
    assertThat(agent.largestReplyBytes.get()).isBetween(1000, 1400);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRequestThatIsTooBigIsHalvedAndTheSizeRemembered(boolean saysSo) throws Exception {
    addPorts(20);
    agent.editResponse =
        (request, response) ->
            response.size() <= 4
                ? response
                : saysSo ? ScriptedAgent.error(request, PDU.tooBig, 0) : null;
    start();
    nextIn();
    agent.requests.clear();
    assertAllRight();
    nextMbps("e1", 40);
    agent.requests.clear();
    nextMbps("e1", 10);
    assertThat(agent.requests)
        .filteredOn(request -> request.size() > 4)
        .as("rechecks")
        .hasSizeLessThan(3);
  }

  @Test
  void theConfiguredSizeIsKept() throws Exception {
    addPorts(5);
    start(network("2c", "interfaces: ['*'], max_oids: 1"));
    assertAllRight();
    assertThat(agent.requests).allMatch(request -> request.size() == 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"silence", "error", "nothing"})
  void withoutGetBulkTheWalkUsesGetNext(String answer) throws Exception {
    addPorts(20);
    agent.editResponse =
        (request, response) ->
            request.getType() != PDU.GETBULK
                ? response
                : switch (answer) {
                  case "error" -> ScriptedAgent.error(request, PDU.genErr, 0);
                  case "nothing" -> new PDU(PDU.RESPONSE, List.of());
                  default -> null;
                };
    start();
    assertAllRight();
    assertThat(agent.requests.get(agent.requests.size() - 1).size()).isGreaterThan(5);
  }

  @Test
  void aLostRequestIsRepeatedUnderANewId() throws Exception {
    addPorts(1);
    start();
    runToTick();
    agent.requests.clear();
    agent.editResponse = (request, response) -> agent.requests.size() == 1 ? null : response;
    assertThat(values(poller.poll().get(0), RouterRates.IN_BPS).get("e1"))
        .isCloseTo(1e6, withinPercentage(0.01));
    assertThat(agent.requests.stream().map(PDU::getRequestID)).hasSize(2).doesNotHaveDuplicates();
    assertThat(status().timeouts()).isEqualTo(1);
  }

  @Test
  void aReplyThatLayUnreadDuringAPauseIsAskedForAgain() throws Exception {
    addPorts(1);
    start(network(CREDENTIALS + router("r", "127.0.0.1:" + agent.port(), "1m")));
    runToTick();
    agent.requests.clear();
    // Holds the client's thread while the agent answers and two seconds pass.
    CountDownLatch isHeld = new CountDownLatch(1);
    CountDownLatch hasAnswered = new CountDownLatch(1);
    agent.editBytes =
        bytes -> {
          if (isHeld.getCount() > 0) {
            var unused =
                client.call(
                    () -> {
                      isHeld.countDown();
                      await().until(() -> hasAnswered.getCount() == 0);
                      clock.advance(Duration.ofSeconds(2));
                      return CompletableFuture.completedFuture(true);
                    });
            await().until(() -> isHeld.getCount() == 0);
            agent.afterReply = hasAnswered::countDown;
          }
          return bytes;
        };
    assertThat(values(poller.poll().get(0), RouterRates.IN_BPS)).containsEntry("e1", 1e6);
    assertThat(agent.requests).hasSize(2);
  }

  @Test
  void theReplyMayComeFromAnotherAddress() throws Exception {
    addPorts(1);
    agent.replyFrom = new DatagramSocket(new InetSocketAddress("127.0.0.2", 0));
    toClose.add(agent.replyFrom);
    start();
    assertAllRight();
  }

  @Test
  void aDeadRouterGetsOneSmallRequestAndIsLoggedOnce() throws Exception {
    addPorts(30);
    start();
    nextIn();
    agent.editResponse = (request, response) -> null;
    assertThat(nextMbps("e1", 2)).containsOnly(-1);
    agent.requests.clear();
    assertThat(nextMbps("e1", 10)).containsOnly(-1);
    assertThat(agent.requests).hasSize(10).allMatch(request -> request.size() == 1);
    assertThat(status().state()).isEqualTo(RouterStatus.State.DOWN);
    assertThat(agent.sourcePorts).as("the socket was replaced").hasSizeGreaterThan(1);
    agent.editResponse = (request, response) -> response;
    nextIn();
    assertAllRight();
    assertThat(status().state()).isEqualTo(RouterStatus.State.UP);
    assertThat(log()).containsOnlyOnce("no answer").containsOnlyOnce("answers again");
  }

  @Test
  void moreSilentRoutersThanTheWindowHoldsDelayTheRestOnlyBriefly() throws Exception {
    addPorts(1);
    DatagramSocket silent = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    toClose.add(silent);
    StringBuilder yaml = new StringBuilder(CREDENTIALS);
    IntStream.range(0, 600)
        .forEach(i -> yaml.append(router("dead" + i, "127.0.0.1:" + silent.getLocalPort(), "1m")));
    yaml.append(router("live", "127.0.0.1:" + agent.port(), "1m"));
    poller =
        new Poller(
            client,
            network(yaml.toString()),
            INTERVAL,
            clock,
            LoggerFactory.getLogger(Poller.class));
    FutureTask<List<RouterRates>> slot = new FutureTask<>(poller::poll);
    new Thread(slot).start();
    await()
        .until(
            () ->
                poller.withDevices(
                        all ->
                            all.values().stream()
                                .filter(each -> each.status().requests() > 0)
                                .count())
                    >= 512);
    assertThat(agent.requests).isEmpty();
    clock.advance(Duration.ofMillis(60));
    await().until(() -> poller.withDevices(all -> all.get("live").status().lastAnswer() != null));
    clock.advance(Duration.ofSeconds(7));
    assertThat(slot.get().stream().map(RouterRates::router)).containsExactly("live");
  }

  @Test
  void aRouterThatIsTooSlowGivesWhatArrivedAndCyclesDoNotOverlap() throws Exception {
    addPorts(40);
    start(network(CREDENTIALS + router("r", "127.0.0.1:" + agent.port(), "1m")));
    nextIn();
    Map<String, Double> given = new HashMap<>();
    for (int slot = 0; slot < 10; slot++) {
      runToTick();
      agent.requests.clear();
      CountDownLatch slotClosed = new CountDownLatch(1);
      agent.editResponse =
          (request, response) -> {
            if (agent.requests.size() == 2) {
              clock.advance(Duration.ofSeconds(8));
              await().until(() -> slotClosed.getCount() == 0);
            }
            return response;
          };
      Map<String, Double> rates = values(poller.poll().get(0), RouterRates.IN_BPS);
      slotClosed.countDown();
      settle();
      assertThat(rates).hasSizeLessThan(14);
      given.putAll(rates);
      assertThat(agent.requests.stream().map(request -> request.get(0).getOid()).distinct())
          .hasSize(2);
    }
    agent.links.forEach(link -> assertThat(given).containsEntry(link.name, link.inBps));
    assertThat(status().warnings()).singleElement().asString().contains("too slow");
  }

  @Test
  void aHostNameIsFollowedAndItsLastAddressOutlivesDns() throws Exception {
    addPorts(1);
    ScriptedAgent moved = newAgent("127.0.0.2", agent.port());
    moved.add(1, "e1", 1e6);
    resolver =
        host -> {
          throw new UnknownHostException(host);
        };
    Client.Resolver failing = resolver;
    start(network(CREDENTIALS + router("r", "router.test:" + agent.port(), "100ms")));
    assertThat(status().error()).isEqualTo("cannot resolve router.test");
    resolver = host -> InetAddress.getAllByName("127.0.0.1");
    nextIn();
    resolver = failing;
    assertThat(nextMbps("e1", 40)).containsOnly(1);
    resolver = host -> InetAddress.getAllByName("127.0.0.2");
    agent.editResponse = (request, response) -> null;
    assertThat(nextMbps("e1", 3)).containsExactly(-1, 1, 1);
  }

  @Test
  void pollsOverIpv6() throws Exception {
    assumeTrue(
        NetworkInterface.getByInetAddress(InetAddress.getAllByName("::1")[0]) != null,
        "skipped: no IPv6 on loopback");
    agent = newAgent("::1", 0);
    addPorts(1);
    start(network(CREDENTIALS + router("r", "[::1]:" + agent.port(), "100ms")));
    assertAllRight();
  }

  @Test
  void aHugeValueIsCut() throws Exception {
    addPorts(1);
    agent.editMib =
        mib -> ScriptedAgent.put(mib, ScriptedAgent.IFX + "1.1", new OctetString("x".repeat(9000)));
    start();
    assertThat(nextIn()).containsOnlyKeys("x".repeat(255));
  }

  @Test
  void garbageFromOneRouterHarmsNoOther() throws Exception {
    addPorts(2);
    ScriptedAgent hostile = newAgent("127.0.0.1", 0);
    IntStream.rangeClosed(1, 12).forEach(i -> hostile.add(i, "h" + i, 1e6));
    Random random = new Random(3);
    hostile.precede =
        bytes -> {
          // The first bytes hold the request's ID, without which it would not be looked at.
          for (int flips = random.nextInt(4); flips > 0; flips--) {
            bytes[20 + random.nextInt(bytes.length - 20)] = (byte) random.nextInt();
          }
          return bytes;
        };
    start(
        network(
            CREDENTIALS
                + router("r", "127.0.0.1:" + agent.port(), "1s")
                + router("h", "127.0.0.1:" + hostile.port(), "1s")));
    for (int slot = 0; slot < 150; slot++) {
      assertAllRight();
    }
    assertThat(hostile.requests).hasSizeGreaterThan(150);
  }
}
