package netkrige.collector.metering;

import static netkrige.network.FindingType.ENDS_DISAGREE;
import static netkrige.network.FindingType.PORT_SPEED;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.yaml.ConfigFile;
import netkrige.network.Disagreement;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.storage.slot.Block;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One cable, on which a sends to b and the other direction is always well. */
class CableFindingsTest {
  private static final double NONE = Double.NaN;

  @TempDir Path folder;
  private LinkMeter meter;
  private long second;
  private double speedBps = NONE;
  private boolean isUp = true;

  @BeforeEach
  void start() throws IOException {
    configure("10G");
  }

  private void configure(String capacity) throws IOException {
    String yaml =
        """
        credentials: {c: {version: 2c, community: x}}
        routers: {a: {address: localhost}, b: {address: localhost}}
        links: [{from: a, to: b, capacity: %s, from_interface: e0, to_interface: e0}]
        """
            .formatted(capacity);
    Path config = Files.writeString(folder.resolve("n.yaml"), yaml);
    meter = new LinkMeter(ConfigFile.read(config, Map.of()).network(), meter);
  }

  private RouterRates rates(String router, double inBps, double outBps) {
    List<Port> ports = List.of(new Port("e0", "", ""));
    Block block = Block.blank(RouterRates.layout(router, ports));
    block.set(0, RouterRates.IN_BPS, inBps);
    block.set(0, RouterRates.OUT_BPS, outBps);
    block.set(0, RouterRates.UP, isUp ? 1 : 0);
    block.set(0, RouterRates.SPEED_BPS, speedBps);
    return new RouterRates(router, ports, block);
  }

  private Readings slot(List<RouterRates> rates, SlowRates... slow) {
    second += 10;
    return meter.read(Instant.ofEpochSecond(second), rates, List.of(slow));
  }

  /** The readings of a->b in so many slots. */
  private double[] slots(int count, double sentBps, double receivedBps) {
    List<RouterRates> ends = List.of(rates("a", 1e6, sentBps), rates("b", receivedBps, 1e6));
    return IntStream.range(0, count).mapToDouble(i -> slot(ends).bps()[0]).toArray();
  }

  /** Of the five minutes that ended so long ago. */
  private SlowRates slow(RouterRates rates, int ageSeconds) {
    long endMillis = 1000 * (second - ageSeconds);
    return new SlowRates(rates, new long[] {endMillis - 300_000}, new long[] {endMillis});
  }

  private static long given(double[] readings) {
    return DoubleStream.of(readings).filter(bps -> !Double.isNaN(bps)).count();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e7, 3e9, 6e9})
  void endsThatContradictEachOtherFromTheStartNeverGiveAReading(double receivedBps) {
    assertThat(given(slots(11, 4e9, receivedBps))).isZero();
    assertThat(meter.disagreements()).isEmpty();
    assertThat(given(slots(50, 4e9, receivedBps))).isZero();
    assertThat(meter.disagreements()).map(Disagreement::subject).containsExactly("a->b");
  }

  @Test
  void twoIdlePortsEarnNoTrust() {
    slots(30, 0, 100);
    assertThat(given(slots(5, 4e9, 100))).isZero();
  }

  @Test
  void endsThatBeginToDifferLoseTheirExcuseAreReportedAndRecover() {
    slots(20, 4e9, 4e9);
    assertThat(slots(2, 4e9, 0)).containsOnly(2e9);
    assertThat(given(slots(28, 4e9, 0))).isZero();
    assertThat(meter.disagreements())
        .singleElement()
        .satisfies(
            each -> {
              assertThat(each.type()).isEqualTo(ENDS_DISAGREE);
              assertThat(each.message())
                  .startsWith("a e0 sends 4.00 Gb/s, but b e0 receives 0 b/s");
            });
    assertThat(slots(6, 4e9, 4e9)).containsOnly(4e9);
    assertThat(meter.disagreements()).hasSize(1);
    slots(12, 4e9, 4e9);
    assertThat(meter.disagreements()).isEmpty();
  }

  @Test
  void aLostPollDoesNotLetTheOtherEndThroughButALongSilenceDoes() {
    slots(20, 4e9, 1e7);
    assertThat(given(slots(12, NONE, 1e7))).isZero();
    assertThat(meter.disagreements()).hasSize(1);
    assertThat(slots(5, NONE, 1e7)).containsOnly(1e7);
    assertThat(meter.disagreements()).isEmpty();
    assertThat(given(slots(5, 4e9, 1e7))).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 1})
  void burstsSeenBySkewedClocksLoseFewReadingsAndRaiseNothing(double skewSlots) {
    Random random = new Random(1);
    double lastBps = 1e6;
    long count = 0;
    for (int i = 0; i < 5000; i++) {
      double bps =
          random.nextInt(4) > 0 ? lastBps : random.nextBoolean() ? 1e6 : 5e9 * random.nextDouble();
      count += given(slots(1, bps, skewSlots * lastBps + (1 - skewSlots) * bps));
      lastBps = bps;
      assertThat(meter.disagreements()).as("slot %d", i).isEmpty();
    }
    assertThat(count).isGreaterThan(4950);
  }

  @Test
  void anEndThatCachesItsCountersLosesOnlyItsFirstSlots() {
    long count = 0;
    for (int i = 0; i < 300; i++) {
      count += given(slots(1, 1e9, i % 3 == 2 ? 3e9 : 0));
    }
    assertThat(count).isGreaterThanOrEqualTo(294);
    assertThat(meter.disagreements()).isEmpty();
  }

  @Test
  void slowEndsThatAreReadTogetherAreBothWithheldFromTheirFirstReading() {
    second = 300;
    Readings first = slot(List.of(), slow(rates("a", 1e6, 4e9), 0), slow(rates("b", 1e7, 1e6), 0));
    assertThat(first.slow()).map(SlowReading::row).containsExactly(1, 1);
  }

  @ParameterizedTest
  @CsvSource({"4e9, 0, true", "1e7, 0, false", "4e9, 280, true", "1e7, 280, false"})
  void aSlowEndIsComparedWithAFastOne(double receivedBps, int ageSeconds, boolean agree) {
    List<RouterRates> fast = List.of(rates("a", 1e6, 4e9));
    Readings last = slot(fast);
    for (int i = 1; i <= 180; i++) {
      last = i % 30 == 0 ? slot(fast, slow(rates("b", receivedBps, 1e6), ageSeconds)) : slot(fast);
    }
    assertThat(last.bps()).startsWith(agree ? 4e9 : NONE, 1e6);
    assertThat(last.slow()).hasSize(agree ? 2 : 1);
    assertThat(meter.disagreements()).hasSize(agree ? 0 : 1);
    IntStream.range(0, 130).forEach(i -> slot(fast));
    assertThat(slot(fast).bps()[0]).isEqualTo(4e9);
    assertThat(meter.disagreements()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "10G, 9.953e9, false",
    "10G, 9.294e9, false",
    "155M, 149.76e6, false",
    "1.544M, 2e6, false",
    "10G, 0, false",
    "10G, NaN, false",
    "10G, 1e9, true",
    "200M, 1e9, true",
    "80G, 70e9, true"
  })
  void aSpeedIsReportedOnceForTheCableIfFramingDoesNotExplainIt(
      String capacity, double portBps, boolean differs) throws IOException {
    configure(capacity);
    speedBps = portBps;
    slots(6, 1e6, 1e6);
    assertThat(meter.disagreements())
        .map(Disagreement::type)
        .isEqualTo(differs ? List.of(PORT_SPEED) : List.of());
  }

  @Test
  void aSpeedCountsOnlyWhenItLastsOnAPortThatIsUp() {
    speedBps = 1e9;
    slots(5, 1e6, 1e6);
    isUp = false;
    slots(20, 0, 0);
    assertThat(meter.disagreements()).isEmpty();
    isUp = true;
    slots(1, 1e6, 1e6);
    assertThat(meter.disagreements())
        .singleElement()
        .satisfies(
            each -> {
              assertThat(each.subject()).isEqualTo("a->b");
              assertThat(each.message())
                  .startsWith("a e0 runs at 1.00 Gb/s, but the cable's capacity is 10.0 Gb/s");
            });
    speedBps = 1e10;
    slots(6, 1e6, 1e6);
    assertThat(meter.disagreements()).isEmpty();
  }

  @Test
  void aSlowPortsSpeedOutlivesAReloadAndIsHeldAgainstTheNewCapacity() throws IOException {
    speedBps = 1e9;
    for (second = 300; second < 900; second += 290) {
      assertThat(meter.disagreements()).isEmpty();
      slot(List.of(), slow(rates("b", 1e6, 1e6), 0));
    }
    configure("40G");
    assertThat(meter.disagreements()).singleElement().asString().contains("b e0", "40.0 Gb/s");
    configure("1G");
    assertThat(meter.disagreements()).isEmpty();
  }
}
