package netkrige.daemon.command;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.daemon.report.LoadsCsv;
import netkrige.daemon.report.OutputFile;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.network.Units;
import netkrige.storage.history.StoredReadings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code export} command. */
@Command(name = "export", description = "Write the readings in the local store as a loads file.")
public final class ExportCommand implements Callable<Integer> {
  @Mixin private ConfigOption configOption = new ConfigOption();

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "The first slot, such as 2026-03-01T12:00:00Z (default: the oldest).")
  private Instant from = Instant.EPOCH;

  @Option(names = "--to", paramLabel = "TIME", description = "The last slot (default: the newest).")
  private Instant to = Instant.MAX;

  @Option(
      names = "--out",
      paramLabel = "OUT.csv",
      description = "Where to write (default: standard output).")
  private Path outPath = Path.of("-");

  @Override
  public Integer call() throws IOException {
    if (from.isAfter(to)) {
      throw new InputException("--from " + from + " is after --to " + to);
    }
    Config config = configOption.read();
    Topology topology = config.network().topology();
    try (StoredReadings stored = new StoredReadings(config, topology, from, to)) {
      int[] rows = stored.measured().stream().toArray();
      if (rows.length == 0) {
        throw new InputException(
            configOption.path()
                + ": no link or edge total is measured, so there is nothing to export");
      }
      Readings slot = stored.next();
      if (slot == null) {
        throw new InputException(
            config.storage().stateDir()
                + ": the local store has no readings of links in that range; it keeps slots for at most "
                + Units.formatDuration(config.storage().retention()));
      }
      try (OutputFile out = new OutputFile(outPath, configOption.path())) {
        LoadsCsv csv = new LoadsCsv(out.writer(), topology.rowNames(), rows);
        for (; slot != null; slot = stored.next()) {
          csv.write(slot.time(), slot.bps());
        }
        out.commit();
      }
    }
    return 0;
  }
}
