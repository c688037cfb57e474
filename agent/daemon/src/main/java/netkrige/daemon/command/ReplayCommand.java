package netkrige.daemon.command;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.ModelConfig;
import netkrige.config.loads.KnownRows;
import netkrige.daemon.pipeline.FindingLog;
import netkrige.daemon.pipeline.Models;
import netkrige.daemon.report.FindingsCsv;
import netkrige.daemon.report.OutputFile;
import netkrige.daemon.report.Progress;
import netkrige.daemon.study.Replay;
import netkrige.daemon.study.SlotFiles;
import netkrige.daemon.study.SlowArrivals;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.network.FindingHistory;
import netkrige.network.Forecast;
import netkrige.network.ModelKind;
import netkrige.network.Topology;
import netkrige.network.TopologyPart;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code replay} command. */
@Command(name = "replay", description = "Run the estimator over recorded loads.")
public final class ReplayCommand implements Callable<Integer> {
  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private ModelOption modelOption = new ModelOption();
  @Mixin private SlowOption slowOption = new SlowOption();
  @Mixin private FileHintOptions hintOptions = new FileHintOptions();

  @Option(
      names = "--loads",
      paramLabel = "IN.csv",
      description =
          "The measured links' rates, as CSV or rrdtool's output. Needed unless --slow is given.")
  private @Nullable Path loadsPath;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "OUT.csv",
      description = "Where to write a row for each slot and link.")
  private Path outPath = Path.of("");

  @Option(
      names = "--forecast",
      paramLabel = "TIME",
      description = "Write what was forecast this long before each slot, up to 1d.")
  private @Nullable Duration horizon;

  @Option(names = "--events", paramLabel = "E.csv", description = "Where to write the anomalies.")
  private @Nullable Path eventsPath;

  @Option(
      names = "--findings",
      paramLabel = "F.csv",
      description = "Where to write the findings: where the config and the loads disagree.")
  private @Nullable Path findingsPath;

  @Option(
      names = "--flows",
      paramLabel = "FLOWS.csv",
      description = "Where to write the flows between routers, for each slot and pair.")
  private @Nullable Path flowsPath;

  @Override
  public Integer call() throws IOException {
    Config config = configOption.read();
    ModelConfig modelConfig = modelOption.applyTo(config);
    checkOptions(modelConfig);
    TopologyPart part = config.network().linkedPart();
    Topology topology = part.topology();
    Prior prior = Models.prior(modelConfig, topology);
    Path slowPath = slowOption.orConfigured(config);
    Path[] inputs = ConfigOption.inputs(config, loadsPath, slowPath);
    SlowArrivals slow =
        new SlowArrivals(
            slowPath,
            KnownRows.of(config.network()),
            hintOptions.forSlow(config, slowOption, loadsPath));
    FindingHistory findings = new FindingHistory(config.silences());
    try (SlotFiles loads = new SlotFiles(loadsPath, hintOptions.hints(), slow, config, part, null);
        OutputFile out = new OutputFile(outPath, inputs);
        OutputFile events = eventsPath == null ? null : new OutputFile(eventsPath, inputs);
        OutputFile findingsOut =
            findingsPath == null ? null : new OutputFile(findingsPath, inputs);
        OutputFile flows = flowsPath == null ? null : new OutputFile(flowsPath, inputs);
        Progress progress = new Progress()) {
      Duration interval = loads.step();
      ModelSettings settings = Models.settings(modelConfig, interval);
      Model model =
          new Model(
              settings,
              prior,
              loads.measured(),
              interval.toSeconds(),
              horizon != null,
              Worker.INLINE);
      Replay replay = new Replay(model, topology, out.writer(), findings);
      if (flows != null) {
        replay.writeFlowsTo(flows.writer());
      }
      if (horizon == null) {
        replay.estimate(loads, progress);
      } else if (!replay.forecast(loads, horizon, progress)) {
        Duration needed = horizon.plusSeconds(model.historyNeededSeconds(horizon.toSeconds()));
        throw new InputException(
            "%s: too short; a forecast %s ahead needs %s of history"
                .formatted(
                    loadsPath != null ? loadsPath : slowPath,
                    Units.formatDuration(horizon),
                    Units.formatAtLeast(needed)));
      }
      out.commit();
      if (flows != null) {
        flows.commit();
      }
      if (events != null) {
        replay.writeEvents(events.writer());
        events.commit();
      }
      if (findingsOut != null) {
        FindingsCsv.write(findingsOut.writer(), findings.all());
        findingsOut.commit();
      }
    }
    // After the line of progress has gone.
    FindingLog.warn(findings.all());
    return 0;
  }

  private void checkOptions(ModelConfig modelConfig) {
    if (loadsPath == null && slowOption.given() == null) {
      throw new InputException("give --loads, --slow or both");
    }
    slowOption.check(modelConfig);
    if (horizon != null
        && (horizon.toSeconds() < 1 || horizon.toSeconds() > Forecast.MAX_HORIZON_SECONDS)) {
      throw new InputException("--forecast: expected a time from 1s to 1d");
    }
    if (eventsPath != null && modelConfig.kind() != ModelKind.DEFAULT) {
      throw new InputException("--events: only the default model raises events");
    }
    if (flowsPath != null && modelConfig.kind() != ModelKind.DEFAULT) {
      throw new InputException("--flows: only the default model estimates flows");
    }
    List<String> options = List.of("--out", "--events", "--findings", "--flows");
    @Nullable Path[] paths = {outPath, eventsPath, findingsPath, flowsPath};
    for (int later = 1; later < paths.length; later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        Path one = paths[later];
        Path other = paths[earlier];
        if (one != null && other != null && OutputFile.isSamePlace(one, other)) {
          throw new InputException(
              options.get(later) + ": is the same file as " + options.get(earlier));
        }
      }
    }
  }
}
