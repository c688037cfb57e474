package netkrige.daemon.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Timer;
import java.util.TimerTask;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/** Ties the {@link ProgressLine} to this process's standard streams. */
public final class Terminal {
  private static final long TICK_MILLIS = 250;
  private static final Path STDIN = Path.of("/dev/stdin");
  static final Path STDOUT = Path.of("/dev/stdout");

  private static volatile @Nullable ProgressLine line;

  private Terminal() {}

  /**
   * Until the process ends, if standard error is a terminal. Call it before anything is printed.
   */
  public static void showProgress() {
    if (!isTerminal(Path.of("/dev/stderr")) || "dumb".equals(System.getenv("TERM"))) {
      return;
    }
    ProgressLine started = new ProgressLine(System.err, Clock.SYSTEM, Progress::presentStep);
    line = started;
    System.setErr(new PrintStream(started.messages(), true, UTF_8));
    System.setOut(new PrintStream(results(STDOUT, System.out), true, UTF_8));
    Runtime.getRuntime().addShutdownHook(new Thread(started::end));
    TimerTask tick =
        new TimerTask() {
          @Override
          public void run() {
            started.tick();
          }
        };
    new Timer("progress", true).schedule(tick, TICK_MILLIS, TICK_MILLIS);
  }

  /** The file to read, where a dash is standard input. No line is drawn over what is typed. */
  public static Path input(Path path) {
    Path file = path.toString().equals("-") ? STDIN : path;
    ProgressLine shown = line;
    if (shown != null && isTerminal(file)) {
      shown.end();
    }
    return file;
  }

  /** Keeps the line out of a stream to this path, if that may reach the terminal. */
  static OutputStream results(Path path, OutputStream out) {
    ProgressLine shown = line;
    return shown == null || Files.isRegularFile(path) || device(path).equals("/dev/null")
        ? out
        : shown.results(out);
  }

  private static boolean isTerminal(Path path) {
    return device(path).matches("/dev/(pts/|tty|console).*");
  }

  /** Empty for a pipe, which has no path. */
  private static String device(Path path) {
    try {
      return path.toRealPath().toString();
    } catch (IOException e) {
      return "";
    }
  }
}
