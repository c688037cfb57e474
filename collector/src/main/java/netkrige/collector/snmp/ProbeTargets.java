package netkrige.collector.snmp;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.config.Address;
import netkrige.config.Cable;
import netkrige.config.Config;
import netkrige.config.Credentials;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import netkrige.config.text.Spelling;
import netkrige.config.yaml.AgentFlags;
import netkrige.network.NodeKind;
import org.jspecify.annotations.Nullable;

/** Whom a probe asks, and with which credentials: routers of the config, and bare addresses. */
public final class ProbeTargets {
  private final NetworkConfig configured;
  private final Map<String, Credentials> entries;
  private final AgentFlags flags;
  private final List<String> read;
  private final @Nullable Credentials chosen;
  private final Map<String, Router> routers = new LinkedHashMap<>();
  private final List<String> named = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /**
   * With no words, all routers of the config are asked.
   *
   * @param config null if there is none at {@code configPath}
   */
  public ProbeTargets(
      @Nullable Config config, Path configPath, List<String> words, AgentFlags flags) {
    configured = config == null ? NetworkConfig.EMPTY : config.network();
    entries = config == null ? Map.of() : config.credentials();
    this.flags = flags;
    read =
        Stream.concat(
                configured.routers().stream().filter(Router::isRead).map(Router::name),
                configured.rrdEnds().stream().map(Cable.End::router))
            .distinct()
            .toList();
    chosen =
        flags
            .entry()
            .map(this::entry)
            .or(() -> flags.hasCredentialFlags() ? flags.credentials() : Optional.empty())
            .orElse(null);
    if (words.isEmpty()) {
      if (chosen != null) {
        throw new InputException("name the routers or addresses that these credentials are for");
      }
      if (read.isEmpty() && (config == null || config.outside().slowFile() == null)) {
        throw new InputException(configPath + ": no router has an address or a source");
      }
    }
    for (Router router : configured.routers()) {
      routers.put(router.name(), words.isEmpty() ? router : router.withAgent(null));
    }
    words.stream().distinct().forEach(word -> add(word, configPath));
    routers.replaceAll(
        (name, router) ->
            router.agent() == null ? router : router.withAgent(flags.tune(router.agent())));
  }

  /**
   * Whether a config that cannot be read may be passed over without mistaking a name for a host.
   */
  public static boolean needNoConfig(List<String> words, AgentFlags flags) {
    return flags.hasCredentialFlags()
        || (flags.hasVariables()
            && flags.entry().isEmpty()
            && words.stream().allMatch(ProbeTargets::isPlainlyAddress));
  }

  /** The config's network with an agent for only those that are asked, and the addresses added. */
  public NetworkConfig network() {
    return new NetworkConfig(
        List.copyOf(routers.values()),
        configured.cables(),
        configured.routes(),
        configured.routing(),
        configured.lsdb(),
        configured.areaExit());
  }

  /** The named routers that are read as the config says, which may be through a source. */
  public List<String> named() {
    return List.copyOf(named);
  }

  /** Which credentials were taken, where the user did not say. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  private void add(String word, Path configPath) {
    if (read.contains(word)) {
      addRouter(configured.router(word));
      return;
    }
    if (chosen == null && mayBeMistypedName(word)) {
      throw new InputException(
          "no router with an address or a source is called %s; %s"
                  .formatted(quoted(word), Spelling.advice(word, read))
              + (read.stream().anyMatch(name -> Spelling.isNear(word, name)) ? " To" : "; to")
              + " ask a host of that name, add its port, as in HOST:161");
    }
    Address address = address(word);
    List<Router> owners =
        (chosen == null ? configured.snmpRouters() : configured.polledRouters())
            .stream()
                .filter(
                    router -> address.toString().equalsIgnoreCase(String.valueOf(router.address())))
                .toList();
    owners.forEach(this::addRouter);
    if (owners.isEmpty()) {
      Credentials credentials = chosen != null ? chosen : unsaidCredentials(word, configPath);
      SnmpAgent agent =
          new SnmpAgent(
              address,
              "",
              credentials,
              null,
              null,
              SnmpAgent.DEFAULT_RETRIES,
              SnmpAgent.DEFAULT_MAX_OIDS,
              null,
              Set.of());
      Router.Addressing none = new Router.Addressing(null, null, null, List.of(), List.of());
      routers.put(
          word,
          new Router(word, agent, null, NodeKind.ROUTER, false, List.of(), List.of(), null, none));
    }
  }

  private void addRouter(Router router) {
    SnmpAgent agent = router.agent();
    if (chosen == null) {
      routers.put(router.name(), router);
      named.add(router.name());
    } else if (agent != null && router.isPolled()) {
      routers.put(router.name(), router.withAgent(agent.withCredentials(chosen)));
    } else {
      throw new InputException(
          router.name()
              + " is read through a source or a file, which takes no SNMP credentials; leave them out");
    }
  }

  /** A slip in a router's name must not send the credentials to whatever host has that name. */
  private boolean mayBeMistypedName(String word) {
    return !configured.routers().isEmpty()
        && !isPlainlyAddress(word)
        && configured.snmpRouters().stream()
            .noneMatch(
                router ->
                    (word + ":" + SnmpAgent.DEFAULT_PORT)
                        .equalsIgnoreCase(String.valueOf(router.address())))
        && (!word.contains(".")
            || routers.containsKey(word)
            || read.stream().anyMatch(name -> Spelling.isNear(word, name)));
  }

  private static boolean isPlainlyAddress(String word) {
    return word.matches("\\d+(\\.\\d+){3}|localhost|\\[.*|.*:\\d+|.*:.*:.*|(?i:udp6?):.*");
  }

  private static Address address(String word) {
    try {
      return AgentFlags.address(word);
    } catch (IllegalArgumentException e) {
      throw new InputException(quoted(word) + ": " + e.getMessage());
    }
  }

  /** Some pollers take community@host. */
  private static String quoted(String word) {
    return Spelling.quote(word.replaceFirst("(?s).*@", "...@"));
  }

  private Credentials entry(String name) {
    Credentials credentials = entries.get(name);
    if (credentials == null) {
      // It is not quoted, since it may be a community.
      throw new InputException(
          "--credentials: the config has no such entry; "
              + Spelling.advice(name, entries.keySet()));
    }
    return credentials;
  }

  /** Then the entry is the better choice, since it also says the version and the protocols. */
  private boolean isOnlyEntryInVariables() {
    return entries.size() == 1 && entries.values().stream().allMatch(flags::isInVariables);
  }

  private Credentials unsaidCredentials(String word, Path configPath) {
    if (entries.isEmpty() || (flags.hasVariables() && !isOnlyEntryInVariables())) {
      Credentials credentials =
          flags
              .credentials()
              .orElseThrow(
                  () ->
                      new InputException(
                          "no credentials to ask with: give --community or SNMP_COMMUNITY, for v3 -u with -a, -A, -x and -X, or a config with --config; there are none in "
                              + configPath));
      notes.add(word + ": asked with the credentials in the SNMP_ variables");
      return credentials;
    }
    if (entries.size() > 1) {
      throw new InputException(
          "%s has several credentials; choose with --credentials, from %s"
              .formatted(configPath, Spelling.list(List.copyOf(entries.keySet()))));
    }
    String name = entries.keySet().iterator().next();
    notes.add(word + ": asked with the config's credentials " + Spelling.quote(name));
    return entry(name);
  }
}
