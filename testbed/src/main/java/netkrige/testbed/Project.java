package netkrige.testbed;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The checkout that is being tested. */
public final class Project {
  private Project() {}

  public static Path root() {
    return Path.of(requireNonNull(System.getProperty("netkrige.root"), "run the tests with Maven"));
  }

  /** Evaluation data from beside the checkout. Without it the test is skipped, except in CI. */
  public static Path shared(String relative) {
    Path path = root().resolveSibling("shared").resolve(relative);
    if (!Files.exists(path) && "true".equals(System.getenv("CI"))) {
      throw new AssertionError("CI needs " + path);
    }
    assumeTrue(Files.exists(path), "skipped: the evaluation data " + path + " is absent");
    return path;
  }
}
