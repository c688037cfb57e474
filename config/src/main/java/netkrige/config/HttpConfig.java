package netkrige.config;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The HTTP endpoint. With no token, anyone who can reach it may read. */
public record HttpConfig(
    Address listen, @Nullable Secret token, List<String> allowedHosts, @Nullable Tls tls) {
  public static final int DEFAULT_PORT = 9470;
  public static final Address DEFAULT_LISTEN = new Address("127.0.0.1", DEFAULT_PORT);

  /** PEM files: the certificate chain, and its unencrypted PKCS #8 key. */
  public record Tls(Path certificate, Path key) {}

  /** Settings that are safe on another address, or only with TLS, could lay this port open. */
  HttpConfig reloadedFrom(HttpConfig other) {
    return other.listen.equals(listen) && (other.tls == null) == (tls == null) ? other : this;
  }
}
