package netkrige.collector.snmp;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.FaultyRouter.Fault;
import netkrige.collector.snmp.FaultyRouter.Quirk;
import netkrige.collector.snmp.FaultyRouter.TruePort;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Faults in random mixes over known traffic. No rate may be off by more than the manual's bounds,
 * and rates must come back. {@code -Dseeds=N} tries more routers.
 */
class MixedFaultsTest extends SlowRig {
  private static final int EPISODES = 8;
  private static final int RECOVERY_SLOTS = 40;

  private final List<String> story = new ArrayList<>();
  private FaultyRouter router;
  private double checkedUntil;
  private double delayedUntil;
  private double frozenAt;

  static LongStream seeds() {
    return LongStream.range(Long.getLong("firstSeed", 0), Long.getLong("seeds", 16));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noRateIsWrongAndRatesComeBack(long seed) throws Exception {
    router = new FaultyRouter(agent, this::seconds, seed);
    launchRouter();
    recover();
    for (int episode = 0; episode < EPISODES; episode++) {
      int slots = router.startFaults();
      story.add(router.describeFaults() + " for " + slots + " slots");
      stepWall(Duration.ofHours(router.has(Fault.CLOCK_STEPS) ? 1 - episode % 3 : 0));
      boolean isDelayed = router.has(Fault.SLOW_REPLIES) || router.has(Fault.LATE_REPLIES);
      delayedUntil = isDelayed ? seconds() + 10 * slots + 60 : 0;
      frozenAt = router.has(Fault.FREEZE) || router.has(Fault.PORT_FREEZES) ? seconds() : 0;
      runUntil(seconds() + 10 * slots);
      router.endFaultsButFreezes();
      runUntil(seconds() + 30);
      router.endFaults();
      recover();
    }
  }

  private void launchRouter() throws Exception {
    if (router.has(Quirk.OTHER_ADDRESS)) {
      agent.replyFrom = new DatagramSocket(new InetSocketAddress("127.0.0.2", 0));
      toClose.add(agent.replyFrom);
    }
    resolver =
        host -> {
          if (router.has(Fault.DNS_FAILS)) {
            throw new UnknownHostException(host);
          }
          return InetAddress.getAllByName("127.0.0.1");
        };
    String credentials =
        router.has(Quirk.VERSION_3)
            ? "version: 3, user: u, auth: sha1, auth_password: password1, privacy: aes256c,"
                + " privacy_password: password2, context: blue"
            : "community: x, version: " + (router.has(Quirk.VERSION_1) ? "1" : "2c");
    launch("router.test", credentials, "interfaces: ['*']");
    story.add(router.toString());
  }

  /** Runs until each port has rates again, and some slots more, and checks all that came. */
  private void recover() throws Exception {
    double sinceSeconds = seconds();
    while (!lacking(sinceSeconds).isEmpty() && seconds() < sinceSeconds + 10 * RECOVERY_SLOTS) {
      runUntil(seconds() + 10);
    }
    assertThat(lacking(sinceSeconds)).as("ports without rates%n%s", context()).isEmpty();
    runUntil(seconds() + 80);
    for (TruePort port : router.ports) {
      for (int direction = 0; direction < 2; direction++) {
        for (Mean mean : allMeans(port.name, RouterRates.IN_BPS + direction)) {
          if (mean.knownAt() > checkedUntil) {
            assertWithinBounds(port, mean, (1 + direction) * mean.bps());
          }
        }
      }
    }
    checkedUntil = seconds();
    if (!router.ports.stream().allMatch(router::canHaveRates)) {
      assertThat(log()).as(context()).contains("no rate for");
    }
  }

  private List<TruePort> lacking(double sinceSeconds) {
    return router.ports.stream()
        .filter(router::canHaveRates)
        .filter(
            port ->
                Stream.of(RouterRates.IN_BPS, RouterRates.OUT_BPS)
                    .anyMatch(
                        field ->
                            allMeans(port.name, field).stream()
                                .noneMatch(mean -> mean.start() >= sinceSeconds)))
        .toList();
  }

  private String context() {
    return String.join("\n", story) + "\n" + log();
  }

  /**
   * A fresh counter gives the mean of a span that ends in its slot, a cached one is within 15% and
   * lags by up to two periods, and a reply's delay adds its share of the span, or behind a cache a
   * period's. The span in which a freeze begins reads low.
   */
  private void assertWithinBounds(TruePort port, Mean mean, double bps) {
    DoubleSummaryStatistics trueBps =
        DoubleStream.of(-2 * port.refreshSeconds - 10, 0, 7)
            .map(shift -> port.octetsAt(mean.end() + shift) - port.octetsAt(mean.start() + shift))
            .map(octets -> 8 * octets / (mean.end() - mean.start()))
            .summaryStatistics();
    double margin = port.refreshSeconds == 0 ? 0.001 : 0.15;
    margin += mean.start() < delayedUntil ? 0.25 + Math.min(0.5, port.refreshSeconds / 10) : 0;
    boolean mayBeLow =
        bps > 0 && mean.start() < frozenAt + port.refreshSeconds + 10 && mean.end() > frozenAt;
    assertThat(
            router.canHaveRates(port)
                && (mayBeLow || bps >= (1 - margin) * trueBps.getMin())
                && bps <= (1 + margin) * trueBps.getMax())
        .as(() -> "%s: %s against %.4g%n%s".formatted(port, mean, trueBps.getAverage(), context()))
        .isTrue();
  }
}
