package netkrige.testbed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;

/** The wall clock of another process, moved through libfaketime. A step takes up to a second. */
public final class FakeTime {
  private final Path file;

  public FakeTime(Path folder) throws IOException {
    file = Files.createTempFile(folder, "clock", "");
    setAhead(Duration.ZERO);
  }

  /** What the process must be started with. */
  public Map<String, String> environment() {
    return Map.of(
        "LD_PRELOAD", "/usr/$LIB/faketime/libfaketimeMT.so.1",
        "FAKETIME_TIMESTAMP_FILE", file.toString(),
        "FAKETIME_CACHE_DURATION", "1",
        "FAKETIME_DONT_FAKE_MONOTONIC", "1",
        "FAKETIME_FORCE_MONOTONIC_FIX", "0");
  }

  public void setAhead(Duration offset) throws IOException {
    Path draft = Path.of(file + ".new");
    Files.writeString(draft, String.format(Locale.ROOT, "%+d", offset.toSeconds()));
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
