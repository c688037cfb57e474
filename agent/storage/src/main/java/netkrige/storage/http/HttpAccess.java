package netkrige.storage.http;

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
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import netkrige.config.InputException;
import netkrige.config.Secret;
import netkrige.config.ServerAccess;
import netkrige.config.text.Masking;
import okhttp3.ConnectionSpec;
import okhttp3.Credentials;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import org.jspecify.annotations.Nullable;

/**
 * The way to one HTTP server.
 *
 * @param key the server's place in the config, for messages
 */
public record HttpAccess(ServerAccess server, String key) {
  private static final int MAX_ERROR_CHARS = 300;
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);

  /**
   * It follows no redirect, which could take the credentials elsewhere, or turn a write into a GET
   * whose success says nothing about the points.
   *
   * @throws InputException if the CA file is unusable
   */
  public OkHttpClient.Builder client(Duration timeout) {
    OkHttpClient.Builder http =
        new OkHttpClient.Builder()
            .followRedirects(false)
            .connectTimeout(CONNECT_TIMEOUT)
            .readTimeout(timeout)
            .writeTimeout(timeout)
            .callTimeout(timeout);
    if (server.caFile() != null) {
      trust(http, server.caFile());
    } else if (server.url().getScheme().equals("http")) {
      // Spares a daemon the memory of the system's certificates.
      http.connectionSpecs(List.of(ConnectionSpec.CLEARTEXT));
    }
    return http;
  }

  private void trust(OkHttpClient.Builder http, Path caFile) {
    try (InputStream in = Files.newInputStream(caFile)) {
      KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
      trusted.load(null, null);
      for (Certificate certificate :
          CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        trusted.setCertificateEntry("ca" + trusted.size(), certificate);
      }
      if (trusted.size() == 0) {
        throw new InputException(caFile + ": " + key + ".ca_file holds no certificate");
      }
      TrustManagerFactory factory =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init(trusted);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, factory.getTrustManagers(), null);
      http.sslSocketFactory(
          context.getSocketFactory(), (X509TrustManager) factory.getTrustManagers()[0]);
    } catch (IOException e) {
      throw InputException.of(caFile, "cannot read " + key + ".ca_file", e);
    } catch (GeneralSecurityException e) {
      throw new InputException(
          caFile + ": " + key + ".ca_file is not a PEM certificate: " + e.getMessage());
    }
  }

  /** The scheme is the word that this kind of server wants before a token. */
  public Request.Builder authorize(Request.Builder request, String tokenScheme) {
    String basic = basic();
    if (basic != null) {
      return request.header("Authorization", "Basic " + basic);
    }
    Secret token = server.token();
    return token == null
        ? request
        : request.header("Authorization", tokenScheme + " " + token.reveal());
  }

  private @Nullable String basic() {
    return server.username() == null || server.password() == null
        ? null
        : Credentials.basic(server.username(), server.password().reveal(), StandardCharsets.UTF_8)
            .substring("Basic ".length());
  }

  /**
   * What a server said, as one short line without the secrets that it may have echoed. Both ends
   * are kept, since a count of dropped points comes last.
   */
  public String brief(String text) {
    Stream<String> secrets =
        Stream.concat(Stream.ofNullable(server.token()), Stream.ofNullable(server.password()))
            .map(Secret::reveal);
    String masked = text;
    for (String secret : Stream.concat(Stream.ofNullable(basic()), secrets).toList()) {
      masked = Masking.maskEcho(masked, secret);
    }
    String line = masked.replaceAll("[\\p{Cc}\\s]+", " ").strip();
    return line.length() <= MAX_ERROR_CHARS
        ? line
        : line.substring(0, MAX_ERROR_CHARS - 60) + " ... " + line.substring(line.length() - 55);
  }
}
