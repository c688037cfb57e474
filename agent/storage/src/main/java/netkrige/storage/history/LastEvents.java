package netkrige.storage.history;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import netkrige.network.Event;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.EventBlocks;
import netkrige.storage.slot.LinkBlocks;
import netkrige.storage.slot.OverrideBlocks;
import netkrige.storage.slot.Slot;
import netkrige.storage.store.StoreReader;

/**
 * Finds where the stored events stand. A store of the first release may hold events that lost their
 * end long ago, so one without an end counts as current only if the newest slot bears it out.
 */
public final class LastEvents {
  /** By then the detector has taken a new level for the usual one. */
  private static final Duration LONGEST_ANOMALY = Duration.ofHours(6);

  /**
   * The last event of a link and type.
   *
   * @param lastSeen the last slot in which it is known to have held
   */
  public record LastEvent(Event event, Instant lastSeen) {}

  private final StoreReader reader;
  private final Instant newest;
  private final Set<String> linked;
  private final Set<String> down;
  private final Set<String> reduced;
  private final Set<String> overloaded;

  private LastEvents(StoreReader reader) {
    this.reader = reader;
    newest = reader.lastSlotEnd();
    linked = linksWith(LinkBlocks.MEASUREMENT, "up", up -> true);
    down = linksWith(LinkBlocks.MEASUREMENT, "up", up -> up == 0);
    reduced = linksWith(OverrideBlocks.MEASUREMENT, "capacity_bps", Double::isFinite);
    overloaded = linksWith(OverrideBlocks.MEASUREMENT, "overload", bit -> bit == 1);
  }

  public static List<LastEvent> read(StoreReader reader) {
    LastEvents store = new LastEvents(reader);
    return reader.lastEventPoints(store.newest.getEpochSecond()).stream().map(store::of).toList();
  }

  private LastEvent of(Slot point) {
    Event event = EventBlocks.unpack(point.blocks().get(0), point.end());
    boolean holds =
        switch (event.type()) {
          case LINK_DOWN -> down.contains(event.link());
          case CAPACITY_DROP -> reduced.contains(event.link());
          case OVERLOAD_BIT -> overloaded.contains(event.link());
          case SURGE, DROP, METRIC_CHANGE -> point.end().plus(LONGEST_ANOMALY).isAfter(newest);
        };
    // A slot that was stored in a hurry, at a stop, has no links and so says nothing.
    return new LastEvent(event, holds || linked.isEmpty() ? newest : point.end());
  }

  private Set<String> linksWith(String measurement, String fieldName, DoublePredicate test) {
    Set<String> links = new HashSet<>();
    long second = newest.getEpochSecond();
    for (Slot slot : reader.slots(measurement, second - 1, second)) {
      for (Block block : slot.blocks()) {
        int field = block.layout().fieldIndex(fieldName);
        for (int series = 0; field >= 0 && series < block.layout().series().size(); series++) {
          if (test.test(block.get(series, field))) {
            links.add(block.layout().series().get(series).get(0));
          }
        }
      }
    }
    return links;
  }
}
