package netkrige.daemon.benchmark;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Answers each write at the next whole second, as InfluxDB 3 does, and stores nothing. */
final class FlushingServer implements AutoCloseable {
  private final HttpServer server;

  FlushingServer(ScheduledExecutorService timer) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100);
    server.createContext(
        "/write",
        exchange -> {
          exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
          long waitMillis = 1000 - System.currentTimeMillis() % 1000;
          var unused = timer.schedule(() -> accept(exchange), waitMillis, TimeUnit.MILLISECONDS);
        });
    server.start();
  }

  private static HttpExchange accept(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(204, -1);
      return exchange;
    }
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
