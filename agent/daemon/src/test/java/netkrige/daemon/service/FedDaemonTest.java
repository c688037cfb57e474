package netkrige.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.collector.ports.LatestPorts;
import netkrige.config.Config;
import netkrige.config.NetworkConfig;
import netkrige.config.yaml.ConfigFile;
import netkrige.daemon.pipeline.Checkpoints;
import netkrige.daemon.serve.ViewSources;
import netkrige.network.Disagreement;
import netkrige.network.Estimates;
import netkrige.network.Finding;
import netkrige.network.FindingType;
import netkrige.network.Findings;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.storage.Storage;
import netkrige.testbed.Loopback;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a daemon that is fed past slots makes of a failing model, a reload and unlinked routers. */
class FedDaemonTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final String CABLE = "{from: a, to: b, from_interface: e0, capacity: 10G}";
  private static final String CHAIN = CABLE + ", {from: b, to: c, capacity: 10G}";

  /** So far ahead of the slots that each waits for its fit. */
  private final ManualClock clock = new ManualClock(START.plusSeconds(36_000));

  private final Findings findings = new Findings();

  @TempDir Path folder;
  private Topology topology;
  private Checkpoints checkpoints;
  private Instant slotEnd = START;

  private Config config(String moreRouters, String links, String rest) throws IOException {
    String yaml =
        """
        credentials: {lab: {version: 2c, community: public}}
        routers: {%s a: {address: 127.0.0.1}, b: {}, c: {}}
        links: [%s]
        http: {listen: '127.0.0.1:%d'}
        %s
        """
            .formatted(moreRouters, links, Loopback.freeTcpPort(), rest);
    Config config = ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of());
    topology = config.network().topology();
    return config;
  }

  private Readings nextSlot() {
    slotEnd = slotEnd.plusSeconds(10);
    Readings readings = Readings.blank(slotEnd, topology.rowCount());
    readings.bps()[0] = 2e9;
    readings.bps()[1] = 2e9;
    return readings;
  }

  /** No real slot has a link that the topology lacks. */
  private Readings slotThatBreaksTheModel() {
    Readings readings = nextSlot();
    readings.downLinks().set(999);
    return readings;
  }

  /** With the stop already requested, the loop shows the last slot and polls nothing. */
  private static JsonNode get(Daemon daemon, String route) throws Exception {
    Stop stop = new Stop();
    stop.request();
    daemon.run(stop, estimates -> {});
    return Loopback.json(Loopback.get(URI.create(daemon.url()).getPort(), "/api/v1/" + route));
  }

  @Test
  void aStepThatThrowsIsToldUntilOneSucceeds() throws Exception {
    try (Daemon daemon = new Daemon(config("", CHAIN, ""), clock)) {
      daemon.backfill(slotThatBreaksTheModel());
      JsonNode health = get(daemon, "health");
      assertThat(health.findValuesAsText("component")).endsWith("influxdb", "model", "findings");
      assertThat(health.findValuesAsText("ok")).endsWith("false", "false");
      assertThat(health.at("/4/detail").asText()).contains("Exception");
      assertThat(get(daemon, "findings").findValuesAsText("type")).containsExactly("model_failure");
      JsonNode links = get(daemon, "links");
      assertThat(links.at("/0/bps").asDouble()).isEqualTo(2e9);
      assertThat(links.at("/2/note").asText()).contains("the model has failed");

      // That slot broke a fit as well, and the next one is tried ten minutes later.
      daemon.backfill(nextSlot());
      assertThat(get(daemon, "health").at("/4/detail").asText()).contains("last fit failed");
      IntStream.range(0, 62).forEach(i -> daemon.backfill(nextSlot()));
      assertThat(get(daemon, "health").findValuesAsText("ok")).endsWith("true", "true");
    }
  }

  @Test
  void silencingTheFindingDoesNotMakeTheModelWell() throws Exception {
    try (Daemon daemon = new Daemon(config("", CHAIN, "silence: [{subject: model}]"), clock)) {
      daemon.backfill(slotThatBreaksTheModel());
      assertThat(get(daemon, "health").findValuesAsText("ok")).endsWith("false", "true");
    }
  }

  private RunningNetwork run(Config config, ViewSources sources, RunningNetwork previous) {
    checkpoints = previous == null ? new Checkpoints(folder, clock) : checkpoints;
    return new RunningNetwork(config, config.network(), sources, checkpoints, clock, previous);
  }

  private ViewSources sources(Storage storage) {
    return new ViewSources(
        storage.history(),
        Duration.ofSeconds(10),
        List::of,
        new LatestPorts(NetworkConfig.EMPTY),
        List::of,
        () -> null,
        List::of,
        findings,
        () -> null);
  }

  @Test
  void aLinkWithANoteStillHasAForecast() throws Exception {
    Config config = config("", CHAIN, "model: paper");
    try (Storage storage = new Storage(config, Set.of(), clock);
        RunningNetwork network = run(config, sources(storage), null)) {
      IntStream.range(0, 5).forEach(i -> network.step(nextSlot()));
      Estimates slot = network.step(nextSlot()).estimates();
      findings.update(
          slotEnd, List.of(new Disagreement(FindingType.PORT_SPEED, "a->b", "odd")), List.of());
      network.view.publish(slot, Overrides.NONE);
      assertThat(network.view.links().get(0).note()).isEqualTo("finding port_speed: odd");
      assertThat(network.view.forecast("a->b", Duration.ofSeconds(10)).predictions()).hasSize(1);
    }
  }

  @Test
  void edgeTotalsOfManyUnlinkedRoutersAreStoredAndServed() throws Exception {
    String unlinked =
        IntStream.range(0, 2000)
            .mapToObj(i -> "x" + i + ": {address: 127.0.0.1, edge: [e0]}, ")
            .collect(Collectors.joining());
    try (Daemon daemon = new Daemon(config(unlinked, CHAIN, ""), clock)) {
      for (int i = 0; i < 3; i++) {
        Readings readings = nextSlot();
        readings.bps()[topology.egressRow(1234)] = 7e8;
        daemon.backfill(readings);
      }
      JsonNode history = get(daemon, "traffic?link=x1234-%3Eedge&from=" + START.plusSeconds(1));
      assertThat(history)
          .hasSize(3)
          .allSatisfy(slot -> assertThat(slot.get("bps").asDouble()).isEqualTo(7e8));
      assertThat(history.findValuesAsText("kind")).containsOnly("measured");
      assertThat(get(daemon, "links").at("/2/bps").asDouble()).isPositive();
      assertThat(get(daemon, "advice").findValuesAsText("link")).containsExactly("b->c");
      JsonNode onLink = get(daemon, "matrix?link=a-%3Eb");
      assertThat(onLink.findValuesAsText("destination")).containsExactlyInAnyOrder("b", "c");
      assertThat(onLink.valueStream().mapToDouble(flow -> flow.get("on_link_bps").asDouble()).sum())
          .isCloseTo(get(daemon, "links").at("/0/bps").asDouble(), withinPercentage(3));
    }
  }

  @Test
  void aNewModelHasTimeToSeeItsFindingsAgainUnlessTheirSubjectIsGone() throws Exception {
    Config before = config("", CHAIN, "");

    try (Storage storage = new Storage(before, Set.of(), clock)) {
      ViewSources sources = sources(storage);
      RunningNetwork old = run(before, sources, null);
      findings.update(
          START,
          List.of(
              new Disagreement(FindingType.LEVEL_MISFIT, "a->b", "held"),
              new Disagreement(FindingType.LEVEL_MISFIT, "b->c", "the link is gone"),
              new Disagreement(FindingType.ROUTER_IMBALANCE, "c", "no longer modelled"),
              new Disagreement(FindingType.PORT_SPEED, "a->b", "the meter would know")),
          List.of());
      Config after = config("", CABLE, "");
      try (RunningNetwork network = run(after, sources, old)) {
        network.step(nextSlot());
      }
    }
    assertThat(findings.open()).map(Finding::message).containsExactly("held");
  }

  @ParameterizedTest
  @CsvSource({"10G, true", "40G, false"})
  void aReloadStopsTheFitsOfTheModelOnlyIfItReplacesIt(String capacity, boolean stillFits)
      throws Exception {
    Config before = config("", CHAIN, "");
    Config after = config("", CHAIN.replace("10G", capacity), "");
    try (Storage storage = new Storage(before, Set.of(), clock)) {
      ViewSources sources = sources(storage);
      RunningNetwork old = run(before, sources, null);
      try (RunningNetwork network = run(after, sources, old)) {
        old.estimation.step(nextSlot());
        assertThat(old.estimation.flows().isPresent()).isEqualTo(stillFits);
        network.step(nextSlot());
        assertThat(network.estimation.flows()).isPresent();
      }
    }
  }

  @Test
  void aReplacedViewWorksOutNoMoreAdvice() throws Exception {
    Config config = config("", CHAIN, "");
    try (Storage storage = new Storage(config, Set.of(), clock)) {
      ViewSources sources = sources(storage);
      RunningNetwork old = run(config, sources, null);
      old.step(nextSlot());
      try (RunningNetwork network = run(config, sources, old)) {
        assertThatThrownBy(old.view::advice).hasMessageContaining("reloaded");
        assertThat(network.view.advice()).hasSize(1);
      }
    }
  }
}
