package netkrige.collector.outside;

import java.nio.file.Path;
import netkrige.testbed.VictoriaMetrics;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

class VictoriaMetricsSourceIT extends PrometheusContract {
  @TempDir static Path shared;
  private static VictoriaMetrics server;

  @BeforeAll
  static void start() throws Exception {
    server = new VictoriaMetrics(shared);
    server.write(openMetrics());
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Override
  String address() {
    return server.address();
  }
}
