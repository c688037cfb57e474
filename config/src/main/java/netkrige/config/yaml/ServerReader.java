package netkrige.config.yaml;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import netkrige.config.Secret;
import netkrige.config.ServerAccess;

/** Reads the keys that say where an HTTP server is, and how to be let in. */
final class ServerReader {
  /** Java would take user:password for a host, and the HTTP client would print it. */
  private static final Pattern PLAIN_URL =
      Pattern.compile("https?://(\\[[^]]+]|[^/#:]+)(:\\d{0,5})?(/[^#]*)?");

  private ServerReader() {}

  /** Empty if there is no usable URL. The port is for the example in a message. */
  static Optional<ServerAccess> read(Section section, int usualPort) {
    Optional<URI> url = section.get("url").parse(text -> parseUrl(text, usualPort));
    Value token = section.get("token");
    Value username = section.get("username");
    Value password = section.get("password");
    if (token.isPresent() && (username.isPresent() || password.isPresent())) {
      token.problem("give a token, or a username and password, but not both");
    } else if (username.isPresent() || password.isPresent()) {
      username.required();
      password.required();
    }
    Secret tokenSecret = HttpReader.token(token);
    String user = username.text().orElse(null);
    Secret passwordSecret = password.secret().orElse(null);
    Path caFile = section.get("ca_file").path().orElse(null);
    if (caFile != null && url.isPresent() && !url.get().getScheme().equals("https")) {
      section.get("ca_file").problem("needs a url that starts with https://");
    }
    if (token.isPresent() || username.isPresent() || caFile != null) {
      section.get("url").required();
    }
    return url.map(at -> new ServerAccess(at, tokenSecret, user, passwordSecret, caFile));
  }

  private static URI parseUrl(String text, int usualPort) {
    if (text.contains("@") || text.contains("?")) {
      throw new IllegalArgumentException(
          "expected a URL with no user, password or query; give a username and password, or a token, as keys");
    }
    String advice = "expected a URL such as http://127.0.0.1:" + usualPort;
    URI url;
    try {
      url = new URI(text);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(advice, e);
    }
    if (!PLAIN_URL.matcher(text).matches() || url.getPort() > 65535) {
      throw new IllegalArgumentException(advice);
    }
    return url;
  }
}
