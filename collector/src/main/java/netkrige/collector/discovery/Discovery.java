package netkrige.collector.discovery;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.RouterMatching;
import netkrige.collector.printout.Printout;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.config.Credentials;
import netkrige.config.NetworkConfig;
import netkrige.config.Prefix;
import netkrige.config.Router;
import netkrige.config.SnmpAgent;
import netkrige.network.time.Clock;

/**
 * Asks the routers about the network. No address is contacted unless the config or a range has it.
 */
public final class Discovery {
  private static final int MAX_ADDRESSES_PER_ROUTER = 3;
  private static final int MAX_ROUTERS = 5000;

  private final NetworkConfig network;
  private final Client client;
  private final Map<String, RouterReport> reports = new LinkedHashMap<>();
  private final Set<Prefix> tried = new HashSet<>();

  private final List<Announcement> printed = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private Discovery(NetworkConfig network, Client client) {
    this.network = network;
    this.client = client;
  }

  /**
   * Maps the network.
   *
   * @param printouts by the names of their files
   * @param allowed where routers that are found may be asked too, with the config's credentials
   * @throws IOException if there is no printout, and no router answers
   */
  public static NetworkMap map(
      NetworkConfig network, Map<String, Printout> printouts, List<Prefix> allowed, Clock clock)
      throws IOException {
    try (Client client = new Client(clock)) {
      Discovery discovery = new Discovery(network, client);
      Printout.together(printouts).forEach(discovery::take);
      Map<String, List<SnmpAgent>> configured = new LinkedHashMap<>();
      for (Router router : network.snmpRouters()) {
        configured.put(router.name(), List.of(Objects.requireNonNull(router.agent())));
      }
      List<String> failures = discovery.ask(configured);
      if (discovery.reports.isEmpty() && printouts.isEmpty()) {
        throw new IOException(String.join("\n", failures));
      }
      return discovery.spread(allowed, configured.keySet()).map(discovery.notes, failures);
    }
  }

  private void take(String file, Printout printout) {
    printed.addAll(printout.announcements());
    if (printout.cutShort() != null) {
      notes.add(file + " is cut short, so links may be missing: " + printout.cutShort() + ".");
    }
    printout.problems().forEach(problem -> notes.add(file + ": " + problem + "."));
  }

  private TopologyBuilder spread(List<Prefix> allowed, Set<String> configured) {
    Map<Credentials, SnmpAgent> templates = new LinkedHashMap<>();
    reports
        .values()
        .forEach(each -> templates.putIfAbsent(each.agent().credentials(), each.agent()));
    while (true) {
      TopologyBuilder builder = new TopologyBuilder(network, reports, printed);
      Map<String, List<SnmpAgent>> next = new LinkedHashMap<>();
      for (Map.Entry<String, List<Prefix>> router : builder.unreported().entrySet()) {
        List<SnmpAgent> ways =
            router.getValue().stream()
                .filter(address -> allowed.stream().anyMatch(range -> range.contains(address)))
                .limit(MAX_ADDRESSES_PER_ROUTER)
                .filter(tried::add)
                .map(Prefix::toString)
                .flatMap(host -> templates.values().stream().map(agent -> agent.at(host)))
                .toList();
        if (!ways.isEmpty() && !configured.contains(router.getKey())) {
          next.put(router.getKey(), ways);
        }
      }
      if (next.isEmpty() || reports.size() > MAX_ROUTERS) {
        return builder;
      }
      // A found router that does not answer simply stays unpolled.
      var unused = ask(next);
      next.keySet().forEach(this::preferOwnName);
    }
  }

  /** A router that was known only by its ID can now say what it is called. */
  private void preferOwnName(String name) {
    RouterReport report = reports.get(name);
    if (report != null
        && (name.matches("[\\d.]+") || RouterMatching.isSystemId(name))
        && network.routers().stream().noneMatch(router -> router.name().equals(name))) {
      String own = new RouterNames(network).of(report.systemName());
      boolean isIdentified =
          network.routers().stream()
              .filter(router -> router.name().equals(own))
              .anyMatch(router -> router.agent() != null || router.addressing().routerId() != null);
      if (!report.systemName().isEmpty()
          && !isIdentified
          && reports.putIfAbsent(own, report) == null) {
        reports.remove(name);
      }
    }
  }

  /** Asks all routers at once, each in its ways one after another, and returns the failures. */
  private List<String> ask(Map<String, List<SnmpAgent>> ways) {
    Map<String, CompletableFuture<RouterReport>> answers = new LinkedHashMap<>();
    ways.forEach(
        (name, agents) -> {
          CompletableFuture<RouterReport> answer =
              client.call(() -> RouterReport.read(client, agents.get(0)));
          for (SnmpAgent agent : agents.subList(1, agents.size())) {
            answer =
                answer.exceptionallyCompose(
                    failure -> client.call(() -> RouterReport.read(client, agent)));
          }
          answers.put(name, answer);
        });
    List<String> failures = new ArrayList<>();
    answers.forEach(
        (name, answer) -> {
          try {
            reports.put(name, answer.join());
          } catch (CompletionException e) {
            failures.add(name + ": " + SnmpException.of(e).getMessage());
          }
        });
    return failures;
  }
}
