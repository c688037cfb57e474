package netkrige.daemon.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import netkrige.config.Config;
import netkrige.config.FileHints;
import netkrige.config.loads.KnownRows;
import netkrige.daemon.pipeline.Models;
import netkrige.daemon.report.Progress;
import netkrige.daemon.study.ChosenSlots;
import netkrige.daemon.study.CurrentEstimate;
import netkrige.daemon.study.PresentRouting;
import netkrige.daemon.study.Recording;
import netkrige.daemon.study.SlotChoice;
import netkrige.daemon.study.SlotFiles;
import netkrige.daemon.study.SlowArrivals;
import netkrige.network.ModelKind;
import netkrige.network.Readings;
import netkrige.network.TopologyPart;
import netkrige.storage.ModelFile;
import netkrige.storage.history.StoredReadings;
import netkrige.storage.store.StoreReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which past readings a command works on. */
final class RecordingOptions {
  private static final String READING = "Reading the recording";
  private static final Duration DEFAULT_LAST = Duration.ofDays(7);

  @Option(
      names = "--loads",
      paramLabel = "IN.csv",
      description = "Read this loads file instead of the local store.")
  private @Nullable Path loadsPath;

  @Option(
      names = "--last",
      paramLabel = "TIME",
      description = "How far back from the newest slot to read (default: 7d, or all of --loads).")
  private @Nullable Duration givenLast;

  @Mixin private FileHintOptions hintOptions = new FileHintOptions();

  /** The zone of times that name none. */
  ZoneId zone() {
    return hintOptions.zone();
  }

  /** The routing to add to what {@link #read} gives. */
  PresentRouting routing(Config config) {
    return PresentRouting.read(config.network(), loadsPath == null && hasStore(config));
  }

  private static boolean hasStore(Config config) {
    return !Files.notExists(config.storage().stateDir().resolve("slots.db"));
  }

  /** The files that a command reads, and so must not write. */
  Path[] inputs(@Nullable Path... others) {
    return Stream.concat(Stream.of(loadsPath), Stream.of(others))
        .filter(Objects::nonNull)
        .toArray(Path[]::new);
  }

  /** With no store yet and no file, the recording has no slots. */
  Recording read(
      Config config, TopologyPart part, SlowOption slow, int maxSlots, Recording.Excess excess) {
    return Progress.during(
        READING, () -> read(config, part, slow, maxSlots, excess, new SlotChoice.Newest()));
  }

  /** The chosen slots, as the default model answers them once it has learned from all. */
  ChosenSlots answer(Config config, SlowOption slow, SlotChoice choice, Progress progress) {
    TopologyPart part = config.network().linkedPart();
    // Refuses a network that has no links, or too many, before the long read.
    Models.prior(config.model().withKind(ModelKind.DEFAULT), part.topology());
    progress.show(() -> READING);
    Recording recording =
        read(config, part, slow, CurrentEstimate.MAX_SLOTS, Recording.Excess.THIN, choice);
    return ChosenSlots.of(
        config,
        recording,
        choice,
        routing(config),
        loadsPath != null ? Map.of() : new ModelFile(config.storage().stateDir()).peek(),
        progress);
  }

  private Recording read(
      Config config,
      TopologyPart part,
      SlowOption slow,
      int maxSlots,
      Recording.Excess excess,
      SlotChoice choice) {
    Path stateDir = config.storage().stateDir();
    boolean hasStore = hasStore(config);
    Path slowPath = slow.orConfigured(config);
    Duration last = givenLast == null ? DEFAULT_LAST : givenLast;
    KnownRows rows = KnownRows.of(config.network());
    FileHints slowHints = hintOptions.forSlow(config, slow, loadsPath);
    if (loadsPath != null || (!hasStore && slowPath != null)) {
      try (SlotFiles files =
          new SlotFiles(
              loadsPath,
              hintOptions.hints(),
              new SlowArrivals(slowPath, rows, slowHints),
              config,
              part,
              loadsPath == null ? last : givenLast)) {
        return Recording.read(
            String.valueOf(loadsPath != null ? loadsPath : slowPath),
            files.measured(),
            files.step(),
            files::next,
            maxSlots,
            excess,
            choice);
      }
    }
    String source = "the local store in " + stateDir;
    if (!hasStore) {
      return new Recording(
          source, part.select(config.network().measuredRows()), config.interval(), List.of());
    }
    Instant newest;
    try (StoreReader store = StoreReader.open(stateDir)) {
      newest = store.lastSlotEnd();
    }
    Instant from = newest.isAfter(Instant.EPOCH.plus(last)) ? newest.minus(last) : Instant.EPOCH;
    // The store already has the readings of the config's file.
    SlowArrivals more = new SlowArrivals(slow.given(), rows, slowHints);
    try (StoredReadings stored = new StoredReadings(config, part.whole(), from, Instant.MAX)) {
      return Recording.read(
          source,
          part.select(stored.measured()),
          config.interval(),
          () -> {
            Readings slot = more.addTo(stored.next());
            return slot == null ? null : part.select(slot);
          },
          maxSlots,
          excess,
          choice);
    }
  }
}
