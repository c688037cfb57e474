package netkrige.config.yaml;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import netkrige.config.Address;
import netkrige.config.Credentials;
import netkrige.config.InputException;
import netkrige.config.SnmpAgent;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * How to ask an SNMP agent, from flags and {@code SNMP_} variables. They go through the config's
 * own readers, so the same values are valid, and no message quotes one.
 */
public final class AgentFlags {
  private static final List<String> CREDENTIAL_KEYS =
      Stream.concat(
              Stream.of("version", "community", "level"), CredentialsReader.VERSION_3_KEYS.stream())
          .toList();

  private final Map<String, String> flags = new HashMap<>();
  private final Map<String, String> environment;
  private final Diagnostics diagnostics = new Diagnostics();
  private final YamlFile file;

  /**
   * Reads nothing yet.
   *
   * @param given by the config's keys, and {@code level}; null where the flag is not given
   * @param configPath beside which {@code netkrige.env} may be
   */
  public AgentFlags(
      Map<String, @Nullable String> given, Map<String, String> environment, Path configPath) {
    given.forEach(
        (key, text) -> {
          if (text != null) {
            flags.put(key, text);
          }
        });
    this.environment = environment;
    file = new YamlFile(configPath, Map.of(), diagnostics);
  }

  /** Reads a router's address, also with the transport that net-snmp's tools take before it. */
  public static Address address(String text) {
    return RouterReader.agentAddress(text.replaceFirst("(?i)^udp6?:(?!\\d+$)", ""));
  }

  /** The entry of the config's credentials that was chosen. */
  public Optional<String> entry() {
    if (flags.containsKey("credentials") && hasCredentialFlags()) {
      throw new InputException(
          "--credentials: names an entry of the config, so it goes with no other flag of SNMP credentials");
    }
    return Optional.ofNullable(flags.get("credentials"));
  }

  public boolean hasCredentialFlags() {
    return CREDENTIAL_KEYS.stream().anyMatch(flags::containsKey);
  }

  /** Whether the command's own environment has a community or a user. */
  public boolean hasVariables() {
    return hasIdentity(environment);
  }

  /** Whether that community or user is the one of these credentials. */
  public boolean isInVariables(Credentials credentials) {
    return credentials instanceof Credentials.User user
        ? user.name().equals(environment.get(variable("user")))
        : ((Credentials.Community) credentials)
            .community()
            .reveal()
            .equals(environment.get(variable("community")));
  }

  private static boolean hasIdentity(Map<String, String> variables) {
    return isSet("community", variables) || isSet("user", variables);
  }

  private static boolean isSet(String key, Map<String, String> variables) {
    return !variables.getOrDefault(variable(key), "").isEmpty();
  }

  /** From the flags, then the environment, then {@code netkrige.env}. Empty if none has any. */
  public Optional<Credentials> credentials() {
    Map<String, String> variables =
        new HashMap<>(EnvironmentFile.over(Map.of(), file.path(), diagnostics));
    variables.putAll(environment);
    variables.values().removeIf(String::isEmpty);
    if (!hasCredentialFlags() && !hasIdentity(variables)) {
      return Optional.empty();
    }
    Value version = value("version", variables);
    if (!version.isPresent()) {
      boolean hasUser = isSet("user", hasVariables() ? environment : variables);
      boolean impliesVersion3 =
          !flags.containsKey("community") && (hasCredentialFlags() || hasUser);
      version = value(flag("version"), impliesVersion3 ? "3" : "2c");
    }
    boolean isVersion3 = version.text().orElse("").endsWith("3");
    // The environment may hold the secrets of both kinds, but a flag that does not fit is a
    // mistake.
    Map<String, Value> entries = new LinkedHashMap<>(Map.of("version", version));
    entries.put("community", value("community", isVersion3 ? Map.of() : variables));
    for (String key : CredentialsReader.VERSION_3_KEYS) {
      entries.put(key, value(key, isVersion3 ? variables : Map.of()));
    }
    applyLevel(value("level", Map.of()), isVersion3, entries);
    Optional<Credentials> credentials =
        CredentialsReader.read(new Section(file, "", Diagnostics.Place.COMMAND_LINE, entries));
    diagnostics.conclude();
    return credentials;
  }

  /** As in net-snmp, a level needs its own passwords, and leaves those of higher ones unused. */
  private static void applyLevel(Value level, boolean isVersion3, Map<String, Value> entries) {
    if (level.isPresent() && !isVersion3) {
      level.problem("needs version: 3");
      return;
    }
    List<String> needed = level.parse(AgentFlags::keysOfLevel).orElse(null);
    if (needed == null) {
      return;
    }
    for (String key : List.of("auth", "privacy")) {
      for (String name : List.of(key, key + "_password")) {
        if (needed.contains(key)) {
          Objects.requireNonNull(entries.get(name)).required();
        } else {
          entries.remove(name);
        }
      }
    }
  }

  private static List<String> keysOfLevel(String level) {
    return switch (level.toLowerCase(Locale.ROOT)) {
      case "noauthnopriv", "noauth" -> List.of();
      case "authnopriv", "auth" -> List.of("auth");
      case "authpriv", "priv" -> List.of("auth", "privacy");
      default ->
          throw new IllegalArgumentException("expected noAuthNoPriv, authNoPriv or authPriv");
    };
  }

  /** The agent with the timeout and retries of the flags, where they are given. */
  public SnmpAgent tune(SnmpAgent agent) {
    Duration timeout =
        value("timeout", Map.of())
            .parse(text -> RouterReader.parseTimeout(text.matches("[\\d.]+") ? text + "s" : text))
            .orElse(agent.timeout());
    int retries = RouterReader.retries(value("retries", Map.of()), agent.retries());
    diagnostics.conclude();
    return new SnmpAgent(
        agent.address(),
        agent.credentialsName(),
        agent.credentials(),
        agent.interval(),
        timeout,
        retries,
        agent.maxOids(),
        agent.counterRefresh(),
        agent.counters());
  }

  /** Of what has been read so far. */
  public List<String> warnings() {
    return diagnostics.conclude();
  }

  private Value value(String key, Map<String, String> variables) {
    if (flags.containsKey(key)) {
      return value(flag(key), flags.get(key));
    }
    String text = variables.get(variable(key));
    return value(text == null ? flag(key) + " or " + variable(key) : variable(key), text);
  }

  private Value value(String label, @Nullable String text) {
    ScalarNode node =
        text == null
            ? null
            : new ScalarNode(
                Tag.STR, Variables.escape(text), null, null, DumperOptions.ScalarStyle.PLAIN);
    return new Value(file, label, node, Diagnostics.Place.COMMAND_LINE);
  }

  private static String flag(String key) {
    return key.equals("version") ? "--snmp-version" : "--" + key.replace('_', '-');
  }

  private static String variable(String key) {
    return "SNMP_" + key.toUpperCase(Locale.ROOT);
  }
}
