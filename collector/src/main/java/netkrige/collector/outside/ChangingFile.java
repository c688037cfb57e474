package netkrige.collector.outside;

import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import netkrige.config.InputException;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * A file that others rewrite. One that is being written may end in half a number, so it is read
 * only once it lies still. For one thread, which looks every {@link #STILL_FOR}.
 */
public final class ChangingFile {
  public static final Duration STILL_FOR = Duration.ofSeconds(2);

  private record FileStamp(long modifiedMillis, long bytes, @Nullable Object key) {}

  private final Path path;
  private final Clock clock;
  private @Nullable FileStamp seen;
  private @Nullable FileStamp read;
  private boolean isStill;

  public ChangingFile(Path path, Clock clock) {
    this.path = path;
    this.clock = clock;
  }

  /**
   * Reads each version of the file once.
   *
   * @throws InputException if it cannot be read, or the reader throws that
   */
  public <T> Optional<T> readIfNew(Supplier<T> reader) {
    FileStamp stamp = stamp();
    isStill =
        stamp.equals(seen)
            || (seen == null && clock.wallMillis() - stamp.modifiedMillis() > STILL_FOR.toMillis());
    seen = stamp;
    if (!isStill || stamp.equals(read)) {
      return Optional.empty();
    }
    read = stamp;
    T content = reader.get();
    return stamp.equals(stamp()) ? Optional.of(content) : Optional.empty();
  }

  /** As of the last look. */
  public boolean isStill() {
    return isStill;
  }

  private FileStamp stamp() {
    try {
      BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
      // To grant access does not change a file's time, so this is asked each time.
      path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
      return new FileStamp(now.lastModifiedTime().toMillis(), now.size(), now.fileKey());
    } catch (IOException e) {
      read = null;
      throw InputException.of(path, "cannot read", e);
    }
  }
}
