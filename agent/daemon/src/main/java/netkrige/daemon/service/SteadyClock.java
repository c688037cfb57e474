package netkrige.daemon.service;

import java.time.Duration;
import netkrige.network.time.Clock;
import netkrige.storage.store.StoreReader;

/**
 * The machine's clock without its short large jumps. A small step is followed at once. After a
 * large one, time goes on by the monotonic clock until the step is undone or taken. Thread-safe.
 */
final class SteadyClock implements Clock {
  /** A large step that lasts this long is taken for a correction. */
  static final Duration HOLD = Duration.ofSeconds(30);

  private static final long MAX_STEP_AHEAD_MILLIS = 60_000;
  private static final long MAX_STEP_BACK_MILLIS = StoreReader.LONGEST_PAUSE.toMillis();

  private final Clock machine;
  private boolean isSteady;
  private boolean hasTakenLargeStep;

  /** Our wall time less the monotonic. */
  private long offsetMillis;

  private long heldStepMillis;
  private long heldSinceMillis;
  private long latestMillis;

  /** It follows every step until it is told to {@link #holdSteps}. */
  SteadyClock(Clock machine) {
    this.machine = machine;
    offsetMillis = machine.wallMillis() - machine.monotonicNanos() / 1_000_000;
  }

  @Override
  public synchronized long wallMillis() {
    long monotonicMillis = monotonicNanos() / 1_000_000;
    long stepMillis = machine.wallMillis() - monotonicMillis - offsetMillis;
    if (!isSteady || isSmall(stepMillis)) {
      hasTakenLargeStep |= !isSmall(stepMillis);
      offsetMillis += stepMillis;
      heldStepMillis = 0;
    } else if (heldStepMillis == 0 || !isSmall(stepMillis - heldStepMillis)) {
      heldStepMillis = stepMillis;
      heldSinceMillis = monotonicMillis;
    }
    latestMillis = Math.max(latestMillis, monotonicMillis + offsetMillis);
    return monotonicMillis + offsetMillis;
  }

  private static boolean isSmall(long stepMillis) {
    return stepMillis >= -MAX_STEP_BACK_MILLIS && stepMillis <= MAX_STEP_AHEAD_MILLIS;
  }

  @Override
  public long monotonicNanos() {
    return machine.monotonicNanos();
  }

  /** Goes on from the last reading. A time before {@code reachedMillis} counts as a step back. */
  synchronized void holdSteps(long reachedMillis) {
    isSteady = true;
    latestMillis = reachedMillis;
  }

  /** Takes the held step, and every later one. */
  synchronized void followSteps() {
    isSteady = false;
  }

  /** Whether it has followed a large step since this was last asked. */
  synchronized boolean takeLargeStep() {
    boolean had = hasTakenLargeStep;
    hasTakenLargeStep = false;
    return had;
  }

  /** How far the machine's clock is ahead of this one; 0 if they agree. */
  synchronized long heldStepMillis() {
    wallMillis();
    return heldStepMillis;
  }

  synchronized boolean hasStepLasted() {
    return heldStepMillis() != 0
        && monotonicNanos() / 1_000_000 - heldSinceMillis >= HOLD.toMillis();
  }

  /** How long until it has made up for its steps back. */
  synchronized long behindMillis() {
    long nowMillis = wallMillis();
    return isSteady ? latestMillis - nowMillis : 0;
  }
}
