package netkrige.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import netkrige.config.InputException;
import org.jspecify.annotations.Nullable;

/** Shapes the log for journald, which adds the time itself and reads a priority from each line. */
public final class Journal extends PrintStream {
  private static final Map<String, String> PRIORITIES =
      Map.of("ERROR ", "<3>", "WARN ", "<4>", "INFO ", "<6>", "DEBUG ", "<7>");

  private Journal() {
    super(new FileOutputStream(FileDescriptor.err), true, UTF_8);
  }

  /** Takes over standard error if that goes to the journal. Call it before anything is logged. */
  public static void adoptIfConnected() {
    // The variable is inherited, so it counts only if it names this very stream.
    String stream = System.getenv().getOrDefault("JOURNAL_STREAM", "");
    try {
      Map<String, Object> file =
          stream.isEmpty()
              ? Map.of()
              : Files.readAttributes(Path.of("/proc/self/fd/2"), "unix:dev,ino");
      if (stream.equals(file.get("dev") + ":" + file.get("ino"))) {
        System.setProperty("org.slf4j.simpleLogger.showDateTime", "false");
        System.setErr(new Journal());
      }
    } catch (IOException e) {
      System.err.println(
          "cannot tell whether the log goes to the journal: " + InputException.reason(e));
    }
  }

  @Override
  public void println(@Nullable String line) {
    String text = String.valueOf(line);
    String level = text.substring(0, text.indexOf(' ') + 1);
    super.println(
        PRIORITIES.containsKey(level)
            ? PRIORITIES.get(level) + text.substring(level.length())
            : text);
  }
}
