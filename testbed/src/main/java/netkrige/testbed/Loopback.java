package netkrige.testbed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** Free ports on loopback, and HTTP to them. */
public final class Loopback {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final ObjectMapper JSON = new ObjectMapper();

  private static final int FIRST_PORT = 20_000;
  private static final int PORTS_PER_FORK = 2_000;

  /** Starts anywhere, so that two checkouts on one machine seldom meet. */
  private static final AtomicInteger TURN =
      new AtomicInteger(ThreadLocalRandom.current().nextInt(PORTS_PER_FORK));

  private interface Binder {
    Closeable bind(int port) throws IOException;
  }

  private Loopback() {}

  public static int freeTcpPort() throws IOException {
    return freePort(port -> new ServerSocket(port, 1, InetAddress.getLoopbackAddress()));
  }

  public static int freeUdpPort() throws IOException {
    return freePort(port -> new DatagramSocket(port, InetAddress.getLoopbackAddress()));
  }

  /**
   * Each of Maven's forks has a range of its own, below the ports that the kernel hands out. So
   * nothing that runs beside a test can take its port before it listens.
   */
  private static int freePort(Binder binder) throws IOException {
    int fork = Integer.parseInt(System.getProperty("netkrige.fork", "0").replace("fork", ""));
    for (int tries = 0; tries < PORTS_PER_FORK; tries++) {
      int port = FIRST_PORT + fork * PORTS_PER_FORK + TURN.incrementAndGet() % PORTS_PER_FORK;
      try {
        binder.bind(port).close();
        return port;
      } catch (BindException taken) {
        // Another program has it, so the next one is tried.
      }
    }
    throw new IOException("no port is free");
  }

  public static HttpResponse<String> get(int port, String path)
      throws IOException, InterruptedException {
    return CLIENT.send(request(port, path).build(), HttpResponse.BodyHandlers.ofString());
  }

  public static HttpResponse<String> post(int port, String path, String body)
      throws IOException, InterruptedException {
    return CLIENT.send(
        request(port, path).POST(HttpRequest.BodyPublishers.ofString(body)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  /** The body of an answer that must have status 200. */
  public static JsonNode json(HttpResponse<String> response) throws IOException {
    if (response.statusCode() != 200) {
      throw new IOException("status " + response.statusCode() + ": " + response.body());
    }
    return JSON.readTree(response.body());
  }

  private static HttpRequest.Builder request(int port, String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
        .timeout(Duration.ofSeconds(30));
  }
}
