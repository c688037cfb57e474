package netkrige.kriging.anomaly;

import java.time.Instant;
import java.util.PrimitiveIterator;
import netkrige.network.Event;

/** One row's odd slots on one side of what was expected: an event, once open. Not thread-safe. */
final class Run {
  static final int SAVED_NUMBERS = 7;

  private final String link;
  private int slots;
  private double sign;
  private long startSecond;
  private long endSecond;
  private double seenSumBps;
  private double expectedSumBps;
  private boolean isOpen;

  Run(String link) {
    this.link = link;
  }

  /** Whether there is a run, and a difference is on its side. */
  boolean continuesWith(double difference) {
    return sign * difference > 0;
  }

  /** The side comes from the two rates, so an event's type cannot disagree with their means. */
  void extend(long second, double seenBps, double expectedBps) {
    if (slots++ == 0) {
      sign = Math.signum(seenBps - expectedBps);
      startSecond = second;
    }
    endSecond = second;
    seenSumBps += seenBps;
    expectedSumBps += expectedBps;
  }

  void clear() {
    slots = 0;
    sign = 0;
    seenSumBps = 0;
    expectedSumBps = 0;
    isOpen = false;
  }

  int slots() {
    return slots;
  }

  long startSecond() {
    return startSecond;
  }

  long endSecond() {
    return endSecond;
  }

  boolean isOpen() {
    return isOpen;
  }

  void open() {
    isOpen = true;
  }

  Event event() {
    return new Event(
        sign > 0 ? Event.Type.SURGE : Event.Type.DROP,
        link,
        Instant.ofEpochSecond(startSecond),
        null,
        expectedSumBps / slots,
        seenSumBps / slots);
  }

  double[] numbers() {
    return new double[] {
      slots,
      sign,
      (double) startSecond,
      (double) endSecond,
      seenSumBps,
      expectedSumBps,
      isOpen ? 1 : 0
    };
  }

  void restore(PrimitiveIterator.OfDouble saved) {
    slots = (int) saved.nextDouble();
    sign = saved.nextDouble();
    startSecond = (long) saved.nextDouble();
    endSecond = (long) saved.nextDouble();
    seenSumBps = saved.nextDouble();
    expectedSumBps = saved.nextDouble();
    isOpen = saved.nextDouble() > 0;
  }
}
