package netkrige.collector.snmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Clients;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;
import netkrige.testbed.CapturedLog;
import netkrige.testbed.ManualClock;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** A poller on a 10 s grid and a manual clock, with a scripted agent that it knows as router r. */
@Timeout(20)
abstract class PollerRig {
  static final Duration INTERVAL = Duration.ofSeconds(10);
  private static final long STEP_NANOS = 250_000_000;

  @TempDir Path folder;
  final ManualClock clock = new ManualClock(Instant.parse("2024-01-01T00:00:00Z"));
  final List<AutoCloseable> toClose = new ArrayList<>();
  volatile Client.Resolver resolver = InetAddress::getAllByName;
  ScriptedAgent agent;
  Client client;
  Poller poller;

  private final CapturedLog log = new CapturedLog();

  @BeforeEach
  void open() throws IOException {
    agent = newAgent("127.0.0.1", 0);
    client = new Client(clock, host -> resolver.resolve(host));
    toClose.add(client);
  }

  @AfterEach
  void close() throws Exception {
    for (AutoCloseable each : toClose) {
      each.close();
    }
    log.close();
    assertThat(log()).doesNotContain("ERROR");
  }

  String log() {
    return log.text();
  }

  /** For the timeout of a request that the agent has ignored. */
  void letPass(Duration timeout) {
    clock.advance(timeout);
  }

  ScriptedAgent newAgent(String host, int port) throws IOException {
    ScriptedAgent made =
        new ScriptedAgent(new InetSocketAddress(host, port), clock::monotonicNanos, this::letPass);
    toClose.add(made);
    return made;
  }

  NetworkConfig network(String yaml) throws IOException {
    return ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of()).network();
  }

  NetworkConfig network(String version, String routerKeys) throws IOException {
    return network(
        "credentials: {c: {version: %s, community: x}}\nrouters:\n  r: {address: '127.0.0.1:%d', timeout: 100ms, %s}\n"
            .formatted(version, agent.port(), routerKeys));
  }

  /** Records every port over v2c, and takes the first reading. */
  void start() throws Exception {
    start(network("2c", "interfaces: ['*']"));
  }

  void start(NetworkConfig network) throws Exception {
    poller = new Poller(client, network, INTERVAL, clock, LoggerFactory.getLogger(Poller.class));
    poller.poll();
    settle();
  }

  void settle() throws Exception {
    Clients.awaitIdle(client);
  }

  void runToTick() throws Exception {
    long tickNanos = (clock.monotonicNanos() / INTERVAL.toNanos() + 1) * INTERVAL.toNanos();
    while (clock.monotonicNanos() < tickNanos) {
      clock.advance(Duration.ofNanos(Math.min(STEP_NANOS, tickNanos - clock.monotonicNanos())));
      settle();
    }
  }

  List<RouterRates> cycle() throws Exception {
    runToTick();
    List<RouterRates> rates = poller.poll();
    settle();
    return rates;
  }

  /** The next slot's values of one field of the first router, by port, without the missing. */
  Map<String, Double> next(int field) throws Exception {
    return cycle().stream().findFirst().map(rates -> values(rates, field)).orElse(Map.of());
  }

  static Map<String, Double> values(RouterRates rates, int field) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int i = 0; i < rates.ports().size(); i++) {
      if (!Float.isNaN(rates.block().get(i, field))) {
        values.put(rates.ports().get(i).name(), (double) rates.block().get(i, field));
      }
    }
    return values;
  }

  Map<String, Double> nextIn() throws Exception {
    return next(RouterRates.IN_BPS);
  }

  /** One port's inward rate in each of the next slots, in whole Mbit/s; -1 for none. */
  List<Integer> nextMbps(String port, int slots) throws Exception {
    List<Integer> rates = new ArrayList<>();
    while (rates.size() < slots) {
      rates.add((int) Math.round(nextIn().getOrDefault(port, -1e6) / 1e6));
    }
    return rates;
  }

  /** Asserts that the next slot has a rate for exactly the agent's ports, each within 5%. */
  void assertAllRight() throws Exception {
    Map<String, Double> rates = nextIn();
    assertThat(rates)
        .as(log())
        .containsOnlyKeys(agent.links.stream().map(link -> link.name).toList());
    agent.links.forEach(
        link -> assertThat(rates.get(link.name)).isCloseTo(link.inBps, withinPercentage(5)));
  }

  void addPorts(int count) {
    IntStream.rangeClosed(1, count).forEach(i -> agent.add(i, "e" + i, i * 1e6));
  }

  RouterStatus status() {
    return poller.statuses().get(0);
  }

  double seconds() {
    return (double) clock.monotonicNanos() / 1e9;
  }
}
