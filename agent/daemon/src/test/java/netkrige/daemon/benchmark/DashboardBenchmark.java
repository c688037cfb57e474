package netkrige.daemon.benchmark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.testbed.Child;
import netkrige.testbed.Loopback;
import netkrige.testbed.Project;

/**
 * Fifty clients, each with its own links and range, refresh 20 panels every 10 s over 6 connections
 * as a browser does. The server is the demo, with the compiler that the daemon runs with.
 */
public final class DashboardBenchmark {
  private static final int CLIENTS = 50;
  private static final int CONNECTIONS = 6;
  private static final int REFRESHES = 7;
  private static final long REFRESH_MILLIS = 10_000;
  private static final double TARGET_MILLIS = 100;
  private static final List<Duration> RANGES =
      List.of(Duration.ofHours(1), Duration.ofHours(6), Duration.ofHours(24));
  private static final List<String> PANELS =
      Stream.concat(
              Collections.nCopies(10, "traffic").stream(),
              Stream.of(
                  "utilization",
                  "utilization",
                  "expected",
                  "forecast",
                  "p_value",
                  "events",
                  "links",
                  "overload",
                  "node_graph",
                  "interfaces"))
          .toList();

  private final int port;
  private final List<String> links;
  private final List<Double> firstMillis = new CopyOnWriteArrayList<>();
  private final List<Double> queryMillis = Collections.synchronizedList(new ArrayList<>());
  private final List<Double> refreshMillis = new CopyOnWriteArrayList<>();

  private DashboardBenchmark(int port) throws Exception {
    this.port = port;
    links = Loopback.json(Loopback.get(port, "/api/v1/links")).findValuesAsText("link");
  }

  public static void main(String[] arguments) throws Exception {
    System.setProperty("http.maxConnections", Integer.toString(CLIENTS * CONNECTIONS));
    int port = Loopback.freeTcpPort();
    Map<String, String> environment =
        Map.of("NETKRIGE_NO_BUILD", "1", "NETKRIGE_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    boolean isMet;
    try (Scratch scratch = Scratch.create();
        Child demo =
            new Child(
                scratch.path(),
                environment,
                Project.root().resolve("netkrige").toString(),
                "demo",
                "--listen",
                "127.0.0.1:" + port)) {
      demo.awaitUntil(
          () -> Loopback.get(port, "/metrics").body().contains("netkrige_missed_slots_total"));
      isMet = new DashboardBenchmark(port).run(ProcessHandle.of(demo.pid()).orElseThrow());
      demo.stop();
    }
    System.exit(isMet ? 0 : 1);
  }

  private boolean run(ProcessHandle server) throws Exception {
    Duration cpuBefore = server.info().totalCpuDuration().orElseThrow();
    long startMillis = System.currentTimeMillis();
    ExecutorService clients = Executors.newCachedThreadPool();
    for (Future<Void> client :
        clients.invokeAll(
            IntStream.range(0, CLIENTS)
                .<Callable<Void>>mapToObj(i -> () -> client(i, startMillis))
                .toList())) {
      client.get();
    }
    double missed =
        Loopback.get(port, "/metrics")
            .body()
            .lines()
            .filter(line -> line.startsWith("netkrige_missed_slots_total"))
            .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(' '))))
            .findFirst()
            .orElseThrow();
    print("A query, on first load", firstMillis);
    double p99 = print("A query, on refresh", queryMillis);
    print("All 20 panels, on refresh", refreshMillis);
    System.out.printf(
        "Missed slots: %.0f. Server CPU: %d%% of a core. Target: p99 of a query on refresh within %.0f ms.%n",
        missed,
        100
            * server.info().totalCpuDuration().orElseThrow().minus(cpuBefore).toMillis()
            / (System.currentTimeMillis() - startMillis),
        TARGET_MILLIS);
    return p99 <= TARGET_MILLIS && missed == 0;
  }

  private static double print(String what, List<Double> millis) {
    List<Double> sorted = millis.stream().sorted().toList();
    double p99 = sorted.get(sorted.size() * 99 / 100);
    System.out.printf(
        "%s: median %.1f ms, p99 %.1f ms, of %d%n",
        what, sorted.get(sorted.size() / 2), p99, sorted.size());
    return p99;
  }

  private Void client(int number, long startMillis) throws Exception {
    Random random = new Random(number);
    List<String> targets = PANELS.stream().map(panel -> target(panel, random)).toList();
    long offsetMillis = random.nextLong(REFRESH_MILLIS);
    ExecutorService connections = Executors.newFixedThreadPool(CONNECTIONS);
    for (int refresh = 0; refresh < REFRESHES; refresh++) {
      Thread.sleep(
          Math.max(
              0,
              startMillis + offsetMillis + refresh * REFRESH_MILLIS - System.currentTimeMillis()));
      Instant now = Instant.now();
      String head =
          "{\"maxDataPoints\": 800, \"range\": {\"from\": \"%s\", \"to\": \"%s\"}, \"targets\": "
              .formatted(now.minus(RANGES.get(number % RANGES.size())), now);
      long before = System.nanoTime();
      for (Future<Double> query :
          connections.invokeAll(
              targets.stream()
                  .<Callable<Double>>map(target -> () -> timeQuery(head + target + "}"))
                  .toList())) {
        (refresh == 0 ? firstMillis : queryMillis).add(query.get());
      }
      if (refresh > 0) {
        refreshMillis.add((double) (System.nanoTime() - before) / 1e6);
      }
    }
    connections.shutdown();
    return null;
  }

  private String target(String panel, Random random) {
    boolean isWhole = List.of("events", "links", "overload", "node_graph").contains(panel);
    String payload =
        isWhole
            ? ""
            : panel.equals("interfaces")
                ? "\"top\": 4"
                : "\"link\": \"" + links.get(random.nextInt(links.size())) + "\"";
    return "[{\"refId\": \"A\", \"target\": \"" + panel + "\", \"payload\": {" + payload + "}}]";
  }

  /** Any status but 200 throws. */
  private double timeQuery(String body) throws IOException {
    long before = System.nanoTime();
    URLConnection connection =
        URI.create("http://127.0.0.1:" + port + "/grafana/query").toURL().openConnection();
    connection.setDoOutput(true);
    connection.getOutputStream().write(body.getBytes(StandardCharsets.UTF_8));
    try (InputStream answer = connection.getInputStream()) {
      answer.transferTo(OutputStream.nullOutputStream());
    }
    return (double) (System.nanoTime() - before) / 1e6;
  }
}
