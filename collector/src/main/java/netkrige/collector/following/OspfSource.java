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
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Leftovers;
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
 * The OSPF database over SNMP, from as few routers as cover the areas. Each speaks only for the
 * routers that it reaches, and a further one is asked if it may reach others.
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

    /** The database, less what it holds of routers that it does not reach. */
    List<Announcement> current = List.of();

    /** By area, the IDs of the routers that it reaches. */
    Map<RoutingArea, Set<String>> islands = Map.of();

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
      current = List.of();
      islands = Map.of();
    }
  }

  private final Client client;
  private final Set<String> ids;
  private final List<Vantage> vantages = new ArrayList<>();
  private final AreaCoverage coverage;
  private final boolean hasPlannedAreas;
  private int round;

  OspfSource(NetworkConfig network, Client client) {
    this.client = client;
    Map<String, String> names = new HashMap<>();
    for (Router router : network.routers()) {
      Stream.ofNullable(router.addressing().routerId()).forEach(id -> names.put(id, router.name()));
    }
    ids = names.keySet();
    coverage = new AreaCoverage(names);
    hasPlannedAreas = network.hasAreas();
    Map<String, Vantage> byName = new HashMap<>();
    // A router with an interval of its own is to be spared, so it is asked last.
    network.snmpRouters().stream()
        .filter(router -> router.addressing().routerId() != null)
        .sorted(Comparator.comparing(router -> requireNonNull(router.agent()).interval() != null))
        .forEach(
            router ->
                vantages.add(byName.computeIfAbsent(router.name(), name -> new Vantage(router))));
    if (hasPlannedAreas) {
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
    coverage.startRead();
    List<Vantage> useful = new ArrayList<>();
    List<Vantage> missed = new ArrayList<>();
    for (Vantage each : vantages) {
      boolean isResting =
          each.misses >= MAX_MISSES && round % REST_PERIODS != 0 && coverage.share() >= 0.5;
      if (missed.size() == MAX_MISSES || isResting || !mayAdd(each, useful)) {
        each.forget();
        continue;
      }
      ask(each);
      boolean isUseful = coverage.reach(each.islands);
      each.misses = isUseful ? 0 : each.misses + 1;
      (isUseful ? useful : missed).add(each);
    }
    vantages.removeAll(missed);
    vantages.addAll(missed);
    List<Vantage> heard =
        Stream.concat(useful.stream(), missed.stream().filter(each -> each.failure == null))
            .toList();
    if (heard.isEmpty()) {
      throw new IOException(
          missed.stream().map(each -> each.failure).sorted().collect(Collectors.joining("; ")));
    }
    return view(heard);
  }

  /** Where the config names no areas, any border router may hold the routers that are missing. */
  private boolean mayAdd(Vantage vantage, List<Vantage> heard) {
    return !coverage.reaches(vantage.id, vantage.plannedAreas)
        || (!hasPlannedAreas
            && coverage.share() < 1
            && heard.stream().anyMatch(each -> each.database.borderRouters().contains(vantage.id)));
  }

  private void ask(Vantage vantage) throws InterruptedException {
    String cause = null;
    try {
      OspfDatabase database = client.call(vantage::fetch).get();
      if (!database.equals(vantage.database)) {
        take(vantage, database);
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

  private void take(Vantage vantage, OspfDatabase database) {
    LinkStateGraph graph = new LinkStateGraph(Igp.OSPF, database.announcements());
    vantage.database = database;
    vantage.current = Leftovers.maskedAt(vantage.id, graph);
    vantage.islands = new HashMap<>();
    for (RoutingArea area : graph.database().areas()) {
      vantage.islands.put(area, graph.reachableFrom(vantage.id, area));
      graph.database().in(area).stream()
          .filter(each -> !each.origin().isSegment())
          .forEach(each -> coverage.noteMember(area, each.origin().id()));
    }
  }

  private DatabaseView view(List<Vantage> heard) {
    List<OspfDatabase> databases = heard.stream().map(each -> each.database).toList();
    return new DatabaseView(
        "at " + Spelling.list(heard.stream().map(each -> each.router.name()).sorted().toList()),
        heard.stream().flatMap(each -> each.current.stream()).toList(),
        databases.stream()
            .flatMap(each -> each.borderRouters().stream())
            .collect(Collectors.toSet()),
        Stream.concat(
                coverage.gaps(true).stream(),
                vantages.stream()
                    .filter(each -> coverage.isInLostArea(each.id, each.plannedAreas))
                    .flatMap(each -> Stream.ofNullable(each.failure))
                    .sorted())
            .toList(),
        Stream.concat(
                coverage.gaps(false).stream(),
                databases.stream()
                    .flatMap(each -> each.problems().stream())
                    .map(problem -> "skipped " + problem))
            .toList());
  }
}
