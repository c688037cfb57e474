package netkrige.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Passes queries to an influxd, but refuses a long range in the words of InfluxDB 3 Core. */
public final class FileLimitProxy implements AutoCloseable {
  private static final Pattern RANGE = Pattern.compile("time > '(.+?)' AND time <= '(.+?)'");
  private static final String REFUSAL =
      "Query would scan 500 Parquet files, exceeding the file limit.";

  private final HttpServer server;
  private final Influxd influxd;
  private final Duration longestRange;
  private final AtomicInteger refusals = new AtomicInteger();

  public FileLimitProxy(Influxd influxd, Duration longestRange) throws IOException {
    this.influxd = influxd;
    this.longestRange = longestRange;
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/query", this::answer);
    server.start();
  }

  private void answer(HttpExchange exchange) throws IOException {
    String target = exchange.getRequestURI().toString();
    try (exchange) {
      if (!isTooLong(URLDecoder.decode(target, UTF_8))) {
        HttpResponse<String> answer = Loopback.get(influxd.port(), target);
        send(exchange, answer.statusCode(), answer.body());
      } else if (refusals.incrementAndGet() % 2 == 0) {
        // An error may come as a status, or in the result. Both are used in turn.
        send(exchange, 500, REFUSAL);
      } else {
        send(exchange, 200, "{\"results\":[{\"error\":\"" + REFUSAL + "\"}]}");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean isTooLong(String query) {
    Matcher range = RANGE.matcher(query);
    return range.find()
        && Instant.parse(range.group(1)).plus(longestRange).isBefore(Instant.parse(range.group(2)));
  }

  private static void send(HttpExchange exchange, int status, String body) throws IOException {
    byte[] bytes = body.getBytes(UTF_8);
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
  }

  public int refusals() {
    return refusals.get();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
