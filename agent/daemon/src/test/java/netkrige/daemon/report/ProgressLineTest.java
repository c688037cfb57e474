package netkrige.daemon.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final ManualClock clock = new ManualClock(Instant.EPOCH);
  private String step = "Fitting";
  private final ProgressLine line =
      new ProgressLine(new PrintStream(bytes, true, UTF_8), clock, () -> step);

  private void tickAfter(long millis) {
    clock.advance(Duration.ofMillis(millis));
    line.tick();
  }

  /** What is left to see. */
  private String screen() {
    return bytes.toString(UTF_8).replaceAll("[^\n]*\r\u001b\\[K|\u001b\\[\\?7[lh]", "");
  }

  @Test
  void aQuickCommandWritesNothing() {
    tickAfter(900);
    line.end();
    assertThat(bytes.size()).isZero();
  }

  @Test
  void theTimeRunsOnWhileNothingCallsBack() {
    tickAfter(1_000);
    assertThat(screen()).isEqualTo("1s Fitting");
    tickAfter(64_000);
    assertThat(screen()).isEqualTo("1m5s Fitting");
    step = "Reading a\nb";
    tickAfter(0);
    assertThat(screen()).isEqualTo("1m5s Reading a b");
    line.end();
    tickAfter(1_000);
    assertThat(screen()).isEmpty();
  }

  @Test
  void aWarningStaysWholeAndTheLineComesBackBelowIt() {
    PrintStream err = new PrintStream(line.messages(), true, UTF_8);
    tickAfter(2_000);
    err.print("WARN half");
    tickAfter(1_000);
    err.print(" and the rest");
    err.write('\n');
    tickAfter(1_000);
    assertThat(screen()).isEqualTo("WARN half and the rest\n4s Fitting");
  }

  @Test
  void resultsEndTheLine() {
    PrintStream out = new PrintStream(line.results(bytes), true, UTF_8);
    tickAfter(2_000);
    out.print("time,link\n");
    tickAfter(1_000);
    assertThat(screen()).isEqualTo("time,link\n");
  }

  @Test
  void theInnermostNamedStepIsShown() {
    try (Progress outer = new Progress()) {
      outer.show(() -> "outer");
      try (Progress inner = new Progress()) {
        assertThat(Progress.presentStep()).isEqualTo("outer");
        inner.show(() -> "inner");
        assertThat(Progress.presentStep()).isEqualTo("inner");
      }
      assertThat(Progress.during("work", Progress::presentStep)).isEqualTo("work");
      assertThat(Progress.presentStep()).isEqualTo("outer");
    }
  }
}
