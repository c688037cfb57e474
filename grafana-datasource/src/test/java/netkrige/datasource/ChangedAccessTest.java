package netkrige.datasource;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLException;
import netkrige.testbed.SelfSigned;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A running server that gets another token or certificate. */
class ChangedAccessTest {
  private static final InetSocketAddress LISTEN =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  @TempDir Path folder;
  private HttpEndpoint endpoint;

  private void start(HttpEndpoint.Settings settings) throws IOException {
    endpoint = new HttpEndpoint(settings, SmallNetwork::new, new PrometheusRegistry());
  }

  @AfterEach
  void stop() {
    endpoint.close();
  }

  private static HttpEndpoint.Settings plain(InetSocketAddress listen, String token) {
    return new HttpEndpoint.Settings(listen, token, List.of(), null, null);
  }

  private static HttpEndpoint.Settings secure(String token, Path certificate, Path key) {
    return new HttpEndpoint.Settings(LISTEN, token, List.of(), certificate, key);
  }

  private int status(HttpClient client, String scheme, String token) throws Exception {
    URI url = URI.create(scheme + "://127.0.0.1:" + endpoint.port() + "/api/v1/links");
    HttpRequest request =
        HttpRequest.newBuilder(url).header("Authorization", "Bearer " + token).build();
    return client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
  }

  private static HttpClient trusting(SelfSigned tls) {
    return HttpClient.newBuilder().sslContext(tls.trustingContext()).build();
  }

  @Test
  void aNewTokenHoldsOnceAppliedEvenOnAnOpenConnection() throws Exception {
    start(plain(LISTEN, "old"));
    HttpClient client = HttpClient.newHttpClient();
    Runnable change = endpoint.prepareAccess(plain(LISTEN, "new"));
    assertThat(status(client, "http", "old")).isEqualTo(200);
    change.run();
    assertThat(status(client, "http", "old")).isEqualTo(401);
    assertThat(status(client, "http", "new")).isEqualTo(200);
  }

  @Test
  void aCertificateRenewedInPlaceIsServedOnlyWithItsKey() throws Exception {
    SelfSigned old = SelfSigned.create(folder);
    SelfSigned renewed = SelfSigned.create(folder);
    start(secure("old", old.certificate(), old.key()));
    HttpEndpoint.Settings next = secure("new", old.certificate(), old.key());

    Files.copy(renewed.certificate(), old.certificate(), REPLACE_EXISTING);
    assertThatThrownBy(() -> endpoint.prepareAccess(next)).isInstanceOf(SSLException.class);
    assertThat(status(trusting(old), "https", "old")).isEqualTo(200);

    Files.copy(renewed.key(), old.key(), REPLACE_EXISTING);
    endpoint.prepareAccess(next).run();
    assertThat(status(trusting(renewed), "https", "new")).isEqualTo(200);
  }
}
