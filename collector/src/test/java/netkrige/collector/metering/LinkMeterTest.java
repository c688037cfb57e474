package netkrige.collector.metering;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;
import netkrige.network.Disagreement;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.storage.slot.Block;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkMeterTest {
  @TempDir Path folder;

  private static RouterRates rates(String router, List<String> names, float... inOutUp) {
    List<Port> ports = names.stream().map(name -> new Port(name, "", "")).toList();
    Block block = Block.blank(RouterRates.layout(router, ports));
    for (int i = 0; i < inOutUp.length; i++) {
      block.set(i / 3, i % 3, inOutUp[i]);
    }
    return new RouterRates(router, ports, block);
  }

  private double[] read(RouterRates... rates) throws IOException {
    return meter().read(Instant.EPOCH, List.of(rates), List.of()).bps();
  }

  private static SlowRates slow(int startSecond, int endSecond, RouterRates rates) {
    return new SlowRates(rates, new long[] {1000L * startSecond}, new long[] {1000L * endSecond});
  }

  private static Readings read(
      LinkMeter meter, int second, List<RouterRates> rates, SlowRates... slow) {
    return meter.read(Instant.ofEpochSecond(second), rates, List.of(slow));
  }

  private LinkMeter meter() throws IOException {
    return meter(null);
  }

  private LinkMeter meter(LinkMeter previous) throws IOException {
    NetworkConfig network =
        ConfigFile.read(
                Files.writeString(
                    folder.resolve("n.yaml"),
                    """
        credentials: {c: {version: 2c, community: x}}
        routers: {a: {address: localhost, edge: ['c*']}, b: {address: localhost}}
        links: [{from: a, to: b, capacity: 1G, from_interface: e0, to_interface: e1}]
        """),
                Map.of())
            .network();
    return new LinkMeter(network, previous);
  }

  @Test
  void eitherEndMeasuresBothDirectionsAndTwoCountAsOne() throws IOException {
    RouterRates far = rates("b", List.of("e1"), 102, 30, 1);
    assertThat(read(far)).startsWith(102, 30);
    assertThat(read(far, rates("a", List.of("e0"), Float.NaN, 100, 1))).startsWith(101, 30);
  }

  @Test
  void anEdgeTotalWithAMemberMissingIsMissing() throws IOException {
    double[] bps = read(rates("a", List.of("c1", "c2"), 5, 7, 1, 6, Float.NaN, 1));
    assertThat(bps[2]).isEqualTo(11);
    assertThat(bps[4]).isNaN();
  }

  @Test
  void anEdgeTotalCountsNoSubinterfaceTwiceAndNeedsTheWholePortList() throws IOException {
    RouterRates whole = rates("a", List.of("c1", "c1.100", "c2.5"), 5, 0, 1, 4, 0, 1, 2, 0, 1);
    assertThat(read(whole)[2]).isEqualTo(7);
    assertThat(read(new RouterRates("a", whole.ports(), whole.block(), false))[2]).isNaN();
  }

  @Test
  void aPortThatIsDownTakesBothDirectionsDown() throws IOException {
    List<RouterRates> ends =
        List.of(rates("a", List.of("e0"), 0, 0, 1), rates("b", List.of("e1"), 0, 0, 0));
    assertThat(meter().read(Instant.EPOCH, ends, List.of()).downLinks().stream())
        .containsExactly(0, 1);
    assertThat(meter().read(Instant.EPOCH, ends.subList(0, 1), List.of()).downLinks().stream())
        .isEmpty();
  }

  @Test
  void aLostPollDoesNotBringADeadLinkBack() throws IOException {
    LinkMeter meter = meter();
    RouterRates down = rates("a", List.of("e0"), 0, 0, 0);
    meter.read(Instant.EPOCH, List.of(down, rates("b", List.of("e1"), 0, 0, 0)), List.of());

    assertThat(meter.read(Instant.EPOCH, List.of(), List.of()).downLinks().stream())
        .containsExactly(0, 1);
    assertThat(
            meter
                .read(
                    Instant.ofEpochSecond(10),
                    List.of(rates("a", List.of("e0"), 5, 5, 1)),
                    List.of())
                .downLinks()
                .stream())
        .isEmpty();
  }

  @Test
  void aSlowEdgeTotalNeedsMembersWithLikeSpans() throws IOException {
    RouterRates rates = rates("a", List.of("c1", "c2"), 5, 0, 1, 1, 0, 1);
    long[] ends = {1_200_000, 1_210_000};
    assertThat(
            read(
                    meter(),
                    1220,
                    List.of(),
                    new SlowRates(rates, new long[] {900_000, 910_000}, ends))
                .slow())
        .contains(new SlowReading(2, 905_000, 1_205_000, 6));
    assertThat(
            read(
                    meter(),
                    1220,
                    List.of(),
                    new SlowRates(rates, new long[] {900_000, 610_000}, ends))
                .slow())
        .isEmpty();
  }

  @Test
  void aReloadDoesNotBringADeadLinkBack() throws IOException {
    LinkMeter meter = meter();
    read(meter, 310, List.of(), slow(0, 300, rates("b", List.of("e1"), 0, 0, 0)));
    assertThat(read(meter(meter), 320, List.of()).downLinks().stream()).containsExactly(0, 1);
  }

  @Test
  void aSlowEndsDownCountsForNothingIfTheFastEndHasComeUpSince() throws IOException {
    LinkMeter meter = meter();
    SlowRates down = slow(0, 300, rates("b", List.of("e1"), 0, 0, 0));
    read(meter, 300, List.of(rates("a", List.of("e0"), 0, 0, 0)));
    assertThat(
            read(meter, 310, List.of(rates("a", List.of("e0"), 0, 0, 1)), down)
                .downLinks()
                .stream())
        .isEmpty();
  }

  @Test
  void aSlowEndsDownHoldsWhileTheFastEndIsUpButHearsNothing() throws IOException {
    LinkMeter meter = meter();
    List<RouterRates> busy = List.of(rates("a", List.of("e0"), 1e9f, 1e9f, 1));
    List<RouterRates> deaf = List.of(rates("a", List.of("e0"), 900, 1e9f, 1));
    read(meter, 290, busy);
    read(meter, 300, busy);
    read(meter, 310, deaf, slow(0, 300, rates("b", List.of("e1"), 0, 0, 0)));
    assertThat(read(meter, 320, deaf).downLinks().stream()).containsExactly(0, 1);
    assertThat(read(meter, 330, busy).downLinks().stream()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 100, 150})
  void slowEndsThatKeepDisagreeingGiveNoReadingUntilOneIsAlone(int lagSeconds) throws IOException {
    LinkMeter meter = meter();
    RouterRates near = rates("a", List.of("e0"), 5e6f, 9e6f, 1);
    RouterRates far = rates("b", List.of("e1"), 2e6f, 5.2e6f, 1);
    List<SlowReading> last = List.of();
    for (int end = 300; end <= 1800; end += 300) {
      last =
          read(
                  meter,
                  end + 200,
                  List.of(),
                  slow(end - 300, end, near),
                  slow(end - 300 + lagSeconds, end + lagSeconds, far))
              .slow();
    }
    assertThat(last).map(SlowReading::row).containsExactly(1, 1);
    assertThat(meter.disagreements()).map(Disagreement::subject).containsExactly("a->b");
    assertThat(read(meter, 2710, List.of(), slow(2400, 2700, near)).slow()).hasSize(2);
    assertThat(meter.disagreements()).isEmpty();
  }
}
