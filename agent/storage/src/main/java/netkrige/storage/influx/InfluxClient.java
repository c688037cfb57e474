package netkrige.storage.influx;

import com.squareup.moshi.JsonDataException;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.zip.Deflater;
import netkrige.config.Address;
import netkrige.config.InfluxConfig;
import netkrige.config.InputException;
import netkrige.config.ServerAccess;
import netkrige.storage.http.HttpAccess;
import okhttp3.ConnectionPool;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okio.Buffer;
import okio.BufferedSink;
import okio.GzipSink;
import okio.Okio;
import org.influxdb.InfluxDB;
import org.influxdb.InfluxDBException;
import org.influxdb.InfluxDBFactory;
import org.influxdb.dto.Query;
import org.influxdb.dto.QueryResult;

/** The v1 write and query endpoints, which InfluxDB 1, 2 and 3 all have. Thread-safe. */
public final class InfluxClient implements AutoCloseable {
  private static final int MAX_ERROR_BYTES = 1 << 16;

  /** One set of credentials. An error is worded by the set whose secrets it may echo. */
  private record AuthorizedApi(HttpAccess access, InfluxDB api) {
    InfluxException failure(String text) {
      return new InfluxException(200, access.brief(text), text, Duration.ZERO);
    }

    InfluxException unwrap(RuntimeException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      return cause instanceof InfluxException refusal
          ? refusal
          : new InfluxException(
              access.brief(Objects.requireNonNullElse(cause.getMessage(), cause.toString())));
    }
  }

  private final String database;
  private final okhttp3.Dispatcher calls = new okhttp3.Dispatcher();
  private final ConnectionPool connections =
      new ConnectionPool(RequestLimit.MAX_REQUESTS, 5, TimeUnit.MINUTES);
  private final Duration timeout;
  private final boolean compresses;
  private volatile AuthorizedApi authorized;
  private volatile boolean isClosed;

  /**
   * Makes no request yet.
   *
   * @throws InputException if the URL or the CA file is unusable
   */
  public InfluxClient(InfluxConfig config, Duration timeout) {
    this(config.server(), config.database(), "influxdb", timeout);
  }

  /** The key is the server's place in the config. */
  public InfluxClient(ServerAccess server, String database, String key, Duration timeout) {
    this(server, database, key, timeout, !isOnThisHost(server.url()));
  }

  InfluxClient(
      ServerAccess server, String database, String key, Duration timeout, boolean compresses) {
    this.database = database;
    this.compresses = compresses;
    this.timeout = timeout;
    authorized = open(new HttpAccess(server, key));
  }

  private AuthorizedApi open(HttpAccess access) {
    OkHttpClient.Builder http =
        access
            .client(timeout)
            .dispatcher(calls)
            .connectionPool(connections)
            .addInterceptor(chain -> exchange(chain, access));
    String url = access.server().url().toString().replaceFirst("/?$", "/");
    try {
      return new AuthorizedApi(access, InfluxDBFactory.connect(url, http));
    } catch (IllegalArgumentException e) {
      throw new InputException(access.key() + ".url: " + e.getMessage());
    }
  }

  /**
   * Reads the CA file of another config, with no request and no change yet. The result cannot fail,
   * and has later requests use that file and those credentials.
   *
   * @throws InputException if the URL or the CA file is unusable
   */
  public Runnable prepareAccess(InfluxConfig next) {
    AuthorizedApi prepared = open(new HttpAccess(next.server(), authorized.access().key()));
    return () -> authorized = prepared;
  }

  /** There, compression would cost both ends CPU and spare no network. */
  static boolean isOnThisHost(URI url) {
    String host = Objects.requireNonNullElse(url.getHost(), "");
    return new Address(host.replaceAll("[\\[\\]]", ""), 0).isLoopback();
  }

  /** Adds what the library lacks: tokens, quick compression, and errors that keep their status. */
  private Response exchange(Interceptor.Chain chain, HttpAccess access) throws IOException {
    if (isClosed) {
      throw new InfluxException("the daemon is stopping");
    }
    Request.Builder request = access.authorize(chain.request().newBuilder(), "Token");
    RequestBody body = chain.request().body();
    boolean isWrite = chain.request().url().encodedPath().endsWith("/write");
    if (isWrite && compresses && body != null) {
      request.header("Content-Encoding", "gzip").post(gzip(body));
    }
    Response response = chain.proceed(request.build());
    if (response.code() == (isWrite ? 204 : 200)) {
      return response;
    }
    try (response) {
      String text = response.peekBody(MAX_ERROR_BYTES).string();
      if (isWrite && response.isSuccessful() && text.isBlank()) {
        return response.newBuilder().code(204).build();
      }
      String wait = Objects.requireNonNullElse(response.header("Retry-After"), "");
      throw new InfluxException(
          response.code(),
          "status " + response.code() + ": " + access.brief(text),
          text,
          Duration.ofSeconds(wait.matches("\\d{1,9}") ? Long.parseLong(wait) : 0));
    }
  }

  private static RequestBody gzip(RequestBody body) throws IOException {
    Buffer packed = new Buffer();
    GzipSink gzip = new GzipSink(packed);
    gzip.deflater().setLevel(Deflater.BEST_SPEED);
    try (BufferedSink sink = Okio.buffer(gzip)) {
      body.writeTo(sink);
    }
    return RequestBody.create(packed.readByteArray(), body.contentType());
  }

  void write(String lines) throws InfluxException {
    AuthorizedApi used = authorized;
    try {
      used.api().write(database, null, InfluxDB.ConsistencyLevel.ONE, TimeUnit.MILLISECONDS, lines);
    } catch (InfluxDBException e) {
      throw used.unwrap(e);
    }
  }

  void createDatabase() throws InfluxException {
    ask(new Query("CREATE DATABASE " + identifier(database), null, true));
  }

  /** The series that answer one statement, with times in milliseconds. */
  public List<QueryResult.Series> query(String database, String statement) throws InfluxException {
    return ask(new Query(statement, database));
  }

  private List<QueryResult.Series> ask(Query query) throws InfluxException {
    AuthorizedApi used = authorized;
    InfluxDB api = used.api();
    QueryResult answer;
    try {
      answer = query.requiresPost() ? api.query(query) : api.query(query, TimeUnit.MILLISECONDS);
    } catch (InfluxDBException | JsonDataException e) {
      throw used.unwrap(e);
    }
    if (answer == null || answer.getResults() == null) {
      throw used.failure(
          answer != null && answer.hasError() ? answer.getError() : "the answer is not InfluxDB's");
    }
    List<QueryResult.Series> series = new ArrayList<>();
    for (QueryResult.Result result : answer.getResults()) {
      if (result.hasError()) {
        throw used.failure(result.getError());
      }
      series.addAll(Objects.requireNonNullElse(result.getSeries(), List.of()));
    }
    series.removeIf(each -> each.getValues() == null);
    return series;
  }

  /**
   * The condition for times later than {@code after} and no later than {@code until}, in seconds.
   */
  public static String between(long after, long until) {
    return "time > "
        + literal(Instant.ofEpochSecond(after).toString())
        + " AND time <= "
        + literal(Instant.ofEpochSecond(until).toString());
  }

  /** A name in InfluxQL. */
  public static String identifier(String name) {
    return '"' + name.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }

  /** A string in InfluxQL. */
  public static String literal(String text) {
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'").replace("\n", "\\n") + "'";
  }

  /** Also ends the requests that are under way. */
  @Override
  public void close() {
    isClosed = true;
    calls.cancelAll();
    authorized.api().close();
  }
}
