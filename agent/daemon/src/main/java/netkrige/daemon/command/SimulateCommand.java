package netkrige.daemon.command;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.config.text.Spelling;
import netkrige.daemon.pipeline.Models;
import netkrige.daemon.report.FlowsCsv;
import netkrige.daemon.report.LoadsCsv;
import netkrige.daemon.report.OutputFile;
import netkrige.daemon.report.Progress;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.synthetic.Simulation;
import netkrige.kriging.synthetic.Traffic;
import netkrige.network.Labelled;
import netkrige.network.ModelKind;
import netkrige.network.Topology;
import netkrige.network.TopologyPart;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code simulate} command. */
@Command(
    name = "simulate",
    description = "Write synthetic loads, and the flows behind them, for a config.")
public final class SimulateCommand implements Callable<Integer> {
  private static final long MAX_VALUES = 200_000_000;
  private static final int MAX_SLOTS = 1 << 21;

  @Mixin private ConfigArgument configOption = new ConfigArgument();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "OUT.csv",
      description = "Where to write the loads.")
  private Path outPath = Path.of("");

  @Option(
      names = "--flows",
      paramLabel = "FLOWS.csv",
      description = "Where to write the true flows, as a series of demands.")
  private @Nullable Path flowsPath;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How much to simulate (default: 1d).")
  private Duration duration = Duration.ofDays(1);

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description = "When it starts (default: ${DEFAULT-VALUE}).")
  private Instant start = Instant.parse("2026-01-01T00:00:00Z");

  @Option(
      names = "--traffic",
      paramLabel = "fgn|stable|on-off|mg-infinity",
      description = "The kind of traffic (default: fgn).")
  private String source = "fgn";

  @Option(
      names = "--hurst",
      paramLabel = "H",
      description = "For fgn, from 0.5 to 0.99 (default: as in the config).")
  private @Nullable Double hurst;

  @Option(
      names = "--tail-index",
      paramLabel = "ALPHA",
      description = "For the other kinds, from 1.1 to 2 (default: as in the config).")
  private @Nullable Double tailIndex;

  @Option(
      names = "--daily",
      paramLabel = "SHARE",
      description = "The swing of the daily cycle, from 0 to 1 (default: ${DEFAULT-VALUE}).")
  private double dailySwing = 0.3;

  @Option(
      names = "--measured",
      description = "Write only what the config measures, not every link.")
  private boolean isMeasuredOnly;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same files (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Override
  public Integer call() throws IOException {
    Config config = configOption.read();
    TopologyPart part = config.network().linkedPart();
    Topology topology = part.topology();
    Prior prior = Models.prior(config.model().withKind(ModelKind.DEFAULT), topology);
    long stepSeconds = config.interval().toSeconds();
    long slotCount = duration.toSeconds() / stepSeconds;
    long maxSlots = Math.min(MAX_SLOTS, MAX_VALUES / topology.flowCount());
    if (slotCount < 1 || slotCount > maxSlots) {
      throw new InputException(
          "--duration: expected from "
              + Units.formatDuration(config.interval())
              + " to "
              + Units.formatDuration(config.interval().multipliedBy(maxSlots))
              + " for this network");
    }
    int[] rows =
        isMeasuredOnly
            ? part.select(config.network().measuredRows()).stream().toArray()
            : IntStream.range(0, topology.linkCount()).toArray();
    if (rows.length == 0) {
      throw new InputException("--measured: " + configOption.path() + " measures nothing");
    }
    if (flowsPath != null && OutputFile.isSamePlace(flowsPath, outPath)) {
      throw new InputException("--flows: is the same file as --out");
    }
    Traffic traffic = traffic(config.model());
    Simulation simulation =
        Progress.during(
            "Drawing the flows", () -> Simulation.of(prior, traffic, (int) slotCount, seed));
    RoutingMatrix routing = RoutingMatrix.configured(topology);
    try (OutputFile out = new OutputFile(outPath, ConfigOption.inputs(config));
        OutputFile flowsOut =
            flowsPath == null ? null : new OutputFile(flowsPath, ConfigOption.inputs(config));
        Progress progress = new Progress()) {
      LoadsCsv loads = new LoadsCsv(out.writer(), topology.rowNames(), rows);
      FlowsCsv flows = flowsOut == null ? null : new FlowsCsv(flowsOut.writer(), routing);
      for (long slot = 0; slot < slotCount; slot++) {
        Instant end =
            Instant.ofEpochSecond(
                (Math.floorDiv(start.getEpochSecond(), stepSeconds) + slot + 1) * stepSeconds);
        long number = slot + 1;
        progress.show(() -> "Writing slot " + number + " of " + slotCount);
        double[] flowsBps = simulation.flowsBps(slot, end.getEpochSecond());
        loads.write(end, routing.loads(flowsBps));
        if (flows != null) {
          flows.write(end, flowsBps);
        }
      }
      out.commit();
      if (flowsOut != null) {
        flowsOut.commit();
      }
    }
    return 0;
  }

  private Traffic traffic(ModelConfig model) {
    List<String> words =
        Labelled.labels(Traffic.Source.values()).stream()
            .map(each -> each.replace('_', '-'))
            .toList();
    if (!words.contains(source)) {
      throw new InputException(
          "--traffic " + Spelling.quote(source) + ": " + Spelling.advice(source, words));
    }
    double exponent = hurst == null ? model.hurst() : hurst;
    double tail = tailIndex == null ? model.tailIndex() : tailIndex;
    return new Traffic(
        List.of(Traffic.Source.values()).get(words.indexOf(source)),
        within("--hurst", exponent, ModelConfig.LEAST_HURST, ModelConfig.MAX_HURST),
        within("--tail-index", tail, ModelConfig.LEAST_TAIL_INDEX, 2),
        within("--daily", dailySwing, 0, 1));
  }

  private static double within(String option, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new InputException(option + ": expected a number from " + least + " to " + most);
    }
    return value;
  }
}
