package netkrige.config.yaml;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;
import netkrige.config.InfluxConfig;
import netkrige.config.Secret;
import netkrige.config.StorageConfig;
import org.jspecify.annotations.Nullable;

/** Reads {@code state_dir} and {@code influxdb}. */
final class StorageReader {
  private StorageReader() {}

  static StorageConfig read(Section root, YamlFile file) {
    // systemd joins several state directories with colons.
    String fromSystemd =
        file.environment().getOrDefault("STATE_DIRECTORY", "").replaceFirst(":.*", "");
    Path stateDir =
        root.get("state_dir")
            .path()
            .orElse(fromSystemd.isEmpty() ? file.resolve("netkrige-state") : Path.of(fromSystemd));
    Value influxdb = root.get("influxdb");
    return new StorageConfig(stateDir, influxdb.isPresent() ? influxdb(influxdb.section()) : null);
  }

  private static @Nullable InfluxConfig influxdb(Section section) {
    Optional<URI> url = section.get("url").required().parse(StorageReader::parseUrl);
    String database = section.get("database").text().orElse("netkrige");
    Value token = section.get("token");
    Value username = section.get("username");
    Value password = section.get("password");
    if (token.isPresent() && (username.isPresent() || password.isPresent())) {
      token.problem("give a token, or a username and password, but not both");
    } else if (username.isPresent() || password.isPresent()) {
      username.required();
      password.required();
    }
    Secret tokenSecret = token.secret().orElse(null);
    String user = username.text().orElse(null);
    Secret passwordSecret = password.secret().orElse(null);
    return url.map(at -> new InfluxConfig(at, database, tokenSecret, user, passwordSecret))
        .orElse(null);
  }

  private static URI parseUrl(String text) {
    if (text.contains("@")) {
      throw new IllegalArgumentException(
          "give the user and password as username and password, not in the URL");
    }
    String advice = "expected a URL such as http://127.0.0.1:8086";
    URI url;
    try {
      url = new URI(text);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(advice, e);
    }
    if (!text.matches("https?://[^/?#][^?#]*") || url.getPort() > 65535) {
      throw new IllegalArgumentException(advice);
    }
    return url;
  }
}
