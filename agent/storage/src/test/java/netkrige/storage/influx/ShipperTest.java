package netkrige.storage.influx;

import static netkrige.storage.store.Slots.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.config.InfluxConfig;
import netkrige.config.Secret;
import netkrige.network.time.Clock;
import netkrige.storage.slot.Layout;
import netkrige.storage.store.Slots;
import netkrige.storage.store.Store;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a stand-in that gives the answers which InfluxDB 1, 2 and 3 document. */
class ShipperTest {
  private record Answer(int status, String body, String retryAfter) {}

  private static final Answer DONE = new Answer(204, "", "");
  private static final Layout LAYOUT = Slots.layout(100);

  @TempDir Path folder;
  private final List<String> writes = new CopyOnWriteArrayList<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private volatile Function<String, Answer> answers = lines -> DONE;
  private HttpServer server;
  private URI url;
  private Store store;
  private Shipper shipper;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/prefix/", this::answer);
    server.start();
    store = new Store(Slots.config(folder));
    url = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/prefix");
    shipper = new Shipper(withToken(url, "my bucket", "t0k"), store, Clock.SYSTEM);
  }

  private void answer(HttpExchange exchange) throws IOException {
    requests.add(
        exchange.getRequestURI() + " " + exchange.getRequestHeaders().getFirst("Authorization"));
    Answer answer =
        new Answer(200, "{\"results\":[{\"error\":\"not implemented: CREATE DATABASE\"}]}", "");
    if (exchange.getRequestURI().getPath().endsWith("/write")) {
      String lines = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
      writes.add(lines);
      answer = answers.apply(lines);
    }
    exchange.getResponseHeaders().add("Retry-After", answer.retryAfter());
    exchange.getResponseHeaders().add("Location", "/prefix/elsewhere");
    exchange.sendResponseHeaders(answer.status(), answer.body().isEmpty() ? -1 : 0);
    exchange.getResponseBody().write(answer.body().getBytes(StandardCharsets.UTF_8));
    exchange.close();
  }

  @AfterEach
  void stop() {
    shipper.close();
    store.close();
    server.stop(0);
  }

  @Test
  void writesWithATokenAndNoRetentionPolicy() {
    Slots.fill(store, LAYOUT, 1, 1);
    Influxes.drain(shipper);
    assertThat(requests)
        .singleElement()
        .asString()
        .contains("/prefix/write?", "db=my%20bucket", "precision=ms", " Token t0k")
        .doesNotContain("rp=");
    assertThat(writes.get(0).lines())
        .hasSize(100)
        .allMatch(line -> line.endsWith(" " + (START + 10) + "000"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
      401 | {"code":"unauthorized","message":"unauthorized access"} | ''  | 15000
      403 | {"code":"forbidden"}                                    | ''  | 15000
      404 | {"code":"not found","message":"no dbrp mapping found"}  | ''  | 15000
      500 | {"error":"retention policy not found: x"}               | ''  | 15000
      400 | Client sent an HTTP request to an HTTPS server.         | ''  | 15000
      400 | <html><style>h1 {display: inline}</style>Bad Request    | ''  | 15000
      422 | {"error":"Adding a new database would exceed limit of 5 databases"} | '' | 15000
      422 | {"error":"Update to schema would exceed number of tables limit of 2000 tables"} | '' | 15000
      400 | {"error":"invalid character in database or rp name: must be ASCII"} | '' | 15000
      400 | {"error":"cannot write to soft-deleted database pipeline"} | '' | 15000
      400 | {"error":"failed to parse the query parameters"}        | ''  | 15000
      400 | {"error":"Authorization header was malformed"}          | ''  | 15000
      400 | {"error":"database is required"}                        | ''  | 15000
      400 | {"code":"invalid","message":"missing org"}              | ''  | 15000
      400 | {"data":{"line_number":1,"error_message":"Update to schema would exceed number of tables"}} | '' | 15000
      422 | ''                                                      | ''  | 15000
      400 | cannot read influx line protocol data: unexpected EOF   | ''  | 15000
      302 | moved                                                   | ''  | 15000
      200 | <html>please log in</html>                              | ''  | 15000
      429 | {"code":"too many requests"}                            | 40  | 40000
      503 | {"code":"unavailable"}                                  | 999999 | 600000
      503 | overloaded                                              | ''  | 500
      500 | {"error":"timeout"}                                     | ''  | 500
      """)
  void keepsTheDataAndWaits(int status, String body, String retryAfter, long pauseMillis) {
    Slots.fill(store, LAYOUT, 1, 3);
    answers = lines -> new Answer(status, body, retryAfter);
    assertThat(shipper.shipSome()).contains(Duration.ofMillis(pauseMillis));
    assertThat(shipper.status().problem()).contains("status " + status, body);
    assertThat(store.status().waitingPoints()).isEqualTo(300);
    answers = lines -> DONE;
    Influxes.drain(shipper);
    assertThat(shipper.status()).isEqualTo(new Shipper.ShipperStatus(null, 300, 0));
    assertThat(writes.get(writes.size() - 1)).isEqualTo(writes.get(0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
      400 | {"error":"partial write: field type conflict dropped=7"}                                  | 7
      400 | {"error":"partial write: unable to parse x: bad timestamp dropped=0"}                     | 300
      400 | {"code":"invalid","message":"unable to parse points"}                                     | 300
      400 | {"error":"parsing failed for write_lp endpoint"}                                          | 300
      400 | {"error":"line protocol parsing error"}                                                   | 300
      400 | {"data":{"line_number":2,"error_message":"No fields were provided"}}                      | 300
      400 | {"error":"field type conflict: input field bps is type float"}                            | 300
      422 | {"error":"partial write of line protocol occurred","data":[]}                             | 300
      422 | {"code":"unprocessable entity","message":"partial write: beyond retention dropped=100"}   | 100
      500 | {"error":"partial write: points beyond retention policy dropped=200"}                     | 200
      """)
  void neverResendsWhatWasRejected(int status, String body, long rejected) {
    Slots.fill(store, LAYOUT, 1, 3);
    answers = lines -> new Answer(status, body, "");
    Influxes.drain(shipper);
    assertThat(writes).hasSize(1);
    assertThat(shipper.status())
        .isEqualTo(
            new Shipper.ShipperStatus("status " + status + ": " + body, 300 - rejected, rejected));
    assertThat(store.status().waitingPoints()).isZero();
  }

  @Test
  void judgesALongAnswerByAllOfIt() {
    Slots.fill(store, LAYOUT, 1, 1);
    String padding = "x".repeat(400);
    answers = lines -> new Answer(400, padding + " partial write " + padding, "");
    Influxes.drain(shipper);
    assertThat(shipper.status().rejectedPoints()).isEqualTo(100);
  }

  private static InfluxConfig withToken(URI url, String database, String token) {
    return new InfluxConfig(url, database, new Secret(token), null, null, null, Influxes.READING);
  }

  @Test
  void aNewTokenIsUsedOnceAppliedAndEndsThePause() {
    Slots.fill(store, LAYOUT, 1, 1);
    Runnable change = shipper.prepareAccess(withToken(url, "my bucket", "n3w"));
    answers = lines -> new Answer(401, "who is t0k", "600");
    shipper.start();
    await().until(() -> shipper.status().problem() != null);
    answers = lines -> new Answer(401, "nor n3w", "600");
    change.run();
    await().until(() -> shipper.status().problem().contains("nor"));
    assertThat(requests.get(0)).endsWith(" Token t0k");
    assertThat(requests.get(1)).endsWith(" Token n3w");
    assertThat(shipper.status().problem()).isEqualTo("status 401: nor <secret>");
  }

  @Test
  void backsOffUpToACap() {
    Slots.fill(store, LAYOUT, 1, 1);
    server.stop(0);
    assertThat(
            Stream.generate(shipper::shipSome)
                .limit(7)
                .map(pause -> pause.orElseThrow().toMillis()))
        .containsExactly(500L, 1000L, 2000L, 4000L, 8000L, 15_000L, 15_000L);
  }

  @Test
  void splitsWhatIsTooLargeAndGivesUpOnlyOnASingleLine() {
    Slots.fill(store, LAYOUT, 1, 2);
    answers =
        lines ->
            lines.length() > 3000 || lines.contains("link=s7 ")
                ? new Answer(413, "too large", "")
                : DONE;
    Influxes.drain(shipper);
    assertThat(
            writes.stream()
                .filter(lines -> answers.apply(lines).equals(DONE))
                .flatMap(String::lines))
        .hasSize(198)
        .doesNotHaveDuplicates();
    assertThat(shipper.status().writtenPoints()).isEqualTo(198);
    assertThat(shipper.status().rejectedPoints()).isEqualTo(2);
  }

  @Test
  void aFreshSlotOvertakesTheBacklogAndDoesNotStarveIt() {
    Layout one = Slots.layout(1);
    Slots.fill(store, one, 1, 5000);
    for (int slot = 5001; slot <= 5004; slot++) {
      Slots.fill(store, one, slot, slot);
      shipper.wake();
      shipper.shipSome();
    }
    assertThat(String.join("", writes))
        .contains(
            " " + (START + 50_010) + "000\n",
            " " + (START + 50_030) + "000\n",
            " " + (START + 10_000) + "000\n")
        .doesNotContain(" " + (START + 10_010) + "000\n");
    Influxes.drain(shipper);
    assertThat(shipper.status().writtenPoints()).isEqualTo(5004);
  }

  @Property(tries = 20_000, seed = "6")
  void aNumberReadsBackAsTheSameFloat(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float value =
        random.nextBoolean()
            ? Float.intBitsToFloat(random.nextInt())
            : (float) Math.pow(10, random.nextDouble(-9, 13));
    Assume.that(Float.isFinite(value));
    LineBuffer buffer = new LineBuffer();
    buffer.appendNumber(value);
    assertThat((float) Double.parseDouble(buffer.take())).isEqualTo(value);
  }
}
