package netkrige.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A real InfluxDB server on loopback. */
public final class Influxd implements AutoCloseable {
  private final int port = Loopback.freeTcpPort();
  private final Child process;

  public Influxd(Path parent) throws IOException {
    Path folder = Files.createTempDirectory(parent, "influxd");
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
        [monitor]
        store-enabled = false
        [http]
        bind-address = "127.0.0.1:%d"
        """
            .formatted(Loopback.freeTcpPort(), port));
    process = new Child(folder, Map.of(), "influxd", "-config", "influxdb.conf");
    process.awaitUntil(() -> Loopback.get(port, "/ping").statusCode() == 204);
  }

  public String url() {
    return "http://127.0.0.1:" + port;
  }

  /** The rows of a query's first series, with times in milliseconds. */
  public JsonNode rows(String database, String query) throws IOException, InterruptedException {
    return Loopback.json(
            Loopback.get(
                port, "/query?epoch=ms&db=" + database + "&q=" + URLEncoder.encode(query, UTF_8)))
        .at("/results/0/series/0/values");
  }

  @Override
  public void close() {
    process.close();
  }
}
