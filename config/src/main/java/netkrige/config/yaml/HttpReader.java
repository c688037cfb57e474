package netkrige.config.yaml;

import java.nio.file.Path;
import java.util.List;
import netkrige.config.Address;
import netkrige.config.HttpConfig;
import netkrige.config.Secret;
import org.jspecify.annotations.Nullable;

/** Reads {@code http}. */
final class HttpReader {
  private HttpReader() {}

  static HttpConfig read(Section section) {
    Address listen =
        section
            .get("listen")
            .parse(text -> Address.parse(text, HttpConfig.DEFAULT_PORT))
            .orElse(HttpConfig.DEFAULT_LISTEN);
    Value token = section.get("token");
    boolean anonymous = section.get("anonymous").flag();
    if (anonymous && token.isPresent()) {
      token.problem("give a token or anonymous: true, but not both");
    }
    if (!listen.isLoopback() && !anonymous && !token.isPresent()) {
      section
          .get("listen")
          .problem("other machines can reach this address; set http.token, or anonymous: true");
    }
    List<String> allowedHosts =
        section.get("allowed_hosts").items().stream()
            .flatMap(item -> item.parse(text -> Address.parse(text, 0).host()).stream())
            .toList();
    Value tls = section.get("tls");
    return new HttpConfig(
        listen, token(token), allowedHosts, tls.isPresent() ? tls(tls.section()) : null);
  }

  /** A secret that will travel in a header. */
  static @Nullable Secret token(Value value) {
    Secret token = value.secret().orElse(null);
    if (token != null && !token.reveal().matches("[!-~]([ -~]*[!-~])?")) {
      value.problem("expected printable ASCII with no space at either end");
    }
    return token;
  }

  private static HttpConfig.@Nullable Tls tls(Section section) {
    Path certificate = section.get("cert_file").required().path().orElse(null);
    Path key = section.get("key_file").required().path().orElse(null);
    return certificate == null || key == null ? null : new HttpConfig.Tls(certificate, key);
  }
}
