package netkrige.collector.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import netkrige.collector.outside.SourceRig.Given;
import netkrige.collector.rates.RouterRates;
import netkrige.testbed.Loopback;
import org.junit.jupiter.api.Test;

/** What the sources that hold raw counters must do besides. */
abstract class ServerContract extends ReaderContract {
  /** Every port is down from then on. */
  static final long DOWN_AT = START + 3000;

  static final List<Polls> ALL_POLLS =
      Stream.concat(
              POLLS.stream(),
              Stream.of(
                  new Polls("failing", every(10, START - 57, END + 60), ServerContract::failing),
                  new Polls(
                      "failing-slow", every(300, START - 600, END + 600), ServerContract::failing),
                  new Polls("quiet", every(10, START - 57, START + 200), ServerContract::quiet),
                  new Polls(
                      "changing",
                      LongStream.concat(
                          LongStream.concat(
                              every(60, START - 600, START + 540),
                              every(10, START + 600, START + 1190)),
                          every(60, START + 1200, END)),
                      ReaderContract::steady),
                  new Polls("twice", every(10, START - 60, START + 300), ReaderContract::steady),
                  // Its clock is a second ahead.
                  new Polls(
                      "twice",
                      "e0",
                      "two",
                      every(10, START - 59, END).toArray(),
                      time -> steady(time - 1)),
                  new Polls(
                      "huge",
                      every(10, START - 60, START + 200),
                      time -> (1L << 55) + steady(time)),
                  new Polls(
                      "10.0.0.1", every(10, START - 60, START + 200), ReaderContract::steady)))
          .toList();

  /** Every port says down from then on, and this one's traffic stops too. */
  private static long failing(long time) {
    return steady(Math.min(time, DOWN_AT));
  }

  /** 8 bit/s, too little to outweigh a status. */
  static long quiet(long time) {
    return time;
  }

  /** The keys of the source, in YAML's flow style. */
  abstract String source(String address);

  abstract String address();

  @Override
  String config(String router, String port) {
    return config(source(address()), quoted(router), "", port);
  }

  static String config(String source, String router, String routerKeys, String port) {
    return "sources: {s: {%s}}\nrouters: {%s: {source: s, interfaces: [%s], %s}}"
        .formatted(source, router, quoted(port), routerKeys);
  }

  @Test
  void followsAChangeOfCadenceEitherWay() throws IOException {
    try (SourceRig rig = rig("changing", END)) {
      rig.runUntil(START + 1800);
      List<Given> given = rig.given("e0");
      assertUnbroken(given);
      assertSteady(given);
      assertThat(given.stream().filter(each -> !each.isSlow()).map(each -> each.slot() - START))
          .containsExactlyElementsOf(every(10, 630, 1200).boxed().toList());
    }
  }

  @Test
  void keepsToOneOfTwoPollersUntilItStops() throws IOException {
    try (SourceRig rig = rig("twice", END)) {
      rig.runUntil(START + 600);
      List<Given> given = rig.given("e0");
      assertThat(given).hasSize(60).noneMatch(Given::isSlow);
      assertSteady(given.subList(0, 30));
      assertSteady(given.subList(33, 60));
    }
  }

  @Test
  void readsCountersPastTwoToThe53() throws IOException {
    try (SourceRig rig = rig("huge", END)) {
      rig.runUntil(START + 100);
      assertThat(rig.given("e0"))
          .hasSize(10)
          .allSatisfy(each -> assertThat(each.bps()).isCloseTo(1e8, withinPercentage(0.1)));
    }
  }

  @Test
  void findsARouterByTheHostOfItsAddress() throws IOException {
    String yaml = config(source(address()), "a", "address: 10.0.0.1", "e*");
    try (SourceRig rig = SourceRig.of(folder, yaml, START, END)) {
      rig.runUntil(START + 100);
      assertThat(rig.given("e0")).hasSize(10);
    }
  }

  @Test
  void givesThePortsStatusWithBothKindsOfReading() throws IOException {
    for (String router : List.of("failing", "failing-slow")) {
      try (SourceRig rig = rig(router, END)) {
        rig.runUntil(END);
        assertThat(rig.given("e0"))
            .isNotEmpty()
            .allMatch(each -> each.up() == (each.end() < (double) DOWN_AT ? 1 : 0));
      }
    }
  }

  @Test
  void aPortThatSaysDownIsUpOnceItHasGoneOnCarryingTraffic() throws IOException {
    try (SourceRig rig = rig("fast", END)) {
      rig.runUntil(END);
      assertThat(rig.given("e0"))
          .filteredOn(each -> each.end() > (double) (DOWN_AT + 30))
          .isNotEmpty()
          .allMatch(each -> each.up() == 1);
    }
  }

  @Test
  void saysAtOnceAfterAStartThatASlowPortIsDown() throws IOException {
    try (SourceRig rig = SourceRig.of(folder, config("failing-slow", "e0"), END + 20, END + 30)) {
      rig.runUntil(END + 30);
      assertThat(rig.slowRates())
          .singleElement()
          .returns(0f, slow -> slow.rates().block().get(0, RouterRates.UP));
      assertThat(rig.given("e0")).isEmpty();
    }
  }

  @Test
  void aServerThatIsDownDelaysNoSlotAndShowsTheCause() throws IOException {
    String yaml = config(source("127.0.0.1:" + Loopback.freeTcpPort()), "fast", "", "e0");
    try (SourceRig rig = SourceRig.of(folder, yaml, START, START)) {
      assertThat(rig.runUntil(START + 30)).isZero();
      assertThat(rig.source.status().problem()).containsIgnoringCase("connect");
      assertThat(rig.source.routers().get(0).error()).startsWith("source s: ");
    }
  }
}
