package netkrige.datasource;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import netkrige.datasource.source.NetworkSource;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Samples;
import netkrige.testbed.Loopback;
import netkrige.testbed.SelfSigned;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The server on a real socket. */
class HttpEndpointTest {
  private static final Limits SMALL = new Limits(1000, 20, 2, Duration.ofSeconds(60));

  private HttpEndpoint endpoint;

  private void start(String token, NetworkSource source, Limits limits) throws IOException {
    endpoint =
        new HttpEndpoint(
            new HttpEndpoint.Settings(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                token,
                List.of("Graphs.test"),
                null,
                null),
            () -> source,
            new PrometheusRegistry(),
            limits);
  }

  @AfterEach
  void stop() {
    endpoint.close();
  }

  private Socket send(String text) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), endpoint.port());
    socket.setSoTimeout(30_000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  private static String readAll(Socket socket) throws IOException {
    try (socket) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static String request(String line, String... headers) {
    return line
        + " HTTP/1.1\r\nConnection: close\r\n"
        + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining())
        + "\r\n";
  }

  private String ask(String line, String... headers) throws IOException {
    return readAll(send(request(line, headers)));
  }

  @Test
  void noticesTravelInAHeaderOfPlainAscii() throws Exception {
    String notice = "InfluxDB said: \"é\"\r\nSet-Cookie: x\u007f";
    SmallNetwork network =
        new SmallNetwork() {
          @Override
          public Samples linkHistory(List<String> links, List<Aggregate> fields, QueryRange span) {
            Samples whole = super.linkHistory(links, fields, span);
            return new Samples(whole.range(), whole.series(), notice);
          }
        };
    start(null, network, SMALL);
    for (String route : List.of("traffic", "percentiles")) {
      HttpHeaders headers =
          Loopback.get(endpoint.port(), "/api/v1/" + route + "?link=a-%3Eb").headers();
      String header = headers.firstValue("Netkrige-Notices").orElseThrow();
      assertThat(header).matches("[ -~]+");
      assertThat(Answer.JSON.readValue(header, String[].class)).containsExactly(notice);
    }
    assertThat(ask("GET /api/v1/links")).doesNotContainIgnoringCase("notices");
  }

  @Test
  void aTokenGuardsAllButHealthzAndThePagesFiles() throws IOException {
    start("s3cret", new SmallNetwork(), SMALL);
    for (String path :
        List.of(
            "/api/v1/links",
            "/api/v1/openapi.json",
            "/metrics",
            "/metrics/links",
            "/readyz",
            "/grafana/",
            "/static/../api/v1/links",
            "/nothing")) {
      assertThat(ask("GET " + path))
          .startsWith("HTTP/1.1 401")
          .contains("www-authenticate: Bearer", "{\"message\"");
    }
    assertThat(ask("GET /metrics", "Authorization: Bearer s3cre")).startsWith("HTTP/1.1 401");
    assertThat(ask("GET /grafana", "Authorization: bearer s3cret", "Host: any.test"))
        .startsWith("HTTP/1.1 200");
    assertThat(ask("GET /healthz")).startsWith("HTTP/1.1 200");
    for (String path : PageFiles.resources().keySet()) {
      assertThat(ask("GET " + path)).startsWith("HTTP/1.1 200").contains("default-src 'self'");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:9470, 200",
    "127.0.0.1, 200",
    "'[::1]:9470', 200",
    "graphs.TEST:80, 200",
    "other.test, 403",
    "localhost.other.test, 403",
    "127.0.0.1.other.test:9470, 403"
  })
  void withNoTokenOnlyOurHostNamesAreAnswered(String host, int status) throws IOException {
    start(null, new SmallNetwork(), SMALL);
    assertThat(ask("GET /api/v1/links", "Host: " + host)).startsWith("HTTP/1.1 " + status);
  }

  @Test
  void refusesBadRequestsWithTheCause() throws IOException {
    start(null, new SmallNetwork(), SMALL);
    Map<String, String> causes =
        Map.of(
            request("POST /grafana/query", "Content-Length: 99999999999"),
            "413.*larger than 1000 bytes",
            request("POST /grafana/query", "Transfer-Encoding: chunked")
                + "3e9\r\n"
                + "x".repeat(1001),
            "413.*larger",
            request("GET /" + "x".repeat(9000)),
            "414.*request line",
            request("GET /", "Cookie: " + "x".repeat(40_000)),
            "431.*headers",
            "hello\r\n\r\n",
            "400.*not valid HTTP",
            request("DELETE /api/v1/links"),
            "405.*allow: GET.*takes GET",
            request("POST /query"),
            "404.*ends in /grafana",
            request("GET /api/v1/links?link=%zz"),
            "400.*percent",
            request("GET /api/v1/links?lnk=a"),
            "400.*unknown parameter 'lnk'",
            request("POST /grafana/query", "Content-Length: 900") + "[".repeat(900),
            "400.*not JSON");
    Map<String, Socket> sockets = new HashMap<>();
    for (String request : causes.keySet()) {
      Socket socket = send(request);
      await().until(() -> socket.getInputStream().available() > 0);
      sockets.put(request, socket);
    }
    for (String request : causes.keySet()) {
      assertThat(readAll(sockets.get(request)))
          .matches("(?s)HTTP/1.1 " + causes.get(request) + ".*\"}");
    }
  }

  @Test
  void answersPipelinedRequestsInOrderAndHeadWithNoBody() throws IOException {
    start(null, new SmallNetwork(), SMALL);
    assertThat(
            readAll(
                send(
                    "GET /api/v1/health HTTP/1.1\r\n\r\nHEAD /api/v1/advice HTTP/1.1\r\n\r\n"
                        + request("GET /nothing"))))
        .containsSubsequence("200 OK", "fine", "200 OK", "404")
        .doesNotContain("gain_bps");
  }

  @Test
  void slowQueriesDelayNeitherProbesNorRefusals() throws Exception {
    Semaphore entered = new Semaphore(0);
    CompletableFuture<List<NetworkSource.Check>> gate = new CompletableFuture<>();
    start(
        null,
        new SmallNetwork() {
          @Override
          public List<Check> health() {
            entered.release();
            return gate.join();
          }
        },
        SMALL);
    List<Socket> sockets = new ArrayList<>();
    for (int i = 0; i < 7; i++) {
      sockets.add(send(request("GET /api/v1/health")));
      entered.acquire(i < 4 ? 1 : 0);
    }
    await()
        .until(
            () ->
                sockets.get(4).getInputStream().available()
                        + sockets.get(5).getInputStream().available()
                        + sockets.get(6).getInputStream().available()
                    > 0);
    assertThat(ask("GET /healthz")).startsWith("HTTP/1.1 200");
    gate.complete(List.of());
    List<String> statuses = new ArrayList<>();
    for (Socket socket : sockets) {
      statuses.add(readAll(socket).substring(9, 12));
    }
    assertThat(statuses).containsExactlyInAnyOrder("200", "200", "200", "200", "200", "200", "429");
  }

  @Test
  void limitsConnectionsAndTakesMoreOnceTheyClose() throws IOException {
    start(null, new SmallNetwork(), new Limits(1000, 2, 2, Duration.ofSeconds(60)));
    try (Socket first = send("");
        Socket second = send("")) {
      assertThat(ask("GET /healthz")).startsWith("HTTP/1.1 429").contains("already 2 connections");
    }
    await().ignoreExceptions().until(() -> ask("GET /healthz").startsWith("HTTP/1.1 200"));
  }

  @Test
  void dropsAClientThatNeverFinishesItsRequest() throws IOException {
    start(null, new SmallNetwork(), new Limits(1000, 2, 2, Duration.ofMillis(300)));
    assertThat(readAll(send("GET / HTTP/1.1\r\nHost: loc"))).isEmpty();
  }

  @Test
  void servesTlsAndNamesABadKey(@TempDir Path folder) throws Exception {
    SelfSigned tls = SelfSigned.create(folder);
    InetSocketAddress listen = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    endpoint =
        new HttpEndpoint(
            new HttpEndpoint.Settings(listen, null, List.of(), tls.certificate(), tls.key()),
            SmallNetwork::new,
            new PrometheusRegistry());
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("https://127.0.0.1:" + endpoint.port() + "/api/v1/links"))
            .build();
    assertThat(
            HttpClient.newBuilder()
                .sslContext(tls.trustingContext())
                .build()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body())
        .contains("a->b");
    assertThatThrownBy(
            () ->
                new HttpEndpoint(
                    new HttpEndpoint.Settings(
                        listen, null, List.of(), tls.certificate(), tls.certificate()),
                    SmallNetwork::new,
                    new PrometheusRegistry()))
        .isInstanceOf(SSLException.class)
        .hasMessageContaining("BEGIN PRIVATE KEY");
    Path otherKey = SelfSigned.create(folder).key();
    assertThatThrownBy(() -> TlsFiles.read(tls.certificate(), otherKey))
        .isInstanceOf(SSLException.class)
        .hasMessage(otherKey + " is not the key of the first certificate in " + tls.certificate());
  }
}
