package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.yaml.ConfigFile;
import netkrige.testbed.Child;
import netkrige.testbed.RouterLab;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Discovery, estimates and a failure on five real routers, of which a and d are polled. */
class RealRoutersIT {
  private static final int SLOT_SECONDS = 10;
  private static final int SCORED_SLOTS = 12;
  private static final String SEED =
      """
      credentials: {lab: {version: 2c, community: "${LAB_COMMUNITY}"}}
      routers:
        a: {address: 192.168.1.2}
      """;

  /**
   * As the lab wires them: the last part of each router's ID, and the metric from one to the other.
   */
  private static final List<String> METRICS =
      List.of(
          "1>2 10", "2>1 10", "1>2 30", "2>1 30", "2>3 10", "3>2 12", "3>4 11", "4>3 11", "4>5 13",
          "5>4 14", "1>5 9", "5>1 9", "2>5 15", "5>2 15", "3>5 16", "5>3 17");

  @TempDir Path folder;

  @Test
  void discoversEstimatesAndFollowsACut() throws Exception {
    try (RouterLab lab = new RouterLab(folder, "one-area")) {
      discoverFromOneRouter(lab);
      Child traffic = lab.traffic(folder.resolve("survey.csv"));
      String polled =
          SEED.replace(".2}", ".2, edge: [customer]}")
              + "  d: {address: 192.168.4.2, edge: [customer]}\n";
      Files.writeString(
          folder.resolve("run.yaml"),
          discover(lab, polled) + "routing: ospf\ndemands: survey.csv\n");
      traffic.awaitUntil(() -> Files.size(folder.resolve("survey.csv")) > 0);
      try (Child daemon = lab.netkrige("run", "--config", "run.yaml")) {
        List<JsonNode> slots = new ArrayList<>();
        daemon.awaitUntil(
            () -> hasReading(links(lab), "a->b#cable1") && hasReading(links(lab), "d->c"));
        while (slots.size() < SCORED_SLOTS) {
          slots.add(nextSlot(lab, slots.isEmpty() ? 0 : seconds(slots.get(slots.size() - 1))));
        }
        assertBandsHoldTheKernelsCounters(slots, traffic);
        JsonNode plan = planTheCut(lab);
        cutAndAwaitTheEstimates(lab, daemon);
        assertThePlanHoldsTheKernelsCounters(plan, traffic);
        Files.delete(folder.resolve("hold"));
        assertTheDetoursCarryMore(lab, slots);
      }
    }
  }

  private String discover(RouterLab lab, String yaml) throws IOException {
    Files.writeString(folder.resolve("seed.yaml"), yaml);
    Child discover = lab.netkrige("discover", "--config", "seed.yaml");
    assertThat(discover.exitStatus()).as(discover.stderr()).isZero();
    return discover.stdout();
  }

  private void discoverFromOneRouter(RouterLab lab) throws IOException {
    Path found = folder.resolve("found.yaml");
    await()
        .atMost(Child.PATIENCE)
        .pollDelay(Duration.ofSeconds(12))
        .pollInterval(Duration.ofSeconds(3))
        .untilAsserted(
            () -> {
              NetworkConfig network =
                  ConfigFile.read(
                          Files.writeString(found, discover(lab, SEED)),
                          Map.of("LAB_COMMUNITY", "x"))
                      .network();
              Map<String, String> numbers =
                  network.routers().stream()
                      .collect(
                          Collectors.toMap(
                              Router::name,
                              router ->
                                  String.valueOf(router.addressing().routerId())
                                      .replace("10.255.0.", "")));
              assertThat(
                      network.cables().stream()
                          .flatMap(
                              cable ->
                                  Stream.of(
                                      metric(numbers, cable.from(), cable.to()),
                                      metric(numbers, cable.to(), cable.from()))))
                  .containsExactlyInAnyOrderElementsOf(METRICS);
            });
    assertThat(Files.readString(found))
        .contains("from_interface: to-e", "# edge: ['customer']")
        .doesNotContain("lab-secret");
    assertThat(lab.netkrige("check", "--config", "found.yaml").exitStatus()).isZero();
  }

  private static String metric(Map<String, String> numbers, Cable.End from, Cable.End to) {
    return numbers.get(from.router()) + ">" + numbers.get(to.router()) + " " + from.metric();
  }

  private static JsonNode get(RouterLab lab, String path) throws IOException {
    return new ObjectMapper()
        .readTree(
            lab.run("curl", "-sSf", "--noproxy", "*", "http://127.0.0.1:9470/api/v1/" + path));
  }

  private static JsonNode links(RouterLab lab) throws IOException {
    return get(lab, "links");
  }

  private static JsonNode link(JsonNode links, String name) {
    return links
        .valueStream()
        .filter(link -> link.get("link").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static boolean hasReading(JsonNode links, String name) {
    return link(links, name).get("kind").asText().equals("measured")
        && link(links, name).get("bps").isNumber();
  }

  private static long seconds(JsonNode links) {
    return Instant.parse(links.get(0).get("time").asText()).getEpochSecond();
  }

  private static JsonNode nextSlot(RouterLab lab, long afterSeconds) {
    return await()
        .atMost(Child.PATIENCE)
        .pollInterval(Duration.ofSeconds(1))
        .until(() -> links(lab), links -> seconds(links) > afterSeconds);
  }

  /** By the second, the router and the port. */
  private static Map<String, Double> octetsUpTo(long second, Child traffic) throws IOException {
    traffic.awaitUntil(() -> traffic.stdout().contains(second + " e to-c"));
    Map<String, Double> octets = new HashMap<>();
    traffic
        .stdout()
        .lines()
        .forEach(
            line ->
                octets.put(
                    line.replaceFirst(" \\d+$", ""), Double.valueOf(line.replaceFirst(".* ", ""))));
    return octets;
  }

  /**
   * In the slot that ends then; NaN for one of the parallel cables, whose ports have other names.
   */
  private static double kernelBps(Map<String, Double> octets, JsonNode link, long second) {
    String port = " " + link.get("link").asText().replace("->", " to-");
    return 8
        * (octets.getOrDefault(second + port, Double.NaN)
            - octets.getOrDefault((second - SLOT_SECONDS) + port, Double.NaN))
        / SLOT_SECONDS;
  }

  /** A plan is for the traffic of its time, so that is held still. */
  private JsonNode planTheCut(RouterLab lab) throws IOException {
    Files.createFile(folder.resolve("hold"));
    nextSlot(lab, Instant.now().getEpochSecond() + SLOT_SECONDS + 3);
    Child plan = lab.netkrige("what-if", "-c", "run.yaml", "--fail", "b->c", "--format", "json");
    assertThat(plan.exitStatus()).as(plan.stderr()).isZero();
    return new ObjectMapper().readTree(plan.stdout()).get("links");
  }

  private static void assertThePlanHoldsTheKernelsCounters(JsonNode plan, Child traffic)
      throws IOException {
    long second = (Instant.now().getEpochSecond() / SLOT_SECONDS + 2) * SLOT_SECONDS;
    Map<String, Double> octets = octetsUpTo(second, traffic);
    double errorBps = 0;
    double changeBps = 0;
    double totalBps = 0;
    int count = 0;
    int held = 0;
    for (JsonNode link : plan) {
      double bps = kernelBps(octets, link, second);
      double nowBps = link.get("now_bps").asDouble();
      double afterBps = link.get("after_bps").asDouble();
      // A reading that the cut leaves alone has no band, and differs only by the timing of polls.
      boolean hasBand = link.get("upper_bps").asDouble() > link.get("lower_bps").asDouble();
      if (hasBand && !Double.isNaN(bps)) {
        held +=
            link.get("lower_bps").asDouble() <= bps && bps <= link.get("upper_bps").asDouble()
                ? 1
                : 0;
        errorBps += Math.abs(afterBps - bps);
        totalBps += bps;
        changeBps += Math.abs(nowBps - bps);
        count++;
      } else if (!Double.isNaN(bps)) {
        assertThat(bps).as(link.toString()).isCloseTo(afterBps, within(0.25 * afterBps + 1));
      }
    }
    System.out.printf(
        "Real routers: what-if erred by %.1f%% of the traffic, %d of %d in the band%n",
        100 * errorBps / totalBps, held, count);
    assertThat(count).isEqualTo(10);
    assertThat(held).isGreaterThanOrEqualTo(9);
    assertThat(errorBps).isLessThan(0.6 * changeBps);
  }

  private static void assertBandsHoldTheKernelsCounters(List<JsonNode> slots, Child traffic)
      throws IOException {
    Map<String, Double> octets = octetsUpTo(seconds(slots.get(slots.size() - 1)), traffic);
    Map<String, Score> scores = new TreeMap<>();
    for (JsonNode slot : slots) {
      for (JsonNode link : slot) {
        double bps = kernelBps(octets, link, seconds(slot));
        if (!Double.isNaN(bps)) {
          scores.computeIfAbsent(link.get("kind").asText(), unused -> new Score()).add(link, bps);
        }
      }
    }
    System.out.println("Real routers, against the kernel's counters: " + scores);
    assertThat(scores.get("virtual").count).isEqualTo(6 * SCORED_SLOTS);
    assertThat(scores.get("virtual").held)
        .isGreaterThanOrEqualTo((int) Math.ceil(0.85 * 6 * SCORED_SLOTS));
    assertThat(scores.get("measured").error / scores.get("measured").total).isLessThan(0.15);
  }

  private static final class Score {
    int count;
    int held;
    double error;
    double total;

    void add(JsonNode link, double trueBps) {
      count++;
      held +=
          link.get("lower").asDouble() <= trueBps && trueBps <= link.get("upper").asDouble()
              ? 1
              : 0;
      error += Math.abs(link.get("bps").asDouble() - trueBps);
      total += trueBps;
    }

    @Override
    public String toString() {
      return "error %3$.1f%% of the traffic, %1$d of %2$d in the band"
          .formatted(held, count, 100 * error / total);
    }
  }

  private static ConditionFactory withinAMinute() {
    return await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofSeconds(1));
  }

  private static void cutAndAwaitTheEstimates(RouterLab lab, Child daemon) throws IOException {
    Instant cut = Instant.now();
    lab.run("ip", "-n", "b", "link", "set", "to-c", "down");
    withinAMinute()
        .untilAsserted(
            () -> {
              JsonNode links = links(lab);
              assertThat(
                      Stream.of("b->c", "c->b")
                          .map(name -> link(links, name).get("bps").asDouble(-1)))
                  .containsOnly(0.0);
            });
    System.out.println(
        "Real routers: the estimates followed the cut after "
            + Duration.between(cut, Instant.now()).toSeconds()
            + " s");
    daemon.awaitUntil(() -> get(lab, "events").findValuesAsText("link").contains("b->c"));
  }

  private static void assertTheDetoursCarryMore(RouterLab lab, List<JsonNode> before) {
    withinAMinute()
        .untilAsserted(
            () -> {
              JsonNode links = links(lab);
              for (String detour : List.of("b->e", "e->c", "c->e", "e->b")) {
                double usualBps =
                    before.stream()
                        .mapToDouble(slot -> link(slot, detour).get("bps").asDouble())
                        .average()
                        .orElseThrow();
                assertThat(link(links, detour).get("bps").asDouble())
                    .as(detour)
                    .isGreaterThan(1.3 * usualBps);
              }
            });
  }
}
