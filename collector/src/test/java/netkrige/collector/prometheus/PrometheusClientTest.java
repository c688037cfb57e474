package netkrige.collector.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import netkrige.config.Secret;
import netkrige.config.ServerAccess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Answers that no real Prometheus gives. */
class PrometheusClientTest {
  private final List<String> requests = new CopyOnWriteArrayList<>();

  private List<String> query(int status, String body) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(
              exchange.getRequestURI()
                  + " "
                  + exchange.getRequestHeaders().getFirst("Authorization"));
          exchange.getRequestBody().readAllBytes();
          exchange.getResponseHeaders().add("Location", "/elsewhere");
          exchange.sendResponseHeaders(status, 0);
          exchange.getResponseBody().write(body.getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    URI url = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/select/0/");
    ServerAccess access = new ServerAccess(url, new Secret("hunter2"), null, null, null);
    try (PrometheusClient client = new PrometheusClient(access, "sources.s")) {
      List<String> found = new ArrayList<>();
      client.query("up", 0, series -> found.add(series.toString()));
      return found;
    } finally {
      server.stop(0);
    }
  }

  @Test
  void sendsTheTokenToThePathOfTheUrl() throws IOException {
    assertThat(query(200, "{\"result\": [0], \"data\": {\"result\": [{}, {}]}}"))
        .containsExactly("{}", "{}");
    assertThat(requests).containsExactly("/select/0/api/v1/query Bearer hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          307 | moved                    | redirects are not followed
          401 | no such token: hunter2   | status 401: no such token: <secret>
          200 | <html>                   | not JSON
          200 | {"data": {"result": [{}  | not JSON
          200 | {"status": "error"}      | has no result
          200 | []                       | has no result
          """)
  void namesWhatIsWrongWithAnAnswer(int status, String body, String cause) {
    assertThatIOException().isThrownBy(() -> query(status, body)).withMessageContaining(cause);
    assertThat(requests).hasSize(1);
  }

  @Test
  void refusesAHugeAnswer() {
    assertThatIOException()
        .isThrownBy(() -> query(200, " ".repeat(PrometheusClient.MAX_ANSWER_BYTES + 1)))
        .withMessageContaining("more than 32 MB");
  }
}
