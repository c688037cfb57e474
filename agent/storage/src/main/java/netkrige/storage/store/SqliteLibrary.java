package netkrige.storage.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite's native library, and leaves no copy behind. The driver would delete its copy only
 * at an orderly exit. Here it unpacks into a private folder with a random name, which goes at once,
 * since a loaded library needs no file. Thread-safe.
 */
final class SqliteLibrary {
  private static final Logger LOG = LoggerFactory.getLogger(SqliteLibrary.class);
  private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";
  private static final String PREFIX = "netkrige-sqlite-";
  private static final Pattern FOLDER_NAME = Pattern.compile(PREFIX + "(\\d{1,18})-\\d+");

  private static boolean hasTried;

  private SqliteLibrary() {}

  /** If this fails, the driver tries again at the first connection, and reports what is wrong. */
  static synchronized void load() {
    if (hasTried) {
      return;
    }
    hasTried = true;
    String parent = System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir"));
    try {
      Path own =
          Files.createTempDirectory(Path.of(parent), PREFIX + ProcessHandle.current().pid() + "-");
      try {
        deleteAbandoned(Path.of(parent), own);
        System.setProperty(FOLDER_PROPERTY, own.toString());
        SQLiteJDBCLoader.initialize();
      } finally {
        System.setProperty(FOLDER_PROPERTY, parent);
        delete(own);
      }
    } catch (Exception e) {
      LOG.debug("cannot load SQLite through a folder of its own", e);
    }
  }

  /** Clears the folders of processes that were killed while they loaded the library. */
  static void deleteAbandoned(Path parent, Path own) {
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, PREFIX + "*")) {
      for (Path folder : folders) {
        // Another user could swap a folder of theirs for a link while it is being emptied.
        if (!folder.equals(own)
            && hasEnded(folder)
            && Files.getOwner(folder, NOFOLLOW_LINKS).equals(Files.getOwner(own))
            && Files.isDirectory(folder, NOFOLLOW_LINKS)) {
          delete(folder);
        }
      }
    } catch (IOException e) {
      LOG.debug("cannot clear old copies of SQLite's library", e);
    }
  }

  /** In a container, each start may get the same process ID. */
  private static boolean hasEnded(Path folder) {
    Matcher name = FOLDER_NAME.matcher(folder.getFileName().toString());
    return name.matches()
        && ProcessHandle.of(Long.parseLong(name.group(1)))
            .map(ProcessHandle.current()::equals)
            .orElse(true);
  }

  private static void delete(Path folder) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
    }
    Files.deleteIfExists(folder);
  }
}
