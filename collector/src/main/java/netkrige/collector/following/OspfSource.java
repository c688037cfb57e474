package netkrige.collector.following;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.collector.linkstate.OspfDatabase;
import netkrige.collector.linkstate.OspfReader;
import netkrige.collector.linkstate.PlannedCircuit;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Session;
import netkrige.collector.snmp.protocol.SnmpException;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.text.Spelling;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * The OSPF database over SNMP, from as few routers as cover the areas. A further router is asked if
 * it lies in an area that those before it lack, or in which they are cut off from most of ours.
 */
final class OspfSource implements DatabaseSource {
  private static final Duration PERIOD = Duration.ofSeconds(10);

  /** How many routers are asked in vain in one period. */
  private static final int MAX_MISSES = 3;

  /** One that is asked in vain again and again is asked only in every so many periods. */
  private static final int REST_PERIODS = 6;

  /** A router that can be asked, and what it gave last. */
  private final class Vantage {
    final Router router;
    final String id;
    final Set<RoutingArea> plannedAreas = new HashSet<>();
    @Nullable OspfReader reader;
    OspfDatabase database = OspfDatabase.EMPTY;

    /** By area, the IDs that announce there; only for the areas where it is not cut off. */
    Map<RoutingArea, Set<String>> covered = Map.of();

    @Nullable String failure;
    int misses;

    Vantage(Router router) {
      this.router = router;
      id = requireNonNull(router.addressing().routerId());
    }

    /** For the client's thread. */
    CompletableFuture<OspfDatabase> fetch() {
      if (reader == null) {
        reader = new OspfReader(new Session(client, requireNonNull(router.agent()), PERIOD));
      }
      return reader.read();
    }

    void forget() {
      reader = null;
      database = OspfDatabase.EMPTY;
      covered = Map.of();
    }
  }

  private final Client client;
  private final Set<String> ids;
  private final List<Vantage> vantages = new ArrayList<>();
  private int round;

  OspfSource(NetworkConfig network, Client client) {
    this.client = client;
    ids =
        network.routers().stream()
            .flatMap(router -> Stream.ofNullable(router.addressing().routerId()))
            .collect(Collectors.toSet());
    Map<String, Vantage> byName = new HashMap<>();
    // A router with an interval of its own is to be spared, so it is asked last.
    network.snmpRouters().stream()
        .filter(router -> router.addressing().routerId() != null)
        .sorted(Comparator.comparing(router -> requireNonNull(router.agent()).interval() != null))
        .forEach(
            router ->
                vantages.add(byName.computeIfAbsent(router.name(), name -> new Vantage(router))));
    if (network.hasAreas()) {
      PlannedCircuit.of(network).stream()
          .flatMap(circuit -> circuit.ends().stream())
          .filter(end -> byName.containsKey(end.router()))
          .forEach(
              end ->
                  requireNonNull(byName.get(end.router())).plannedAreas.add(end.outward().area()));
    }
  }

  @Override
  public Duration period() {
    return PERIOD;
  }

  @Override
  public DatabaseView read() throws IOException, InterruptedException {
    if (vantages.isEmpty()) {
      throw new IOException("no router has both an address and a router_id");
    }
    round++;
    Map<RoutingArea, Set<String>> covered = new HashMap<>();
    List<Vantage> useful = new ArrayList<>();
    List<Vantage> missed = new ArrayList<>();
    for (Vantage each : vantages) {
      boolean isResting = each.misses >= MAX_MISSES && round % REST_PERIODS != 0;
      if (missed.size() == MAX_MISSES
          || (!covered.isEmpty() && (isResting || !mayAdd(each, covered)))) {
        each.forget();
        continue;
      }
      ask(each);
      boolean isUseful = !covered.keySet().containsAll(each.covered.keySet());
      each.covered.forEach(covered::putIfAbsent);
      each.misses = isUseful ? 0 : each.misses + 1;
      (isUseful ? useful : missed).add(each);
    }
    vantages.removeAll(missed);
    vantages.addAll(missed);
    // The view of a router that is cut off comes last, and so counts only where it is newer.
    List<Vantage> heard =
        Stream.concat(useful.stream(), missed.stream().filter(each -> each.failure == null))
            .toList();
    if (heard.isEmpty()) {
      throw new IOException(
          missed.stream().map(each -> each.failure).sorted().collect(Collectors.joining("; ")));
    }
    return view(heard, covered);
  }

  private static boolean mayAdd(Vantage vantage, Map<RoutingArea, Set<String>> covered) {
    return !covered.keySet().containsAll(vantage.plannedAreas)
        || covered.values().stream().noneMatch(routers -> routers.contains(vantage.id));
  }

  private void ask(Vantage vantage) throws InterruptedException {
    String cause = null;
    try {
      OspfDatabase database = client.call(vantage::fetch).get();
      if (!database.equals(vantage.database)) {
        vantage.database = database;
        vantage.covered = coveredAreas(vantage);
      }
      if (database.announcements().stream().noneMatch(each -> ids.contains(each.origin().id()))) {
        cause = "it shows no OSPF database with these routers";
      }
    } catch (ExecutionException e) {
      cause = SnmpException.of(requireNonNull(e.getCause())).getMessage();
    }
    vantage.failure = cause == null ? null : vantage.router.name() + ": " + cause;
    if (cause != null) {
      vantage.forget();
    }
  }

  private Map<RoutingArea, Set<String>> coveredAreas(Vantage vantage) {
    LinkStateGraph graph = new LinkStateGraph(Igp.OSPF, vantage.database.announcements());
    Map<RoutingArea, Set<String>> covered = new HashMap<>();
    for (RoutingArea area : graph.database().areas()) {
      Set<String> ours =
          graph.database().in(area).stream()
              .filter(each -> !each.origin().isSegment())
              .map(each -> each.origin().id())
              .filter(ids::contains)
              .collect(Collectors.toSet());
      long reachable = graph.reachableFrom(vantage.id, area).stream().filter(ids::contains).count();
      if (reachable > 0 && 2 * reachable >= ours.size()) {
        covered.put(area, ours);
      }
    }
    return covered;
  }

  private DatabaseView view(List<Vantage> heard, Map<RoutingArea, Set<String>> covered) {
    List<OspfDatabase> databases = heard.stream().map(each -> each.database).toList();
    return new DatabaseView(
        "at " + Spelling.list(heard.stream().map(each -> each.router.name()).sorted().toList()),
        databases.stream().flatMap(each -> each.announcements().stream()).toList(),
        databases.stream()
            .flatMap(each -> each.borderRouters().stream())
            .collect(Collectors.toSet()),
        vantages.stream()
            .filter(each -> !covered.keySet().containsAll(each.plannedAreas))
            .flatMap(each -> Stream.ofNullable(each.failure))
            .sorted()
            .toList(),
        databases.stream()
            .flatMap(each -> each.problems().stream())
            .map(problem -> "skipped " + problem)
            .toList());
  }
}
