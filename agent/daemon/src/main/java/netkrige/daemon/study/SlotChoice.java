package netkrige.daemon.study;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import netkrige.config.InputException;
import netkrige.kriging.planning.BusyTimes;
import netkrige.network.Readings;
import org.jspecify.annotations.Nullable;

/**
 * Which slots of a recording a command answers for. It sees them all, before any is thinned out.
 */
public sealed interface SlotChoice {
  /** Slots come in order of time, this far apart but for gaps. */
  default void see(Readings slot, Duration step) {}

  /** The slots so far that thinning must keep. */
  default Set<Instant> needed() {
    return Set.of();
  }

  /** The times of the chosen slots; none stands for the newest. */
  Set<Instant> choose(Recording recording);

  /** The present. */
  record Newest() implements SlotChoice {
    @Override
    public Set<Instant> choose(Recording recording) {
      return Set.of();
    }
  }

  /** The busy times. */
  record Busiest(BusyTimes times) implements SlotChoice {
    @Override
    public void see(Readings slot, Duration step) {
      times.see(slot);
    }

    @Override
    public Set<Instant> needed() {
      return times.peakTimes();
    }

    @Override
    public Set<Instant> choose(Recording recording) {
      Set<Instant> chosen = times.choose(recording.slots());
      if (chosen.isEmpty()) {
        throw new InputException(
            "--at peak: " + recording.source() + " has no readings, so it has no peak");
      }
      return chosen;
    }
  }

  /** The slot that holds a time. Not thread-safe. */
  final class At implements SlotChoice {
    private final Instant time;
    private @Nullable Instant before;
    private @Nullable Instant after;
    private boolean isHeld;

    public At(Instant time) {
      this.time = time;
    }

    @Override
    public void see(Readings slot, Duration step) {
      if (slot.time().isBefore(time)) {
        before = slot.time();
      } else if (after == null) {
        after = slot.time();
        isHeld = after.minus(step).isBefore(time);
      }
    }

    @Override
    public Set<Instant> needed() {
      return after == null ? Set.of() : Set.of(after);
    }

    @Override
    public Set<Instant> choose(Recording recording) {
      if (isHeld) {
        return needed();
      }
      List<Readings> slots = recording.slots();
      String why =
          slots.isEmpty()
              ? "has no readings"
              : before != null && after != null
                  ? "has a gap from %s to %s".formatted(before, after)
                  : "has slots from %s to %s"
                      .formatted(slots.get(0).time(), slots.get(slots.size() - 1).time());
      throw new InputException("--at %s: %s %s".formatted(time, recording.source(), why));
    }
  }
}
