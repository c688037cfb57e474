package netkrige.config.yaml;

import netkrige.config.Address;
import netkrige.config.HttpConfig;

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
    return new HttpConfig(listen, token.secret().orElse(null));
  }
}
