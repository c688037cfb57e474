package netkrige.daemon.report;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.function.Supplier;
import netkrige.network.Units;
import netkrige.network.time.Clock;

/** A terminal's last line, with the time gone and the present step. Thread-safe. */
final class ProgressLine {
  private static final long QUIET_NANOS = 1_000_000_000;
  private static final String ERASE = "\r\u001b[K";

  /** Wrapping is off meanwhile, since a line that wrapped could not be erased. */
  private static final String DRAW = ERASE + "\u001b[?7l%s %s\u001b[?7h";

  private final PrintStream terminal;
  private final Clock clock;
  private final Supplier<String> step;
  private final long startNanos;
  private boolean isDrawn;
  private boolean isInMessage;
  private boolean hasEnded;

  ProgressLine(PrintStream terminal, Clock clock, Supplier<String> step) {
    this.terminal = terminal;
    this.clock = clock;
    this.step = step;
    startNanos = clock.monotonicNanos();
  }

  synchronized void tick() {
    long nanos = clock.monotonicNanos() - startNanos;
    if (nanos >= QUIET_NANOS && !isInMessage && !hasEnded) {
      String gone = Units.formatDuration(Duration.ofSeconds(nanos / 1_000_000_000));
      String text = step.get().replaceAll("\\p{Cc}", " ");
      terminal.print(DRAW.formatted(gone, text));
      terminal.flush();
      isDrawn = true;
    }
  }

  /** Erases the line for good. */
  synchronized void end() {
    erase();
    hasEnded = true;
  }

  private void erase() {
    if (isDrawn) {
      terminal.print(ERASE);
      terminal.flush();
      isDrawn = false;
    }
  }

  /** For warnings and errors. The line makes way, and comes back below them. */
  OutputStream messages() {
    return new Passage(terminal) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        synchronized (ProgressLine.this) {
          erase();
          out.write(bytes, offset, length);
          out.flush();
          isInMessage = length == 0 ? isInMessage : bytes[offset + length - 1] != '\n';
        }
      }
    };
  }

  /** For results. They end the line, since the far end of a pipe may print them at any time. */
  OutputStream results(OutputStream target) {
    return new Passage(target) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        end();
        out.write(bytes, offset, length);
      }
    };
  }

  /** Sends single bytes the way of arrays. */
  private abstract static class Passage extends FilterOutputStream {
    Passage(OutputStream target) {
      super(target);
    }

    @Override
    public abstract void write(byte[] bytes, int offset, int length) throws IOException;

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }
  }
}
