package netkrige.testbed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Real Linux routers in namespaces of their own; src/main/lab/routers builds them from a plan.
 * Nothing of it is visible from outside, and all of it ends with one process.
 */
public final class RouterLab implements AutoCloseable {
  private static final Path SCRIPTS = Project.root().resolve("testbed/src/main/lab");

  private final Path folder;
  private final Child process;
  private final String firstPid;

  /** Skips the test unless it runs as root and may make namespaces. */
  public RouterLab(Path folder, String plan) throws IOException {
    this.folder = folder;
    org.junit.jupiter.api.Assumptions.assumeTrue(
        System.getProperty("user.name").equals("root")
            && new Child(folder, Map.of(), "unshare", "--net", "--mount", "--pid", "--fork", "true")
                    .exitStatus()
                == 0,
        "skipped: real routers need root, to make network namespaces");
    process =
        new Child(
            folder,
            Map.of(),
            "unshare",
            "--net",
            "--mount",
            "--pid",
            "--fork",
            "--kill-child",
            "--mount-proc",
            SCRIPTS.resolve("routers").toString(),
            SCRIPTS.resolve("plans").resolve(plan).toString());
    process.awaitUntil(() -> process.stdout().contains("ready"));
    firstPid =
        Long.toString(
            ProcessHandle.of(process.pid())
                .orElseThrow()
                .children()
                .findFirst()
                .orElseThrow()
                .pid());
  }

  /** The product, on the routers' management network. */
  public Child netkrige(String... arguments) throws IOException {
    return enter(Stream.of("--net", Project.root().resolve("netkrige").toString()), arguments);
  }

  /**
   * Starts the hosts' traffic, which writes its survey to a file and prints the kernel's counters.
   */
  public Child traffic(Path survey) throws IOException {
    return enter(Stream.of("--all", SCRIPTS.resolve("traffic").toString()), survey.toString());
  }

  /** Runs a command on the management network, and returns what it printed. */
  public String run(String... command) throws IOException {
    Child child = enter(Stream.of("--all"), command);
    if (child.exitStatus() != 0) {
      throw new IOException(String.join(" ", command) + " failed: " + child.stderr());
    }
    return child.stdout();
  }

  /** Gives commands to a router's shell, and returns what it printed. */
  public String vtysh(String router, String... commands) throws IOException {
    return run(
        Stream.concat(
                Stream.of("vtysh", "--vty_socket", "/run/" + router),
                Stream.of(commands).flatMap(command -> Stream.of("-c", command)))
            .toArray(String[]::new));
  }

  private Child enter(Stream<String> start, String... rest) throws IOException {
    return new Child(
        folder,
        Map.of("NETKRIGE_NO_BUILD", "1", "LAB_COMMUNITY", "lab-secret"),
        Stream.of(Stream.of("nsenter", "--target", firstPid), start, Stream.of(rest))
            .flatMap(part -> part)
            .toArray(String[]::new));
  }

  @Override
  public void close() {
    process.close();
  }
}
