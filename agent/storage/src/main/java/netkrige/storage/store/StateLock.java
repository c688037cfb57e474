package netkrige.storage.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import netkrige.config.InputException;

/**
 * Keeps a second daemon out of a state directory. The system lets go of it when the process ends.
 */
final class StateLock implements AutoCloseable {
  /** Closing any channel to a file drops the process's lock on it, so none may be opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  StateLock(Path stateDir) {
    try {
      file = Files.createDirectories(stateDir.toFile().getCanonicalFile().toPath()).resolve("lock");
      if (HELD.contains(file)) {
        throw inUse(stateDir);
      }
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() == null) {
        channel.close();
        throw inUse(stateDir);
      }
      HELD.add(file);
    } catch (IOException e) {
      throw InputException.of(stateDir, "cannot use the state directory", e);
    }
  }

  private static InputException inUse(Path stateDir) {
    return new InputException(
        stateDir
            + ": another netkrige is using this state directory; give each daemon its own state_dir");
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD.remove(file);
    }
  }
}
