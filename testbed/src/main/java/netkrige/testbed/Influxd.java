package netkrige.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A real InfluxDB server on loopback. It keeps its port and data across a restart. */
public final class Influxd implements AutoCloseable {
  private final int port = Loopback.freeTcpPort();
  private final Path folder;
  private final String httpSettings;
  private Child process;

  public Influxd(Path parent) throws IOException {
    this(parent, "");
  }

  /** With more lines for the {@code [http]} section. */
  public Influxd(Path parent, String httpSettings) throws IOException {
    folder = Files.createTempDirectory(parent, "influxd");
    this.httpSettings = httpSettings;
    process = launch();
  }

  private Child launch() throws IOException {
    Files.writeString(
        folder.resolve("influxdb.conf"),
        """
        reporting-enabled = false
        reporting-disabled = true
        bind-address = "127.0.0.1:%d"
        [meta]
        dir = "meta"
        [data]
        dir = "data"
        wal-dir = "wal"
        query-log-enabled = false
        [monitor]
        store-enabled = false
        [http]
        bind-address = "127.0.0.1:%d"
        log-enabled = false
        %s
        """
            .formatted(Loopback.freeTcpPort(), port, httpSettings));
    Child child = new Child(folder, Map.of(), "influxd", "-config", "influxdb.conf");
    child.awaitUntil(() -> child.stderr().contains("Listening for signals"));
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

  public int port() {
    return port;
  }

  public String url() {
    return "http://127.0.0.1:" + port;
  }

  /** The series that answer a statement, with times in milliseconds. */
  public JsonNode series(String database, String query) throws IOException, InterruptedException {
    return Loopback.json(
            Loopback.post(
                port,
                "/query?epoch=ms&db="
                    + URLEncoder.encode(database, UTF_8)
                    + "&q="
                    + URLEncoder.encode(query, UTF_8),
                ""))
        .at("/results/0/series");
  }

  /** The rows of a statement's first series. */
  public JsonNode rows(String database, String query) throws IOException, InterruptedException {
    return series(database, query).at("/0/values");
  }

  /** Writes line protocol with times in milliseconds, and makes the database if need be. */
  public void write(String database, String lines) throws IOException, InterruptedException {
    series(database, "CREATE DATABASE " + database);
    HttpResponse<String> answer = Loopback.post(port, "/write?precision=ms&db=" + database, lines);
    if (answer.statusCode() != 204) {
      throw new IOException(answer.body());
    }
  }

  @Override
  public void close() {
    process.close();
  }
}
