package netkrige.collector.discovery;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.collector.linkstate.Clue;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Session;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;

/**
 * Ties the config's interface names to the addresses that the IGP shows, by the tables of the
 * routers that can be asked. Not thread-safe.
 */
public final class PolledPorts {
  private static final Duration RETRY = Duration.ofMinutes(1);
  private static final Duration RENEWAL = Duration.ofHours(1);

  private final Map<String, Interfaces> tables = new HashMap<>();
  private final Map<String, Long> dueNanos = new HashMap<>();

  public PolledPorts() {}

  PolledPorts(Map<String, RouterReport> reports) {
    reports.forEach((name, report) -> tables.put(name, report.interfaces()));
  }

  /** Reads those of these routers that were not read lately, and tells whether any answered. */
  public boolean read(Client client, NetworkConfig network, Set<String> routers)
      throws InterruptedException {
    long nowNanos = client.nowNanos();
    Map<String, CompletableFuture<Interfaces>> answers = new HashMap<>();
    for (Router router : network.snmpRouters()) {
      if (routers.contains(router.name())
          && nowNanos - dueNanos.getOrDefault(router.name(), nowNanos) >= 0) {
        answers.put(router.name(), client.call(() -> read(client, router)));
      }
    }
    boolean hasRead = false;
    for (Map.Entry<String, CompletableFuture<Interfaces>> answer : answers.entrySet()) {
      try {
        tables.put(answer.getKey(), answer.getValue().get());
        dueNanos.put(answer.getKey(), nowNanos + RENEWAL.toNanos());
        hasRead = true;
      } catch (ExecutionException e) {
        dueNanos.put(answer.getKey(), nowNanos + RETRY.toNanos());
      }
    }
    return hasRead;
  }

  private static CompletableFuture<Interfaces> read(Client client, Router router) {
    return Interfaces.read(
        new Session(client, Objects.requireNonNull(router.agent()), Duration.ofSeconds(10)));
  }

  /** They are the same if the config names that interface, its parent, or members of it. */
  public Clue compare(Cable.End planned, Attachment found) {
    Interfaces table = tables.get(planned.router());
    long index = table == null ? 0 : table.at(found.address(), found.ifIndex());
    Set<Long> named = named(planned);
    if (table == null || index == 0 || named.isEmpty()) {
      return Clue.NONE;
    }
    long parent = table.find(String.valueOf(table.name(index)).replaceFirst("\\.\\d+$", ""));
    return Collections.disjoint(named, table.withLower(index))
            && Collections.disjoint(named, table.withLower(parent))
        ? Clue.OTHER
        : Clue.SAME;
  }

  /** The indexes of the interfaces that an end of the config names. */
  Set<Long> named(Cable.End planned) {
    Interfaces table = tables.get(planned.router());
    return table == null
        ? Set.of()
        : planned.ports().stream().flatMap(table::matching).collect(Collectors.toSet());
  }
}
