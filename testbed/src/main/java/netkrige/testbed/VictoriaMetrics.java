package netkrige.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A real VictoriaMetrics on loopback. */
public final class VictoriaMetrics implements AutoCloseable {
  private final int port = Loopback.freeTcpPort();
  private final Child process;

  public VictoriaMetrics(Path parent) throws IOException {
    Path folder = Files.createTempDirectory(parent, "victoria");
    process =
        new Child(
            folder,
            Map.of(),
            "victoria-metrics",
            "-storageDataPath=data",
            "-httpListenAddr=127.0.0.1:" + port);
    process.awaitUntil(() -> Loopback.get(port, "/health").statusCode() == 200);
  }

  /** Stores lines of OpenMetrics with times in seconds, and waits until all can be queried. */
  public void write(String lines) throws IOException, InterruptedException {
    HttpResponse<String> answer = Loopback.post(port, "/api/v1/import/prometheus", lines);
    if (answer.statusCode() != 204) {
      throw new IOException(answer.body());
    }
    String all = "/api/v1/export/csv?format=__timestamp__:unix_s&match=%7B__name__!%3D%22%22%7D";
    process.awaitUntil(
        () -> {
          Loopback.get(port, "/internal/force_flush");
          return Loopback.get(port, all).body().lines().count() >= lines.lines().count();
        });
  }

  /** The stored values of one series, oldest first; none while it has yet to be indexed. */
  public List<String> values(String selector) throws IOException, InterruptedException {
    Loopback.get(port, "/internal/force_flush");
    String export = "/api/v1/export/csv?format=__value__&match=";
    return Loopback.get(port, export + URLEncoder.encode(selector, UTF_8)).body().lines().toList();
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  @Override
  public void close() {
    process.close();
  }
}
