package netkrige.testbed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A real Prometheus on loopback. It keeps its port and data across a restart. */
public final class Prometheus implements AutoCloseable {
  private final int port = Loopback.freeTcpPort();
  private final Path folder;
  private Child process;

  /**
   * Starts it, and waits until it answers.
   *
   * @param config its whole YAML
   * @param webConfig its YAML for TLS and passwords; empty for neither
   * @param history lines of OpenMetrics with times in seconds, series by series
   */
  public Prometheus(Path parent, String config, String webConfig, String history)
      throws IOException {
    folder = Files.createTempDirectory(parent, "prometheus");
    Files.writeString(folder.resolve("prometheus.yaml"), config);
    Files.writeString(folder.resolve("web.yaml"), webConfig);
    if (!history.isEmpty()) {
      Files.writeString(folder.resolve("history.txt"), history + "# EOF\n");
      Child.run(folder, "promtool", "tsdb", "create-blocks-from", "openmetrics", "history.txt");
    }
    process = launch();
  }

  private Child launch() throws IOException {
    Child child =
        new Child(
            folder,
            Map.of(),
            "prometheus",
            "--config.file=prometheus.yaml",
            "--web.config.file=web.yaml",
            "--storage.tsdb.path=data",
            "--web.listen-address=127.0.0.1:" + port);
    child.awaitUntil(() -> child.stderr().contains("ready to receive web requests"));
    return child;
  }

  /** Starts the server again after {@link #close}. */
  public void restart() throws IOException {
    process = launch();
  }

  /** Freezes the process: connections are still accepted, and never answered. */
  public void hang() throws IOException {
    process.signal("STOP");
  }

  public void resume() throws IOException {
    process.signal("CONT");
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  @Override
  public void close() {
    process.close();
  }
}
