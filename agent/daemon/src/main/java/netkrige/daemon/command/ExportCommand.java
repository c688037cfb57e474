package netkrige.daemon.command;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.daemon.report.LoadsCsv;
import netkrige.daemon.report.OutputFile;
import netkrige.daemon.report.Progress;
import netkrige.daemon.report.SlowCsv;
import netkrige.network.Readings;
import netkrige.network.Topology;
import netkrige.network.Units;
import netkrige.storage.history.StoredReadings;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--slow",
      paramLabel = "SLOW.csv",
      description = "Also write the slow readings, to this file.")
  private @Nullable Path slowPath;

  @Override
  public Integer call() throws IOException {
    if (from.isAfter(to)) {
      throw new InputException("--from " + from + " is after --to " + to);
    }
    if (slowPath != null && OutputFile.isSamePlace(slowPath, outPath)) {
      throw new InputException("--slow: is the same file as --out");
    }
    Config config = configOption.read();
    Topology topology = config.network().topology();
    try (StoredReadings stored = new StoredReadings(config, topology, from, to)) {
      int[] rows = stored.measured().stream().toArray();
      if (rows.length == 0 && slowPath == null) {
        throw new InputException(
            configOption.path()
                + ": no link or edge total is measured, so there is nothing to export; for slow readings, give --slow");
      }
      Readings slot = stored.next();
      if (slot == null) {
        throw new InputException(
            config.storage().stateDir()
                + ": the local store has no readings of links in that range; it keeps slots for at most "
                + Units.formatDuration(config.storage().retention()));
      }
      try (OutputFile out = new OutputFile(outPath, configOption.path());
          OutputFile slowOut =
              slowPath == null ? null : new OutputFile(slowPath, configOption.path());
          Progress progress = new Progress()) {
        SlowCsv slowCsv =
            new SlowCsv(
                slowOut == null ? Writer.nullWriter() : slowOut.writer(), topology.rowNames());
        LoadsCsv csv = new LoadsCsv(out.writer(), topology.rowNames(), rows);
        for (; slot != null; slot = stored.next()) {
          Instant time = slot.time();
          progress.show(() -> "Exporting " + time);
          csv.write(time, slot.bps());
          slowCsv.write(slot);
        }
        out.commit();
        if (slowOut != null) {
          slowOut.commit();
        }
      }
    }
    return 0;
  }
}
