package netkrige.daemon.command;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import netkrige.config.yaml.AgentFlags;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to ask an agent. The short flags are those of net-snmp's tools, but for its -c. */
final class SnmpOptions {
  @Option(
      names = {"-v", "--snmp-version"},
      paramLabel = "1|2c|3",
      description = "The SNMP version (default: 3 with a user, else 2c).")
  private @Nullable String version;

  @Option(
      names = "--community",
      parameterConsumer = NameArgument.class,
      paramLabel = "TEXT",
      description = "The community. Other users can see flags, so prefer SNMP_COMMUNITY.")
  private @Nullable String community;

  @Option(
      names = {"-u", "--user"},
      paramLabel = "NAME",
      description = "The v3 user, or SNMP_USER.")
  private @Nullable String user;

  @Option(
      names = {"-l", "--level"},
      paramLabel = "noAuthNoPriv|authNoPriv|authPriv",
      description = "The v3 security level (default: as the passwords allow).")
  private @Nullable String level;

  @Option(
      names = {"-a", "--auth"},
      paramLabel = "HASH",
      description = "Such as SHA or SHA-256, or SNMP_AUTH.")
  private @Nullable String auth;

  @Option(
      names = {"-A", "--auth-password"},
      parameterConsumer = NameArgument.class,
      paramLabel = "TEXT",
      description = "Its password, or SNMP_AUTH_PASSWORD.")
  private @Nullable String authPassword;

  @Option(
      names = {"-x", "--privacy"},
      paramLabel = "CIPHER",
      description = "Such as AES or AES-256, or SNMP_PRIVACY.")
  private @Nullable String privacy;

  @Option(
      names = {"-X", "--privacy-password"},
      parameterConsumer = NameArgument.class,
      paramLabel = "TEXT",
      description = "Its password, or SNMP_PRIVACY_PASSWORD.")
  private @Nullable String privacyPassword;

  @Option(
      names = {"-n", "--context"},
      paramLabel = "NAME",
      description = "The v3 context, or SNMP_CONTEXT.")
  private @Nullable String context;

  @Option(
      names = "--credentials",
      paramLabel = "NAME",
      description = "Use this entry of the config's credentials instead.")
  private @Nullable String credentials;

  @Option(
      names = {"-t", "--timeout"},
      paramLabel = "TIME",
      description = "For one request; a plain number is seconds (default: 2s).")
  private @Nullable String timeout;

  @Option(
      names = {"-r", "--retries"},
      paramLabel = "N",
      description = "How often to ask again (default: 1).")
  private @Nullable String retries;

  AgentFlags flags(Path configPath) {
    Map<String, @Nullable String> given = new HashMap<>();
    given.put("version", version);
    given.put("community", community);
    given.put("user", user);
    given.put("level", level);
    given.put("auth", auth);
    given.put("auth_password", authPassword);
    given.put("privacy", privacy);
    given.put("privacy_password", privacyPassword);
    given.put("context", context);
    given.put("credentials", credentials);
    given.put("timeout", timeout);
    given.put("retries", retries);
    return new AgentFlags(given, System.getenv(), configPath);
  }
}
