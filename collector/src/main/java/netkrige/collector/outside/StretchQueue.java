package netkrige.collector.outside;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Deals out the traffic of one direction of a port, and each moment of it once. A slot that prompt
 * stretches cover when it is dealt gets their mean. All the rest becomes slow readings, except
 * scraps of less than half a slot.
 */
final class StretchQueue {
  private final long slotMillis;
  private final long startMillis;
  private final Deque<Stretch> undealt = new ArrayDeque<>();
  private final Deque<Stretch> slow = new ArrayDeque<>();
  private long givenUntilMillis;

  /** The time before the start belongs to slots that are done. */
  StretchQueue(long slotMillis, long startMillis) {
    this.slotMillis = slotMillis;
    this.startMillis = startMillis;
  }

  /** Stretches come in order, and do not overlap. */
  void add(Stretch stretch) {
    if (stretch.endMillis() > startMillis) {
      undealt.add(stretch.isPrompt() ? stretch.within(startMillis, Long.MAX_VALUE) : stretch);
    }
  }

  boolean hasAnyBy(long millis) {
    return !undealt.isEmpty() && undealt.getFirst().endMillis() <= millis;
  }

  /** The mean over the slot, or NaN. What else has ended by then is made ready as slow readings. */
  double deal(long slotEndMillis) {
    long slotStartMillis = slotEndMillis - slotMillis;
    double bps = meanOf(slotStartMillis, slotEndMillis);
    if (Double.isNaN(bps)) {
      while (hasAnyBy(slotEndMillis)) {
        addSlow(undealt.removeFirst());
      }
      return bps;
    }
    while (!undealt.isEmpty() && undealt.getFirst().startMillis() < slotEndMillis) {
      Stretch stretch = undealt.removeFirst();
      if (stretch.startMillis() < slotStartMillis) {
        addSlow(stretch.within(0, slotStartMillis));
      }
      if (stretch.endMillis() > slotEndMillis) {
        undealt.addFirst(stretch.within(slotEndMillis, Long.MAX_VALUE));
      }
    }
    givenUntilMillis = slotEndMillis;
    return bps;
  }

  private double meanOf(long fromMillis, long toMillis) {
    double bits = 0;
    long coveredMillis = 0;
    for (Stretch stretch : undealt) {
      if (stretch.startMillis() >= toMillis) {
        break;
      }
      long overlapMillis = stretch.within(fromMillis, toMillis).lengthMillis();
      if (stretch.isPrompt() && overlapMillis > 0) {
        bits += stretch.bps() * (double) overlapMillis;
        coveredMillis += overlapMillis;
      }
    }
    return coveredMillis == slotMillis ? bits / (double) slotMillis : Double.NaN;
  }

  /**
   * Prompt stretches that came too late for their slots make one reading, however many they are.
   */
  private void addSlow(Stretch next) {
    Stretch last = slow.pollLast();
    if (last != null
        && last.endMillis() == next.startMillis()
        && (isScrap(last) || (last.isPrompt() && next.isPrompt()))) {
      slow.add(last.join(next));
      return;
    }
    if (last != null && !isScrap(last)) {
      slow.add(last);
    }
    slow.add(next);
  }

  private boolean isScrap(Stretch stretch) {
    return 2 * stretch.lengthMillis() < slotMillis;
  }

  /** The oldest slow reading that is ready. */
  @Nullable Stretch peekSlow() {
    Stretch first = slow.peekFirst();
    return first == null || isScrap(first) ? null : first;
  }

  void removeSlow() {
    givenUntilMillis = Math.max(givenUntilMillis, slow.removeFirst().endMillis());
  }

  /** The end of the last slot or slow reading that it gave. */
  long givenUntilMillis() {
    return givenUntilMillis;
  }
}
