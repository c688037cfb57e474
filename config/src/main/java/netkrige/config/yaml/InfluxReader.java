package netkrige.config.yaml;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import netkrige.config.InfluxConfig;
import netkrige.config.Secret;
import org.jspecify.annotations.Nullable;

/** Reads {@code influxdb}. */
final class InfluxReader {
  private static final Duration DEFAULT_HISTORY = Duration.ofDays(2);

  /** Telegraf's default flush_interval, and some time for the write. */
  private static final Duration FLUSH_TIME = Duration.ofSeconds(15);

  private InfluxReader() {}

  static @Nullable InfluxConfig read(Section section, Duration interval) {
    Optional<URI> url = section.get("url").required().parse(InfluxReader::parseUrl);
    String database = name(section, "database", "netkrige");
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
    InfluxConfig.Reading reading = reading(section, interval);
    return url.map(
            at ->
                new InfluxConfig(at, database, tokenSecret, user, passwordSecret, caFile, reading))
        .orElse(null);
  }

  private static InfluxConfig.Reading reading(Section section, Duration interval) {
    Value source = section.get("telegraf");
    InfluxConfig.Telegraf telegraf = source.isPresent() ? telegraf(source.section()) : null;
    // A slot needs the counter reading that follows its end, and Telegraf has to flush that.
    Duration usualDelay = telegraf == null ? interval.multipliedBy(2) : interval.plus(FLUSH_TIME);
    return new InfluxConfig.Reading(
        section.get("read_delay").duration().orElse(usualDelay),
        section.get("read_history").duration().orElse(DEFAULT_HISTORY),
        telegraf);
  }

  private static InfluxConfig.Telegraf telegraf(Section section) {
    String inField = name(section, "in_field", "ifHCInOctets");
    return new InfluxConfig.Telegraf(
        name(section, "database", "telegraf"),
        name(section, "measurement", "interface"),
        name(section, "router_tag", "agent_host"),
        name(section, "interface_tag", "ifName"),
        inField,
        name(section, "out_field", "ifHCOutOctets"),
        name(section, "status_field", "ifOperStatus"),
        section
            .get("counter_bits")
            .reference(List.of("32", "64"), "width")
            .map(Integer::valueOf)
            .orElse(inField.equals("ifInOctets") ? 32 : 64));
  }

  private static String name(Section section, String key, String usual) {
    return section
        .get(key)
        .parse(
            text -> {
              if (text.chars().anyMatch(Character::isISOControl)) {
                throw new IllegalArgumentException("expected a name with no control characters");
              }
              return text;
            })
        .orElse(usual);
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
