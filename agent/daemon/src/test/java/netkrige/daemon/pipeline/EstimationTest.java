package netkrige.daemon.pipeline;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.kriging.model.Model;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.testbed.Child;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A slot of yesterday, whose step waits for a fit that runs only when the test says so. */
class EstimationTest {
  private static final Instant NOW = Instant.parse("2026-03-01T00:00:00Z");
  private static final long PATIENCE_SECONDS = Child.PATIENCE.toSeconds();
  private static final int UNPOLLED_LINK = 2;

  private Estimation estimation;
  private FutureTask<Model.Step> step;
  private Thread slotThread;
  private Runnable fit;

  @BeforeEach
  void beginStep(@TempDir Path folder) throws Exception {
    String yaml =
        """
        routers: {a: {}, b: {}, c: {}}
        links: [{from: a, to: b, capacity: 10G}, {from: b, to: c, capacity: 10G}]
        """;
    Config config = ConfigFile.read(Files.writeString(folder.resolve("n.yaml"), yaml), Map.of());
    Topology topology = config.network().topology();
    BitSet polled = new BitSet();
    polled.set(0);
    CompletableFuture<Runnable> started = new CompletableFuture<>();
    estimation = new Estimation(config, topology, polled, new ManualClock(NOW), started::complete);
    Readings readings = Readings.blank(NOW.minus(Duration.ofDays(1)), topology.rowCount());
    readings.bps()[0] = 2e9;
    step = new FutureTask<>(() -> estimation.step(readings));
    slotThread = new Thread(step);
    slotThread.start();
    fit = started.get(PATIENCE_SECONDS, SECONDS);
  }

  @AfterEach
  void endStep() {
    slotThread.interrupt();
  }

  @Test
  void questionsAreAnsweredWhileTheStepWaits() throws Exception {
    CompletableFuture.runAsync(
            () -> {
              assertThat(estimation.openEvents()).isEmpty();
              assertThat(estimation.forecast(0, Duration.ofMinutes(1))).isEmpty();
              assertThat(estimation.chanceAbove(0, Duration.ofMinutes(1), 1e9)).isNaN();
              assertThat(estimation.flows()).isEmpty();
              assertThat(estimation.lastSlot()).isEmpty();
            })
        .get(PATIENCE_SECONDS, SECONDS);
    assertThat(step.isDone()).isFalse();

    fit.run();
    assertThat(step.get(PATIENCE_SECONDS, SECONDS).estimates().bps()[UNPOLLED_LINK]).isPositive();
  }

  @Test
  void aStopEndsTheWaitAndKeepsTheReadings() throws Exception {
    slotThread.interrupt();

    assertThat(step.get(PATIENCE_SECONDS, SECONDS).estimates().bps()[0]).isEqualTo(2e9);
    assertThat(estimation.failure()).isEmpty();
  }
}
