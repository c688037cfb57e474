package netkrige.testbed;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that a test started. Its output goes to files, and it never outlives the test run. */
public final class Child implements AutoCloseable {
  public static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Process process;
  private final Path stdout;
  private final Path stderr;

  public Child(Path folder, Map<String, String> environment, String... command) throws IOException {
    stdout = Files.createTempFile(folder, "stdout", ".txt");
    stderr = Files.createTempFile(folder, "stderr", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(stdout.toFile())
            .redirectError(stderr.toFile());
    builder.environment().putAll(environment);
    process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
  }

  /**
   * Runs a long, busy command to its end, and prints what it wrote. It yields the processor to the
   * tests beside it that keep to a clock.
   */
  public static void assertSucceeds(Path folder, String... command)
      throws IOException, InterruptedException {
    String[] yielding =
        Stream.concat(Stream.of("nice", "-n", "19"), Stream.of(command)).toArray(String[]::new);
    try (Child child = new Child(folder, Map.of("NETKRIGE_NO_BUILD", "1"), yielding)) {
      boolean hasEnded = child.process.waitFor(30, TimeUnit.MINUTES);
      String output = child.stdout() + child.stderr();
      System.out.print(output);
      if (!hasEnded || child.process.exitValue() != 0) {
        throw new AssertionError(String.join(" ", command) + " failed:\n" + output);
      }
    }
  }

  /** Runs a short command, and returns what it printed. */
  static String run(Path folder, String... command) throws IOException {
    try (Child child = new Child(folder, Map.of(), command)) {
      if (child.exitStatus() != 0) {
        throw new IOException(command[0] + " failed: " + child.stdout() + child.stderr());
      }
      return child.stdout();
    }
  }

  /** The product, started as its users start it. */
  public static Child netkrige(Path folder, String... arguments) throws IOException {
    return new Child(
        folder,
        Map.of("NETKRIGE_NO_BUILD", "1"),
        Stream.concat(
                Stream.of(Project.root().resolve("netkrige").toString()), Stream.of(arguments))
            .toArray(String[]::new));
  }

  public long pid() {
    return process.pid();
  }

  /** Sends a signal, such as HUP. */
  public void signal(String name) throws IOException {
    run(stdout.resolveSibling("."), "sh", "-c", "kill -" + name + " " + pid());
  }

  /** Fails its writes past this size as a full disk does, and needs no root. */
  public void limitFiles(String bytes) throws IOException {
    run(stdout.resolveSibling("."), "prlimit", "--pid", "" + pid(), "--fsize=" + bytes + ":");
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public String stdout() throws IOException {
    return Files.readString(stdout);
  }

  public String stderr() throws IOException {
    return Files.readString(stderr);
  }

  /**
   * Waits for a condition that may throw until it holds; fails with the output if the process ends.
   */
  public void awaitUntil(Callable<Boolean> condition) throws IOException {
    try {
      await()
          .atMost(PATIENCE)
          .ignoreExceptions()
          .failFast(() -> !process.isAlive())
          .until(condition);
    } catch (RuntimeException e) {
      throw new AssertionError("waited in vain; the process wrote:\n" + stdout() + stderr(), e);
    }
  }

  /** Waits for the end, and returns the exit status. */
  public int exitStatus() {
    return process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join().exitValue();
  }

  /** Sends SIGTERM, and returns the exit status. */
  public int stop() {
    process.destroy();
    return exitStatus();
  }

  /** Sends SIGKILL, also to what it started. */
  @Override
  public void close() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly();
    descendants.forEach(ProcessHandle::destroyForcibly);
    exitStatus();
  }
}
