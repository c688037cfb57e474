package netkrige.daemon.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;

/** A line on the terminal that says how far a long command is. Elsewhere it prints nothing. */
public final class Progress implements AutoCloseable {
  private static final long PAUSE_NANOS = 500_000_000;
  private static final String CLEAR_LINE = "\r\u001b[K";

  private final boolean isTerminal = isStderrTerminal();
  private long shownNanos = System.nanoTime();
  private boolean isShown;

  private static boolean isStderrTerminal() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return false;
    }
  }

  public void show(Supplier<String> text) {
    if (isTerminal && System.nanoTime() - shownNanos > PAUSE_NANOS) {
      shownNanos = System.nanoTime();
      isShown = true;
      System.err.print(CLEAR_LINE + text.get());
    }
  }

  @Override
  public void close() {
    System.err.print(isShown ? CLEAR_LINE : "");
  }
}
