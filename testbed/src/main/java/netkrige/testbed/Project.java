package netkrige.testbed;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** The checkout that is being tested. */
public final class Project {
  private Project() {}

  public static Path root() {
    return Path.of(requireNonNull(System.getProperty("netkrige.root"), "run the tests with Maven"));
  }

  /**
   * Real traffic or recordings, which are not ours to distribute. Without them the test is skipped.
   */
  public static Path data(String relative) {
    String folder = System.getenv().getOrDefault("NETKRIGE_DATA", "");
    if (!folder.isEmpty() && !Files.isDirectory(root().resolve(folder))) {
      throw new AssertionError("NETKRIGE_DATA is " + folder + ", which is no folder");
    }
    Path path = root().resolve(folder).resolve(relative);
    if (folder.isEmpty() || !Files.exists(path)) {
      String reason = "skipped: this test needs $NETKRIGE_DATA/" + relative;
      // Maven counts a skipped test, but does not show why.
      System.err.println(reason);
      Assumptions.abort(reason);
    }
    return path;
  }
}
