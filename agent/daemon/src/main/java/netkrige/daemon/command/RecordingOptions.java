package netkrige.daemon.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import netkrige.config.Config;
import netkrige.config.csv.LoadsFile;
import netkrige.daemon.study.Recording;
import netkrige.network.Topology;
import netkrige.storage.history.StoredReadings;
import netkrige.storage.store.StoreReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which past readings a command works on. */
final class RecordingOptions {
  @Option(
      names = "--loads",
      paramLabel = "IN.csv",
      description = "Read this loads file instead of the local store.")
  private @Nullable Path loadsPath;

  @Option(
      names = "--last",
      paramLabel = "TIME",
      description = "How far back to read the local store (default: 7d).")
  private Duration last = Duration.ofDays(7);

  boolean isFromFile() {
    return loadsPath != null;
  }

  /** The files that a command reads, and so must not write. */
  Path[] inputs(Path configPath) {
    return loadsPath == null ? new Path[] {configPath} : new Path[] {configPath, loadsPath};
  }

  /** With no store yet, the recording has no slots. */
  Recording read(Config config, Topology topology, int maxSlots, Recording.Excess excess) {
    if (loadsPath != null) {
      try (LoadsFile loads = LoadsFile.open(loadsPath, topology.rowNames())) {

        return Recording.read(
            loadsPath.toString(),
            loads.measured(),
            loads.step().orElse(config.interval()),
            loads::next,
            maxSlots,
            excess);
      }
    }
    Path stateDir = config.storage().stateDir();
    String source = "the local store in " + stateDir;
    if (Files.notExists(stateDir.resolve("slots.db"))) {
      return new Recording(source, config.network().measuredRows(), config.interval(), List.of());
    }
    Instant newest;
    try (StoreReader store = StoreReader.open(stateDir)) {
      newest = store.lastSlotEnd();
    }
    Instant from = newest.isAfter(Instant.EPOCH.plus(last)) ? newest.minus(last) : Instant.EPOCH;
    try (StoredReadings stored = new StoredReadings(config, topology, from, Instant.MAX)) {
      return Recording.read(
          source, stored.measured(), config.interval(), stored::next, maxSlots, excess);
    }
  }
}
