package netkrige.storage.influx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import netkrige.storage.store.Slots;
import netkrige.storage.store.Store;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a stand-in that, like InfluxDB 3, holds each write until the test answers it. */
class ParallelShippingTest {
  private static final int POINTS = 50_000;

  private record Write(HttpExchange exchange, List<String> lines) {
    void answer(int status) throws IOException {
      exchange.sendResponseHeaders(status, -1);
      exchange.close();
    }
  }

  @TempDir Path folder;
  private final BlockingQueue<Write> held = new LinkedBlockingQueue<>();
  private final ManualClock clock = new ManualClock(Instant.EPOCH);
  private HttpServer server;
  private Store store;
  private Shipper shipper;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100);
    server.createContext(
        "/write",
        exchange -> {
          String text = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          held.add(new Write(exchange, text.lines().toList()));
        });
    server.start();
    store = new Store(Slots.config(folder));
    Slots.fill(store, Slots.layout(POINTS / 100), 1, 100);
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    shipper = new Shipper(Influxes.config(url, "db"), store, clock);
  }

  @AfterEach
  void stop() {
    shipper.close();
    store.close();
    server.stop(0);
  }

  private Write next() throws InterruptedException {
    Write write = held.poll(30, TimeUnit.SECONDS);
    assertThat(write).as("a further write").isNotNull();
    return write;
  }

  /** Answers the first write of a round, and gives it with all the others, which are still open. */
  private List<Write> wholeRound() throws Exception {
    List<Write> writes = new ArrayList<>(List.of(next()));
    writes.get(0).answer(204);
    while (writes.stream().mapToInt(write -> write.lines().size()).sum() < POINTS) {
      writes.add(next());
    }
    return writes;
  }

  private static void accept(List<Write> writes) throws IOException {
    for (Write write : writes) {
      write.answer(204);
    }
  }

  @Test
  void oneFlushTakesARoundAndNothingCountsAsShippedBeforeTheLastAnswer() throws Exception {
    CompletableFuture<Optional<Duration>> round = CompletableFuture.supplyAsync(shipper::shipSome);
    List<Write> writes = wholeRound();
    assertThat(writes).hasSizeGreaterThan(5);
    assertThat(writes.stream().flatMap(write -> write.lines().stream()).distinct().count())
        .isEqualTo(POINTS);
    accept(writes.subList(2, writes.size()));
    assertThat(store.status().waitingPoints()).isEqualTo(POINTS);
    writes.get(1).answer(204);
    assertThat(round.join()).contains(Duration.ZERO);
    assertThat(store.status().waitingPoints()).isZero();
    assertThat(shipper.status()).isEqualTo(new Shipper.ShipperStatus(null, POINTS, 0));
  }

  @Test
  void oneFailedBatchKeepsTheRoundAndTheServerIsThenTriedWithOneSmallWrite() throws Exception {
    CompletableFuture<Optional<Duration>> round = CompletableFuture.supplyAsync(shipper::shipSome);
    List<Write> writes = wholeRound();
    accept(writes.subList(2, writes.size()));
    writes.get(1).answer(503);
    assertThat(round.join()).contains(Duration.ofMillis(500));
    assertThat(store.status().waitingPoints()).isEqualTo(POINTS);

    round = CompletableFuture.supplyAsync(shipper::shipSome);
    Write trial = next();
    trial.answer(503);
    round.join();
    assertThat(trial.lines()).hasSizeLessThan(2000);
    assertThat(held).isEmpty();

    round = CompletableFuture.supplyAsync(shipper::shipSome);
    writes = wholeRound();
    accept(writes.subList(1, writes.size()));
    round.join();
    assertThat(shipper.status()).isEqualTo(new Shipper.ShipperStatus(null, POINTS, 0));
  }

  @Test
  void aStopEndsTheOpenWritesAndKeepsTheirSlots() throws Exception {
    shipper.start();
    wholeRound();
    shipper.close();
    await().until(() -> shipper.status().problem() != null);
    assertThat(store.status().waitingPoints()).isEqualTo(POINTS);
  }

  @Test
  void overloadsHalveTheLimitWhichLaterRisesAgain() throws Exception {
    RequestLimit limit = new RequestLimit(Long.MAX_VALUE, clock);
    List<Integer> limits = new ArrayList<>();
    for (int status : new int[] {500, 422, 429, 503, 0, 504, 429, 429, 429}) {
      limits.add(limit.requests());
      List<Runnable> open = new ArrayList<>();
      try (ParallelRequests requests = new ParallelRequests(open::add, limit)) {
        for (int i = 0; i < Math.min(2, limit.requests()); i++) {
          requests.start(
              () -> {
                throw new InfluxException(status, "no");
              });
        }
        open.forEach(Runnable::run);
      }
    }
    assertThat(limits).containsExactly(32, 32, 32, 16, 8, 4, 2, 1, 1);
    clock.advance(RequestLimit.RAISE_EVERY);
    assertThat(limit.requests()).isEqualTo(2);
  }

  @Test
  void aSmallHeapHoldsFewerBatches() {
    assertThat(new RequestLimit(32_000_000, clock).requests()).isEqualTo(8);
  }
}
