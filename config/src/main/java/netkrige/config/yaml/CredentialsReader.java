package netkrige.config.yaml;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import netkrige.config.Credentials;
import netkrige.config.Credentials.Auth;
import netkrige.config.Credentials.Privacy;
import netkrige.config.Secret;
import netkrige.network.Labelled;
import org.jspecify.annotations.Nullable;

/** Reads one entry of {@code credentials}. */
final class CredentialsReader {
  static final List<String> VERSION_3_KEYS =
      List.of("user", "auth", "auth_password", "privacy", "privacy_password", "context");

  /** What router manuals and net-snmp call the same protocols. */
  private static final Map<String, String> SPELLINGS =
      Map.of("sha", "sha1", "aes", "aes128", "3des", "des3");

  private CredentialsReader() {}

  static Optional<Credentials> read(Section section) {
    Optional<String> version = section.get("version").required().parse(CredentialsReader::version);
    Value community = section.get("community");
    List<Value> forVersion3 = VERSION_3_KEYS.stream().map(section::get).toList();
    if (version.isEmpty()) {
      return Optional.empty();
    }
    if (version.get().equals("3")) {
      if (community.isPresent()) {
        community.problem("version 3 has a user, not a community");
      }
      return user(section);
    }
    forVersion3.stream().filter(Value::isPresent).forEach(key -> key.problem("needs version: 3"));
    return community
        .required()
        .secret()
        .map(secret -> new Credentials.Community(version.get().equals("1"), secret));
  }

  private static String version(String text) {
    if (!text.matches("(?i)v?(1|2c?|3)")) {
      throw new IllegalArgumentException("unknown SNMP version; expected 1, 2c or 3");
    }
    return text.replaceAll("\\D", "");
  }

  private static Optional<Credentials> user(Section section) {
    Credentials.Key<Auth> auth = key(section, "auth", Auth.class);
    Credentials.Key<Privacy> privacy = key(section, "privacy", Privacy.class);
    if (privacy != null && !section.get("auth").isPresent()) {
      section.get("privacy").problem("SNMP allows privacy only together with auth");
    }
    String context = section.get("context").text().orElse("");
    return section
        .get("user")
        .required()
        .text()
        .map(name -> new Credentials.User(name, auth, privacy, context));
  }

  private static <P extends Enum<P>> Credentials.@Nullable Key<P> key(
      Section section, String name, Class<P> protocols) {
    Value protocol = section.get(name);
    Value password = section.get(name + "_password");
    if (!protocol.isPresent() && !password.isPresent()) {
      return null;
    }
    Optional<Secret> secret = password.required().secret();
    if (secret.isPresent() && secret.get().reveal().length() < 8) {
      password.warning("shorter than 8 characters, which most agents refuse");
    }
    return protocol
        .required()
        .parse(text -> protocol(text, protocols))
        .flatMap(chosen -> secret.map(found -> new Credentials.Key<>(chosen, found)))
        .orElse(null);
  }

  private static <P extends Enum<P>> P protocol(String text, Class<P> protocols) {
    String word = text.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    List<String> words = Labelled.labels(protocols.getEnumConstants());
    int position = words.indexOf(SPELLINGS.getOrDefault(word, word));
    if (position < 0) {
      throw new IllegalArgumentException("expected one of " + String.join(", ", words));
    }
    return protocols.getEnumConstants()[position];
  }
}
