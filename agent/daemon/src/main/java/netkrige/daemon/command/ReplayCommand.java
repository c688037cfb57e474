package netkrige.daemon.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.concurrent.Callable;
import netkrige.config.Config;
import netkrige.config.csv.LoadsFile;
import netkrige.daemon.pipeline.Topologies;
import netkrige.daemon.report.EstimatesCsv;
import netkrige.daemon.report.OutputFile;
import netkrige.kriging.Readings;
import netkrige.kriging.paper.PaperEstimator;
import netkrige.kriging.routing.Topology;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code replay} command. */
@Command(name = "replay", description = "Run the estimator over recorded loads.")
public final class ReplayCommand implements Callable<Integer> {
  private enum Model {
    PAPER
  }

  @Mixin private ConfigOption configOption = new ConfigOption();

  @Option(
      names = "--loads",
      required = true,
      paramLabel = "IN.csv",
      description = "A time column, then bit/s for each measured link.")
  private Path loadsPath = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "OUT.csv",
      description = "Where to write a row for each slot and link.")
  private Path outPath = Path.of("");

  @Option(names = "--model", paramLabel = "NAME", description = "The model: paper.")
  Model model = Model.PAPER;

  @Override
  public Integer call() throws IOException {
    Config config = configOption.read();
    Topology topology = Topologies.of(config.network());
    try (LoadsFile loads = LoadsFile.open(loadsPath, topology.rowNames());
        OutputFile out = new OutputFile(outPath, loadsPath, configOption.path())) {
      PaperEstimator estimator =
          new PaperEstimator(
              topology, Topologies.survey(topology, config.model().demands()), loads.measured());
      EstimatesCsv csv = new EstimatesCsv(out.writer(), topology);
      for (LoadsFile.Row row = loads.next(); row != null; row = loads.next()) {
        csv.write(estimator.estimate(new Readings(row.time(), row.bps(), new BitSet())));
      }
      out.commit();
    }
    return 0;
  }
}
