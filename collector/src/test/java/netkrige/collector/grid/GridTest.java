package netkrige.collector.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GridTest {
  private final ManualClock clock = new ManualClock(Instant.ofEpochMilli(1_009_700));
  private final Grid grid = new Grid(clock, Duration.ofSeconds(10));

  @BeforeEach
  void start() {
    grid.startAfter(Instant.EPOCH);
  }

  @Test
  void aNewStartCountsTheTicksThatItSkipsAndMayGoBack() {
    clock.stepWall(Duration.ofHours(1));
    grid.startAfter(Instant.EPOCH);
    clock.stepWall(Duration.ofHours(-1));
    grid.startAfter(Instant.EPOCH);
    clock.advance(grid.pause());
    assertThat(grid.takeTick()).contains(Instant.ofEpochSecond(1010));
    assertThat(grid.missedTicks()).isEqualTo(360);
  }

  @Test
  void ticksOnceOnTheGrid() {
    assertThat(grid.takeTick()).isEmpty();
    clock.advance(grid.pause());
    assertThat(grid.takeTick()).contains(Instant.ofEpochSecond(1010));
    assertThat(grid.takeTick()).isEmpty();
    assertThat(grid.missedTicks()).isZero();
  }

  @Test
  void skipsAndCountsAfterAStepForward() {
    clock.stepWall(Duration.ofSeconds(26));
    assertThat(grid.takeTick()).isEmpty();
    assertThat(grid.missedTicks()).isEqualTo(3);
    clock.advance(Duration.ofSeconds(5));
    assertThat(grid.takeTick()).contains(Instant.ofEpochSecond(1040));
  }

  @Test
  void repeatsNoSlotAfterAStepBack() {
    clock.advance(Duration.ofSeconds(1));
    assertThat(grid.takeTick()).isPresent();
    clock.stepWall(Duration.ofSeconds(-10));
    clock.advance(Duration.ofSeconds(10));
    assertThat(grid.takeTick()).isEmpty();
  }
}
