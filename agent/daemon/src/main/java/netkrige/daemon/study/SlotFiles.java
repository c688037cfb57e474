package netkrige.daemon.study;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import netkrige.config.Config;
import netkrige.config.FileHints;
import netkrige.config.InputException;
import netkrige.config.loads.KnownRows;
import netkrige.config.loads.LoadsFile;
import netkrige.network.Readings;
import netkrige.network.TopologyPart;
import netkrige.network.time.TimeRange;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Streams slots from a loads file, a file of slow readings, or both. Not thread-safe. */
public final class SlotFiles implements AutoCloseable {
  private final @Nullable LoadsFile loads;
  private final SlowArrivals slow;
  private final Duration step;
  private final TopologyPart part;

  /** Without loads, the slots are those of the interval from here to the last slow reading. */
  private long nextSecond;

  /**
   * Opens at least one of the files. They may name any row of the whole, and give those of the
   * part.
   *
   * @param last how far back from their end to give slots; null for all
   */
  public SlotFiles(
      @Nullable Path loadsPath,
      FileHints hints,
      SlowArrivals slow,
      Config config,
      TopologyPart part,
      @Nullable Duration last) {
    this.part = part;
    this.slow = slow;
    Duration interval = config.interval();
    loads =
        loadsPath == null
            ? null
            : LoadsFile.open(
                loadsPath,
                KnownRows.of(config.network()),
                hints,
                last,
                LoggerFactory.getLogger(SlotFiles.class)::warn);
    step = loads == null ? interval : loads.step().orElse(interval);
    if (slow.isEmpty() && measured().isEmpty()) {
      close();
      throw new InputException(
          loads == null
              ? slow.path() + ": there are no readings below the header"
              : loadsPath
                  + ": has no column of a link with readings, and there are no slow readings");
    }
    Duration reach = last == null ? ChronoUnit.MILLENNIA.getDuration() : last;
    nextSecond = TimeRange.roundUp(slow.firstSecondWithin(reach), step.toSeconds());
  }

  /** The rows that have a column of loads. */
  public BitSet measured() {
    return loads == null ? new BitSet() : part.select(loads.measured());
  }

  public Duration step() {
    return step;
  }

  /** Null at the end. */
  public @Nullable Readings next() {
    Readings slot = nextOfWhole();
    return slot == null ? null : part.select(slot);
  }

  private @Nullable Readings nextOfWhole() {
    if (loads != null) {
      return slow.addTo(loads.next());
    }
    Readings slot = Readings.blank(Instant.ofEpochSecond(nextSecond), part.whole().rowCount());
    nextSecond += step.toSeconds();
    return slow.isEmpty() ? null : slow.addTo(slot);
  }

  @Override
  public void close() {
    if (loads != null) {
      loads.close();
    }
  }
}
