package netkrige.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import netkrige.storage.ResumePoint;
import netkrige.storage.ResumePoint.Doubt;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockWatchTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  private final ManualClock machine = new ManualClock(START);
  private final ClockWatch watch = new ClockWatch(machine);

  private Optional<Instant> start(Instant lastStored, Doubt doubt) {
    return watch.tryStart(now -> new ResumePoint(lastStored, doubt));
  }

  private Instant now() {
    return Instant.ofEpochMilli(watch.clock().wallMillis());
  }

  @ParameterizedTest
  @ValueSource(longs = {61, 3600, 330_000_000, -301, -1_700_000_000})
  void aLargeStepIsTakenOnlyIfItLasts(long seconds) {
    start(START, null);
    for (int jump = 0; jump < 2; jump++) {
      machine.stepWall(Duration.ofSeconds(seconds));
      assertThat(watch.heldStep()).startsWith("the clock has jumped to");
      machine.advance(Duration.ofSeconds(29));
      assertThat(watch.isStepToBeTaken()).isFalse();
      assertThat(now()).isEqualTo(START.plusSeconds(29L * (jump + 1)));
      machine.stepWall(Duration.ofSeconds(-seconds));
      assertThat(watch.heldStep()).isNull();
      assertThat(watch.pause()).isNull();
    }
    assertThat(watch.takeLargeStep()).isFalse();
    machine.stepWall(Duration.ofSeconds(seconds));
    assertThat(watch.isStepToBeTaken()).isFalse();
    machine.advance(SteadyClock.HOLD);
    assertThat(watch.isStepToBeTaken()).isTrue();
    start(Instant.EPOCH, null);
    assertThat(now().toEpochMilli()).isEqualTo(machine.wallMillis());
    assertThat(watch.takeLargeStep()).isTrue();
    assertThat(watch.pause()).isNull();
  }

  @Test
  void aSmallStepBackIsAPause() {
    start(START, null);
    machine.stepWall(Duration.ofMinutes(-2));
    assertThat(watch.pause()).contains("stepped back").endsWith("2026-03-01T00:00:00Z");
    machine.advance(Duration.ofMinutes(2));
    assertThat(watch.pause()).isNull();
  }

  @Test
  void soIsAStartJustBeforeTheLastStoredSlot() {
    start(START.plusSeconds(100), null);
    assertThat(watch.pause()).endsWith("2026-03-01T00:01:40Z");
  }

  @Test
  void aStepThatPutsAWrongStartRightIsTakenAtOnce() {
    start(START.minus(Duration.ofDays(1)), null);
    machine.stepWall(Duration.ofHours(-23));
    assertThat(watch.isStepToBeTaken()).isTrue();
  }

  @Test
  void aClockInDoubtIsBelievedAfterAWaitUnlessItIsUnset() {
    assertThat(start(START, Doubt.UNSET)).isEmpty();
    machine.advance(Duration.ofDays(30));
    assertThat(start(START, Doubt.UNSET)).isEmpty();
    assertThat(start(START, Doubt.LONG_AFTER_HISTORY)).isEmpty();
    assertThat(watch.pause()).contains("over a year old", "up to 30s");
    machine.advance(Duration.ofSeconds(30));
    assertThat(start(START, Doubt.LONG_AFTER_HISTORY)).contains(START);
    assertThat(watch.pause()).isNull();
  }
}
