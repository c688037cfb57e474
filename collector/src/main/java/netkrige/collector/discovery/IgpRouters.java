package netkrige.collector.discovery;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.discovery.NetworkMap.IgpFacts;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Identity;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.collector.linkstate.LinkStateDatabase;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.config.Prefix;
import netkrige.config.text.Spelling;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/** What a graph says of its routers beyond their links, and what it leaves open. */
final class IgpRouters {
  /** A longer prefix is a link's or a loopback's, and no customer's. */
  private static final int MAX_CUSTOMER_LENGTH = 29;

  private final LinkStateGraph graph;
  private final LinkStateDatabase database;
  private final Map<String, Identity> identities;
  private final boolean hasDatabase;

  /** Without a database, the graph is made of neighbour tables. */
  IgpRouters(LinkStateGraph graph, boolean hasDatabase) {
    this.graph = graph;
    this.hasDatabase = hasDatabase;
    database = graph.database();
    identities = database.routers();
  }

  List<String> addresses(String id) {
    Stream<String> listed =
        graph.circuits().stream()
            .flatMap(circuit -> circuit.ends().stream())
            .filter(end -> !end.isConfirmed() && end.router().equals(id))
            .flatMap(end -> Stream.ofNullable(end.address()));
    return Stream.concat(Objects.requireNonNull(identities.get(id)).addresses().stream(), listed)
        .toList();
  }

  IgpFacts facts(String id) {
    List<Announcement> entries =
        database.of(id).stream().filter(each -> each.standing().isCurrent()).toList();
    List<Prefix> networks =
        entries.stream()
            .flatMap(each -> each.networks().stream())
            .filter(
                each -> each.length() <= MAX_CUSTOMER_LENGTH && database.ownersOf(each).size() == 1)
            .distinct()
            .toList();
    if (database.igp() == Igp.OSPF) {
      return new IgpFacts(id, null, null, homeArea(id, entries), networks);
    }
    Boolean isOverloaded =
        (entries.isEmpty() || !hasDatabase)
            ? null
            : entries.stream().anyMatch(each -> each.standing() == Standing.OVERLOADED);
    String systemId = Objects.requireNonNull(identities.get(id)).systemId();
    return new IgpFacts(null, systemId == null ? id : systemId, isOverloaded, null, networks);
  }

  /** That of the loopback with its ID, else that of all its loopbacks; only for a border router. */
  private static @Nullable RoutingArea homeArea(String id, List<Announcement> entries) {
    Set<RoutingArea> homes = areasWith(entries, network -> network.toString().equals(id));
    if (homes.isEmpty()) {
      homes = areasWith(entries, network -> network.length() == 32);
    }
    return entries.size() > 1 && homes.size() == 1 ? homes.iterator().next() : null;
  }

  private static Set<RoutingArea> areasWith(List<Announcement> entries, Predicate<Prefix> applies) {
    return entries.stream()
        .filter(each -> each.networks().stream().anyMatch(applies))
        .map(Announcement::area)
        .collect(Collectors.toSet());
  }

  /**
   * A sentence for each kind of gap.
   *
   * @param drawn the IDs of the routers on the map
   */
  List<String> notes(Set<String> drawn, Set<String> borderRouters, UnaryOperator<String> names) {
    Predicate<String> isUnheard =
        id -> database.of(id).stream().allMatch(each -> each.standing() == Standing.UNREADABLE);
    Stream<String> unlinked =
        identities.keySet().stream()
            .filter(id -> !drawn.contains(id) && !isUnheard.test(id))
            .map(id -> database.describe(new Origin(database.igp(), id, false)));
    return Stream.of(
            sentence(
                hasDatabase
                    ? "These routers have no readable entry of their own, so their links rest on their neighbours' word, and more may lie behind them: %s."
                    : "No database was read, so these routers are known only from their neighbours' tables, and more may lie behind them: %s.",
                drawn.stream().filter(isUnheard).map(names)),
            sentence(
                "These LANs have no entry of their own, so each joins the routers that list it: %s.",
                lansWithoutEntry()),
            sentence(
                "Left out, since only one end lists them: the links from %s.",
                drawn.stream()
                    .flatMap(id -> oneWay(id).map(far -> names.apply(id) + " to " + far))),
            sentence("Left out, since no neighbour that is up lists them: %s.", unlinked),
            sentence(
                "Left out: the other OSPF areas behind %s; their traffic counts as those routers' own.",
                drawn.stream()
                    .filter(id -> borderRouters.contains(id) && database.of(id).size() == 1)
                    .map(names)),
            sentence(
                "Left out: the virtual links of %s. Traffic that depends on them needs pinned routes.",
                drawn.stream().filter(this::hasVirtualLink).map(names)),
            sentence(
                "The metrics of level 1 and level 2 differ at %s. A link has one metric, and level 1's was taken.",
                graph.unevenRouters().stream().filter(drawn::contains).map(names)))
        .flatMap(sentence -> sentence)
        .toList();
  }

  private Stream<String> oneWay(String id) {
    return database.of(id).stream()
        .flatMap(
            entry ->
                entry.reaches().stream()
                    .filter(reach -> !reach.isVirtual())
                    .map(Reach::neighbour)
                    .filter(far -> !graph.hasCircuit(id, far, entry.area())))
        .map(database::describe);
  }

  private boolean hasVirtualLink(String id) {
    return database.of(id).stream()
        .flatMap(each -> each.reaches().stream())
        .anyMatch(Reach::isVirtual);
  }

  private Stream<String> lansWithoutEntry() {
    Set<String> withEntry = new HashSet<>();
    database
        .all()
        .filter(each -> each.origin().isSegment())
        .forEach(each -> withEntry.add(each.origin().id()));
    return database
        .all()
        .flatMap(each -> each.reaches().stream())
        .map(Reach::neighbour)
        .filter(lan -> hasDatabase && lan.isSegment() && !withEntry.contains(lan.id()))
        .map(Origin::id);
  }

  private static Stream<String> sentence(String form, Stream<String> subjects) {
    List<String> all = subjects.distinct().toList();
    return all.isEmpty() ? Stream.empty() : Stream.of(form.formatted(Spelling.list(all)));
  }
}
