package netkrige.storage.influx;

import com.squareup.moshi.JsonDataException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.zip.Deflater;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import netkrige.config.InfluxConfig;
import netkrige.config.InputException;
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
  private static final int MAX_ERROR_CHARS = 300;
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);

  private final InfluxConfig config;
  private final okhttp3.Dispatcher calls = new okhttp3.Dispatcher();
  private final InfluxDB client;
  private volatile boolean isClosed;

  /**
   * Makes no request yet.
   *
   * @throws InputException if the URL or the CA file is unusable
   */
  public InfluxClient(InfluxConfig config, Duration timeout) {
    this.config = config;
    // A redirect would turn a write into a GET, whose success says nothing about the points.
    OkHttpClient.Builder http =
        new OkHttpClient.Builder()
            .dispatcher(calls)
            .followRedirects(false)
            .connectTimeout(CONNECT_TIMEOUT)
            .readTimeout(timeout)
            .writeTimeout(timeout)
            .callTimeout(timeout)
            .addInterceptor(this::exchange);
    if (config.caFile() != null) {
      trust(http, config.caFile());
    } else if (config.url().getScheme().equals("http")) {
      // Spares a daemon the memory of the system's certificates.
      http.connectionSpecs(List.of(okhttp3.ConnectionSpec.CLEARTEXT));
    }
    try {
      client = InfluxDBFactory.connect(config.url().toString().replaceFirst("/?$", "/"), http);
    } catch (IllegalArgumentException e) {
      throw new InputException("influxdb.url: " + e.getMessage());
    }
  }

  private static void trust(OkHttpClient.Builder http, Path caFile) {
    try (InputStream in = Files.newInputStream(caFile)) {
      KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
      trusted.load(null, null);
      for (Certificate certificate :
          CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        trusted.setCertificateEntry("ca" + trusted.size(), certificate);
      }
      if (trusted.size() == 0) {
        throw new InputException(caFile + ": influxdb.ca_file holds no certificate");
      }
      TrustManagerFactory factory =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init(trusted);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, factory.getTrustManagers(), null);
      http.sslSocketFactory(
          context.getSocketFactory(), (X509TrustManager) factory.getTrustManagers()[0]);
    } catch (IOException e) {
      throw InputException.of(caFile, "cannot read influxdb.ca_file", e);
    } catch (GeneralSecurityException e) {
      throw new InputException(
          caFile + ": influxdb.ca_file is not a PEM certificate: " + e.getMessage());
    }
  }

  /** Adds what the library lacks: tokens, quick compression, and errors that keep their status. */
  private Response exchange(Interceptor.Chain chain) throws IOException {
    if (isClosed) {
      throw new InfluxException("the daemon is stopping");
    }
    Request.Builder request = chain.request().newBuilder();
    if (config.username() != null && config.password() != null) {
      request.header(
          "Authorization",
          okhttp3.Credentials.basic(
              config.username(), config.password().reveal(), StandardCharsets.UTF_8));
    } else if (config.token() != null) {
      request.header("Authorization", "Token " + config.token().reveal());
    }
    RequestBody body = chain.request().body();
    boolean isWrite = chain.request().url().encodedPath().endsWith("/write");
    if (isWrite && body != null) {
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
          "status " + response.code() + ": " + brief(text),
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

  /** One short line. Both ends are kept, since a count of dropped points comes last. */
  private static String brief(String text) {
    String line = text.replaceAll("[\\p{Cc}\\s]+", " ").strip();
    return line.length() <= MAX_ERROR_CHARS
        ? line
        : line.substring(0, MAX_ERROR_CHARS - 60) + " ... " + line.substring(line.length() - 55);
  }

  void write(String lines) throws InfluxException {
    try {
      client.write(
          config.database(), null, InfluxDB.ConsistencyLevel.ONE, TimeUnit.MILLISECONDS, lines);
    } catch (InfluxDBException e) {
      throw unwrap(e);
    }
  }

  void createDatabase() throws InfluxException {
    ask(new Query("CREATE DATABASE " + identifier(config.database()), null, true));
  }

  /** The series that answer one statement, with times in milliseconds. */
  public List<QueryResult.Series> query(String database, String statement) throws InfluxException {
    return ask(new Query(statement, database));
  }

  private List<QueryResult.Series> ask(Query query) throws InfluxException {
    QueryResult answer;
    try {
      answer =
          query.requiresPost() ? client.query(query) : client.query(query, TimeUnit.MILLISECONDS);
    } catch (InfluxDBException | JsonDataException e) {
      throw unwrap(e);
    }
    if (answer == null || answer.getResults() == null) {
      throw new InfluxException(
          200,
          answer != null && answer.hasError()
              ? brief(answer.getError())
              : "the answer is not InfluxDB's");
    }
    List<QueryResult.Series> series = new ArrayList<>();
    for (QueryResult.Result result : answer.getResults()) {
      if (result.hasError()) {
        throw new InfluxException(200, brief(result.getError()));
      }
      series.addAll(Objects.requireNonNullElse(result.getSeries(), List.of()));
    }
    series.removeIf(each -> each.getValues() == null);
    return series;
  }

  private static InfluxException unwrap(RuntimeException e) {
    Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
    return cause instanceof InfluxException refusal
        ? refusal
        : new InfluxException(
            brief(Objects.requireNonNullElse(cause.getMessage(), cause.toString())));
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
    client.close();
  }
}
