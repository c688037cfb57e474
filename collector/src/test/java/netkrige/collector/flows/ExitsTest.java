package netkrige.collector.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** A star around the transit router t, with the exits x and y. The default route is at x. */
class ExitsTest {
  private static final String NETWORK =
      """
      routers:
        a: {prefixes: [10.1.0.0/16], router_id: 10.255.0.1}
        t: {transit: true, router_id: 10.255.0.2}
        x: {prefixes: [0.0.0.0/0], exporters: [10.255.0.3]}
        y: {prefixes: [10.4.0.0/16], router_id: 10.255.0.4}
      links:
        - {from: a, to: t, capacity: 1G}
        - {from: t, to: x, capacity: 1G}
        - {from: t, to: y, capacity: 1G}
      """;
  private static final String WITH_UPSTREAMS =
      NETWORK
              .replace("prefixes: [0.0.0.0/0], ", "")
              .replace(
                  "links:",
                  "  isp-x: {upstream: true, prefixes: [0.0.0.0/0]}\n  isp-y: {upstream: true}\nlinks:")
          + "  - {from: x, to: isp-x, capacity: 1G}\n  - {from: isp-y, to: y, capacity: 1G}\n";
  private static final Map<String, String> ADDRESSES =
      Map.of(
          "a", "10.255.0.1",
          "t", "10.255.0.2",
          "x", "10.255.0.3",
          "y", "10.255.0.4",
          "peer", "192.0.2.1",
          "none", "0.0.0.0");

  private final List<String> rows = new ArrayList<>(List.of("ts,te,sa,da,ibyt,ra,nhb"));

  /** Each of {@code seenBy} is an exporter and its next hop, such as {@code a:y}. */
  private void flow(String source, String destination, long bps, String... seenBy) {
    for (String each : seenBy) {
      String[] names = each.split(":", -1);
      rows.add(
          "1777881600,1777881608,%s,%s,%d,%s,%s"
              .formatted(
                  source, destination, bps, ADDRESSES.get(names[0]), ADDRESSES.get(names[1])));
    }
  }

  private Surveys survey(String network) throws IOException {
    return Surveys.of(network, String.join("\n", rows));
  }

  @Test
  void trafficToAndFromTheInternetUsesBothExits() throws IOException {
    flow("10.1.0.1", "198.51.100.1", 100, "a:x", "t:none", "x:peer");
    flow("10.1.0.1", "203.0.113.1", 200, "a:y", "t:none", "y:peer");
    flow("10.4.0.1", "203.0.113.1", 50, "y:peer");
    flow("198.51.100.1", "10.1.0.1", 400, "x:a", "t:none", "a:none");
    flow("203.0.113.1", "10.1.0.1", 800, "y:a", "t:none", "a:none");
    assertThat(survey(NETWORK).demands())
        .containsExactly("a>x=100", "a>y=200", "x>a=400", "y>a=800", "y>y=50");
    assertThat(survey(NETWORK).report()).doesNotContain("Warning");
    assertThat(survey(WITH_UPSTREAMS).demands())
        .containsExactly("a>isp-x=100", "a>isp-y=200", "y>isp-y=50", "isp-x>a=400", "isp-y>a=800");
  }

  @Test
  void aSourceThatExportsNothingIsSeenThroughTheOthers() throws IOException {
    flow("10.1.0.1", "198.51.100.1", 100, "t:x", "x:peer");
    flow("10.1.0.1", "203.0.113.1", 200, "t:y", "y:none");
    assertThat(survey(NETWORK).demands()).containsExactly("a>x=100", "a>y=200");
  }

  @Test
  void aNextHopThatIsNoRouterLeavesItToThePrefixAndIsListed() throws IOException {
    flow("10.1.0.1", "198.51.100.1", 100, "a:peer");
    flow("10.1.0.1", "10.4.0.1", 100, "a:peer");
    flow("10.1.0.1", "10.4.0.2", 200, "a:t");
    assertThat(survey(NETWORK).demands()).containsExactly("a>x=100", "a>y=300");
    assertThat(survey(NETWORK).report())
        .contains("25.0% of the bytes have at most a default route", "leads out: 192.0.2.1");
  }

  @Test
  void withoutNextHopsTheDefaultRouteStandsForTheInternet() throws IOException {
    flow("10.1.0.1", "203.0.113.1", 200, "a:none");
    flow("203.0.113.1", "10.1.0.1", 800, "t:none", "a:none");
    assertThat(survey(NETWORK).demands()).containsExactly("a>x=200", "x>a=800");
    assertThat(survey(NETWORK).report()).contains("With several exits", "%nhb");
  }

  @Test
  void trafficMayComeInWhereNoneGoesOut() throws IOException {
    flow("198.51.100.1", "10.1.0.1", 400, "x:a", "a:none");
    flow("203.0.113.1", "10.1.0.1", 800, "y:a", "a:none");
    assertThat(survey(NETWORK).demands()).containsExactly("x>a=400", "y>a=800");
    assertThat(survey(WITH_UPSTREAMS).demands()).containsExactly("isp-x>a=400", "isp-y>a=800");
  }

  @Test
  void whatNoBorderSawCameInAtTheOneThatExportsNothing() throws IOException {
    flow("10.1.0.1", "203.0.113.1", 200, "a:y");
    flow("203.0.113.1", "10.1.0.1", 800, "a:none");
    assertThat(survey(NETWORK).report()).contains("where it came in is a guess: x, y");
    flow("198.51.100.1", "10.1.0.1", 400, "x:a", "a:none");
    assertThat(survey(NETWORK).demands()).containsExactly("a>y=200", "x>a=400", "y>a=800");
    assertThat(survey(NETWORK).report()).doesNotContain("Warning");
  }

  @Test
  void aSourceThatExportsOnlyAPartGetsAWarning() throws IOException {
    flow("10.1.0.1", "10.4.0.1", 100, "a:y", "y:none");
    flow("10.1.0.2", "10.4.0.1", 300, "y:none");
    assertThat(survey(NETWORK).report()).contains("more than is counted, by 300%", "a part: y");
  }

  @Test
  void aSampleOfTheAddressesStandsForTooMany() throws IOException {
    for (int n = 0; n < 300_000; n++) {
      String outside = "198.%d.%d.%d".formatted(n >> 16, (n >> 8) & 255, n & 255);
      flow(outside, "10.1.0.1", 1, n % 3 == 0 ? "a:none y:a".split(" ") : new String[] {"a:none"});
    }
    assertThat(survey(NETWORK.replace("prefixes: [0.0.0.0/0], ", "")).result().demands())
        .satisfiesExactly(
            own -> assertThat(own.meanBps()).isCloseTo(200_000, withinPercentage(1)),
            passing -> assertThat(passing.meanBps()).isEqualTo(100_000));
  }

  @Property(seed = "4", tries = 100)
  void eachFlowCountsOnceAtItsOwnEnds(@ForAll long seed, @ForAll boolean hasDefaultRoute)
      throws IOException {
    rows.subList(1, rows.size()).clear();
    Random random = new Random(seed);
    Map<String, Long> truth = new TreeMap<>();
    for (int n = 0; n < 40; n++) {
      String exit = n < 2 ? List.of("x", "y").get(n) : random.nextBoolean() ? "x" : "y";
      boolean isOutbound = n < 2 || random.nextBoolean();
      long bps = 1L + random.nextInt(1_000_000);
      String inside = "10.1.0." + n;
      String outside = "203.0.113." + n;
      String atCore = "t:" + (random.nextBoolean() ? "none" : isOutbound ? exit : "a");
      if (isOutbound) {
        flow(
            inside,
            outside,
            bps,
            "a:" + exit,
            atCore,
            exit + (random.nextBoolean() ? ":peer" : ":none"));
      } else {
        flow(outside, inside, bps, exit + ":a", atCore, "a:none");
      }
      truth.merge(isOutbound ? "a>" + exit : exit + ">a", bps, Long::sum);
    }
    String network = hasDefaultRoute ? NETWORK : NETWORK.replace("prefixes: [0.0.0.0/0], ", "");
    assertThat(survey(network).demands())
        .containsExactlyElementsOf(truth.entrySet().stream().map(Object::toString).toList());
  }
}
