package netkrige.daemon.service;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import netkrige.config.HttpConfig;
import netkrige.config.InputException;
import netkrige.datasource.HttpEndpoint;
import netkrige.datasource.source.NetworkSource;

/** Sets up the endpoint from the config. Faults are {@link InputException}s that name the key. */
final class Endpoints {
  private Endpoints() {}

  static HttpEndpoint listen(
      HttpConfig http, Supplier<NetworkSource> source, PrometheusRegistry metrics) {
    try {
      return new HttpEndpoint(settings(http), source, metrics);
    } catch (SSLException e) {
      throw new InputException("http.tls: " + e.getMessage());
    } catch (IOException e) {
      throw new InputException(
          "http.listen: cannot listen on " + http.listen() + ": " + e.getMessage());
    }
  }

  static Runnable prepareAccess(HttpEndpoint endpoint, HttpConfig next) {
    try {
      return endpoint.prepareAccess(settings(next));
    } catch (SSLException e) {
      throw new InputException("http.tls: " + e.getMessage());
    }
  }

  private static HttpEndpoint.Settings settings(HttpConfig http) {
    HttpConfig.Tls tls = http.tls();
    return new HttpEndpoint.Settings(
        new InetSocketAddress(http.listen().host(), http.listen().port()),
        http.token() == null ? null : http.token().reveal(),
        Stream.concat(Stream.of(http.listen().host()), http.allowedHosts().stream()).toList(),
        tls == null ? null : tls.certificate(),
        tls == null ? null : tls.key());
  }
}
