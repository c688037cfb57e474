package netkrige.daemon.study;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import netkrige.config.InputException;
import netkrige.config.csv.LoadsFile;
import netkrige.network.Readings;
import netkrige.network.TopologyPart;
import netkrige.network.time.TimeRange;
import org.jspecify.annotations.Nullable;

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
   * @param reach how far back from its last reading a file of slow readings alone gives slots
   */
  public SlotFiles(
      @Nullable Path loadsPath,
      @Nullable Path slowPath,
      TopologyPart part,
      Duration interval,
      Duration reach) {
    this.part = part;
    slow = new SlowArrivals(slowPath, part.whole());
    loads = loadsPath == null ? null : LoadsFile.open(loadsPath, part.whole().rowNames());
    step = loads == null ? interval : loads.step().orElse(interval);
    if (slow.isEmpty() && measured().isEmpty()) {
      close();
      throw new InputException(
          loads == null
              ? slowPath + ": there are no readings below the header"
              : loadsPath + ": has no column of a link, and there are no slow readings");
    }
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
