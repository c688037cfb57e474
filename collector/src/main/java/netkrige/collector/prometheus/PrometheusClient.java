package netkrige.collector.prometheus;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import netkrige.config.InputException;
import netkrige.config.ServerAccess;
import netkrige.storage.http.HttpAccess;
import okhttp3.FormBody;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okio.BufferedSource;

/** The HTTP API of Prometheus. Thread-safe. */
final class PrometheusClient implements AutoCloseable {
  static final int MAX_ANSWER_BYTES = 32_000_000;
  private static final int MAX_ERROR_BYTES = 1 << 16;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpAccess access;
  private final HttpUrl base;
  private final OkHttpClient http;

  /**
   * Makes no request yet.
   *
   * @param key the server's place in the config
   * @throws InputException if the URL or the CA file is unusable
   */
  PrometheusClient(ServerAccess server, String key) {
    access = new HttpAccess(server, key);
    HttpUrl parsed = HttpUrl.parse(server.url().toString());
    if (parsed == null) {
      throw new InputException(key + ".url: the host or the port is not valid");
    }
    base = parsed;
    http = access.client(TIMEOUT).build();
  }

  /** Runs an instant query, and hands over each series of the result. */
  void query(String expression, long atMillis, Consumer<JsonNode> each) throws IOException {
    String time = BigDecimal.valueOf(atMillis, 3).toPlainString();
    // Without nocache, older releases of VictoriaMetrics move a recent time 30 s back.
    FormBody form =
        new FormBody.Builder()
            .add("query", expression)
            .add("time", time)
            .add("nocache", "1")
            .build();
    ask(request("api/v1/query").post(form), "/data/result", each);
  }

  void metricNames(Consumer<JsonNode> each) throws IOException {
    ask(request("api/v1/label/__name__/values"), "/data", each);
  }

  private Request.Builder request(String path) {
    Request.Builder request =
        new Request.Builder().url(base.newBuilder().addPathSegments(path).build());
    return access.authorize(request, "Bearer");
  }

  private void ask(Request.Builder request, String listAt, Consumer<JsonNode> each)
      throws IOException {
    try (Response response = http.newCall(request.build()).execute()) {
      if (response.isRedirect()) {
        throw new IOException(
            "status " + response.code() + ": redirects are not followed; give the final url");
      }
      if (response.code() != 200) {
        throw new IOException(
            "status %d: %s"
                .formatted(response.code(), response.peekBody(MAX_ERROR_BYTES).string()));
      }
      BufferedSource body = Objects.requireNonNull(response.body()).source();
      if (body.request(MAX_ANSWER_BYTES + 1L)) {
        throw new IOException("an answer has more than " + MAX_ANSWER_BYTES / 1_000_000 + " MB");
      }
      try (JsonParser parser = JSON.createParser(body.inputStream())) {
        readList(parser, listAt, each);
      }
    } catch (JacksonException e) {
      throw new IOException("the answer is not JSON; is the url that of the query API?", e);
    } catch (IOException e) {
      throw new IOException(access.brief(InputException.reason(e)), e);
    }
  }

  /** Only one item at a time becomes a tree, which takes many times the memory of its text. */
  private static void readList(JsonParser parser, String listAt, Consumer<JsonNode> each)
      throws IOException {
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      if (token == JsonToken.START_ARRAY
          && parser.getParsingContext().getParent().pathAsPointer().toString().equals(listAt)) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          each.accept(JSON.readTree(parser));
        }
        return;
      }
    }
    throw new IOException("the answer has no result; is the url that of the query API?");
  }

  /** Also ends the requests that are under way. */
  @Override
  public void close() {
    http.dispatcher().cancelAll();
    http.connectionPool().evictAll();
  }
}
