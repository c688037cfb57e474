package netkrige.daemon.study;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import netkrige.config.FileHints;
import netkrige.config.loads.KnownRows;
import netkrige.config.loads.SlowFile;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Deals a file's slow readings out to slots, each to the first in which it was known. */
public final class SlowArrivals {
  private static final Logger LOG = LoggerFactory.getLogger(SlowArrivals.class);

  private final Deque<SlowFile.Arrival> ahead;
  private final @Nullable Path path;
  private boolean hasGiven;

  /** With no file there are none. */
  public SlowArrivals(@Nullable Path path, KnownRows rows, FileHints hints) {
    this.path = path;
    ahead =
        new ArrayDeque<>(path == null ? List.of() : SlowFile.read(path, rows, hints, LOG::warn));
  }

  @Nullable Path path() {
    return path;
  }

  boolean isEmpty() {
    return ahead.isEmpty();
  }

  /** When the first reading was known, but at most this long before the last. */
  long firstSecondWithin(Duration reach) {
    return ahead.isEmpty()
        ? 0
        : Math.max(
            ahead.getFirst().knownMillis() / 1000,
            ahead.getLast().knownMillis() / 1000 - reach.toSeconds());
  }

  /** Slots must come in order. The null that ends them is passed on. */
  public @Nullable Readings addTo(@Nullable Readings slot) {
    if (slot == null) {
      if (!hasGiven && !ahead.isEmpty()) {
        LOG.warn(
            "{}: no reading was used, since the first is known only at {}, after the last slot",
            path,
            Instant.ofEpochMilli(ahead.getFirst().knownMillis()));
        ahead.clear();
      }
      return null;
    }
    List<SlowReading> known = new ArrayList<>();
    while (!ahead.isEmpty() && ahead.getFirst().knownMillis() <= slot.time().toEpochMilli()) {
      known.add(ahead.remove().reading());
      hasGiven = true;
    }
    return slot.plus(known);
  }
}
