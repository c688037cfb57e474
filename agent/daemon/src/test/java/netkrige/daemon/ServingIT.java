package netkrige.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.service.Daemon;
import netkrige.daemon.service.Stop;
import netkrige.network.Readings;
import netkrige.network.time.Clock;
import netkrige.testbed.Loopback;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the endpoint makes of a real model and a real store, over hours that are fed in at once. */
class ServingIT {
  private static final int SLOTS = 1500;
  private static final Instant START = Instant.parse("2020-03-01T00:00:00Z");

  @TempDir static Path folder;
  private static Site site;
  private static Daemon daemon;

  private static Instant at(int slot) {
    return START.plusSeconds(10L * slot);
  }

  /**
   * Slots 700 to 799 are missing, the router is silent in slot 400, and its cable is down from 1200
   * to 1259 and from 1490 on.
   */
  @BeforeAll
  static void feed() throws Exception {
    site =
        new Site(
            folder,
            """
        credentials: {lab: {version: 2c, community: public}}
        routers: {a: {address: '127.0.0.1:%d', timeout: 50ms}, b: {}, c: {}}
        links: [{from: a, to: b, from_interface: e0, capacity: 10G}, {from: b, to: c, capacity: 10G}]
        """
                .formatted(Loopback.freeUdpPort()));
    daemon = new Daemon(ConfigFile.read(site.config, Map.of()), Clock.SYSTEM);
    Random random = new Random(7);
    for (int slot = 1; slot <= SLOTS; slot = slot == 699 ? 800 : slot + 1) {
      double[] bps = new double[10];
      BitSet down = new BitSet();
      down.set(0, 2, (slot >= 1200 && slot < 1260) || slot >= 1490);
      Arrays.fill(
          bps, slot == 400 ? Double.NaN : down.isEmpty() ? 2e9 + 2e8 * random.nextGaussian() : 0);
      daemon.backfill(new Readings(at(slot), bps, down));
    }
    Stop stop = new Stop();
    stop.request();
    daemon.run(stop, estimates -> {});
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  private static JsonNode get(String route, int firstSlot, int lastSlot) throws Exception {
    return Loopback.json(
        Loopback.get(
            site.port, "/api/v1/" + route + "&from=" + at(firstSlot) + "&to=" + at(lastSlot)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 60, 300})
  void aCoarseBandHoldsEveryBandWithinIt(int points) throws Exception {
    List<JsonNode> slots =
        get("traffic?link=b-%3Ec&points=2000", 1, SLOTS)
            .valueStream()
            .filter(row -> row.get("bps").isNumber())
            .toList();
    JsonNode steps = get("traffic?link=b-%3Ec&points=" + points, 1, SLOTS);
    assertThat(slots).hasSizeGreaterThan(1300);
    assertThat(steps.size()).isBetween(1, points);
    for (JsonNode slot : slots) {
      JsonNode step =
          steps
              .valueStream()
              .filter(each -> each.get("time").asText().compareTo(slot.get("time").asText()) >= 0)
              .findFirst()
              .orElseThrow();
      assertThat(step.get("lower").asDouble()).isLessThanOrEqualTo(slot.get("lower").asDouble());
      assertThat(step.get("upper").asDouble()).isGreaterThanOrEqualTo(slot.get("upper").asDouble());
    }
  }

  @Test
  void aGapStaysAndOneFilledSlotMarksItsStep() throws Exception {
    assertThat(get("traffic?link=a-%3Eb&points=70", 1, 1100).findValuesAsText("kind"))
        .containsOnlyOnce("filled")
        .containsOnlyOnce("null");
  }

  @Test
  void aLinkThatIsDownHasAnOpenEventAndNoForecast() throws Exception {
    assertThat(site.links().findValuesAsText("down"))
        .containsExactly("true", "true", "false", "false");
    assertThat(get("events?link=a-%3Eb", 1495, 1500).findValuesAsText("open"))
        .containsExactly("true");
    assertThat(Loopback.json(Loopback.get(site.port, "/api/v1/forecast?link=a-%3Eb&horizon=1m")))
        .isEmpty();
    assertThat(Loopback.json(Loopback.get(site.port, "/api/v1/forecast?link=b-%3Ec&horizon=1m")))
        .hasSize(6);
  }

  @Test
  void anEventIsFoundFromAnyRangeThatItOverlaps() throws Exception {
    JsonNode events = get("events?link=a-%3Eb", 1220, 1230);
    assertThat(events.findValuesAsText("type")).containsExactly("link_down");
    assertThat(Instant.parse(events.at("/0/start").asText())).isBetween(at(1199), at(1201));
    assertThat(Instant.parse(events.at("/0/end").asText())).isBetween(at(1259), at(1261));
    assertThat(get("events?link=a-%3Eb", 1300, 1400).findValuesAsText("type"))
        .doesNotContain("link_down");
    assertThat(get("events?link=a-%3Eb", 1, 1100).findValuesAsText("type"))
        .doesNotContain("link_down");
  }
}
