package netkrige.daemon.service;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.Function;
import netkrige.network.Units;
import netkrige.network.time.Clock;
import netkrige.storage.Metrics;
import netkrige.storage.ResumePoint;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when the machine's clock is believed, and says why slots wait for it. For the slot's
 * thread, except where noted.
 */
final class ClockWatch {
  private static final Logger LOG = LoggerFactory.getLogger(ClockWatch.class);

  /** Time servers make smaller corrections than this all the time. */
  private static final long NOTABLE_MILLIS = 1000;

  private record Doubting(ResumePoint.Doubt doubt, long sinceNanos) {}

  private final SteadyClock clock;
  private volatile @Nullable Doubting doubting;

  /** The time between the last slot before a start and that start. */
  private long downSinceMillis;

  private long downUntilMillis;
  private boolean hasLoggedStep;
  private boolean hasLoggedPause;

  ClockWatch(Clock machine) {
    clock = new SteadyClock(machine);
  }

  /** The clock that slots go by. */
  Clock clock() {
    return clock;
  }

  /** The last slot to go on from; empty while the clock is in doubt, and then to be asked again. */
  Optional<Instant> tryStart(Function<Instant, ResumePoint> store) {
    clock.followSteps();
    Instant now = Instant.ofEpochMilli(clock.wallMillis());
    // From here, so that the time which is judged is the time that is kept.
    clock.holdSteps(now.toEpochMilli());
    ResumePoint point = store.apply(now);
    ResumePoint.Doubt doubt = point.doubt();
    Doubting known = doubting;
    if (doubt != null) {
      if (known == null || known.doubt() != doubt) {
        known = new Doubting(doubt, clock.monotonicNanos());
        doubting = known;
        LOG.warn("{}", pause());
      }
      if (waitLeftSeconds(known) > 0) {
        return Optional.empty();
      }
      LOG.warn("the clock still reads {}, and slots go on by it", now);
    }
    doubting = null;
    downSinceMillis = point.lastSlotEnd().toEpochMilli();
    downUntilMillis = now.toEpochMilli();
    clock.holdSteps(Math.max(downSinceMillis, downUntilMillis));
    return Optional.of(point.lastSlotEnd());
  }

  private double waitLeftSeconds(Doubting known) {
    Duration wait = known.doubt().longestWait;
    return wait == null
        ? Double.POSITIVE_INFINITY
        : (double) (wait.toNanos() - (clock.monotonicNanos() - known.sinceNanos())) / 1e9;
  }

  /** For each turn of the slot loop. True if slots must start anew, by the machine's clock. */
  boolean isStepToBeTaken() {
    String step = heldStep();
    if (step != null && !hasLoggedStep) {
      LOG.warn("{}", step);
    }
    String pause = pause();
    if (pause != null && !hasLoggedPause) {
      LOG.warn("{}", pause);
    }
    hasLoggedStep = step != null;
    hasLoggedPause = pause != null;
    long machineMillis = clock.wallMillis() + clock.heldStepMillis();
    // A step back into the downtime puts right a clock that was ahead at the start.
    boolean endsWrongStart =
        downSinceMillis > 0 && machineMillis > downSinceMillis && machineMillis < downUntilMillis;
    return step != null && (endsWrongStart || clock.hasStepLasted());
  }

  /** Whether the clock has followed a large step since this was last asked. */
  boolean takeLargeStep() {
    return clock.takeLargeStep();
  }

  /** Why no slots are made; null if the clock is no hindrance. Thread-safe. */
  @Nullable String pause() {
    Doubting known = doubting;
    if (known != null) {
      Duration wait = known.doubt().longestWait;
      return "the clock reads %s, and %s; slots wait %s for it to be put right"
          .formatted(
              secondOf(clock.wallMillis()),
              known.doubt().reason,
              wait == null ? "without end" : "up to " + Units.formatDuration(wait));
    }
    long behindMillis = clock.behindMillis();
    return behindMillis <= NOTABLE_MILLIS
        ? null
        : "the clock has stepped back; no slot is written twice, so slots go on after "
            + secondOf(clock.wallMillis() + behindMillis);
  }

  /** Null unless a large step is being held. Thread-safe. */
  @Nullable String heldStep() {
    long stepMillis = clock.heldStepMillis();
    return stepMillis == 0
        ? null
        : "the clock has jumped to %s; slots keep the old time unless that lasts for %s"
            .formatted(
                secondOf(clock.wallMillis() + stepMillis), Units.formatDuration(SteadyClock.HOLD));
  }

  private static Instant secondOf(long millis) {
    return Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.SECONDS);
  }

  void register(Metrics metrics) {
    metrics.flag(
        "netkrige_clock_paused",
        "1 while no slots are made because the clock has stepped back, or is in doubt",
        () -> pause() != null);
    metrics.gauge(
        "netkrige_clock_held_step_seconds",
        "How far the machine's clock has jumped from the time that slots still go by",
        () -> (double) clock.heldStepMillis() / 1000);
  }
}
