package netkrige.collector.following;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import netkrige.collector.discovery.PolledPorts;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.collector.linkstate.CircuitMatching;
import netkrige.collector.linkstate.CircuitMatching.CircuitMatch;
import netkrige.collector.linkstate.Clue;
import netkrige.collector.linkstate.Leftovers;
import netkrige.collector.linkstate.LinkStateDatabase;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.collector.linkstate.PlannedCircuit;
import netkrige.collector.linkstate.PlannedCircuit.PlannedEnd;
import netkrige.config.NetworkConfig;
import netkrige.config.text.Spelling;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * Applies one graph to what is known of the config's links. A link is up while both ends list it,
 * and down once either is known not to. What the graph cannot speak for stays as it was.
 */
final class LinkUpdate implements CircuitMatching.Witness {
  private final NetworkConfig network;
  private final LinkMemory memory;
  private final PolledPorts ports;
  private final DatabaseScope scope;
  private final CircuitMatching matching;
  private final Map<String, String> aliases;
  private final Set<Circuit> leftovers = new HashSet<>();
  private final Set<String> doubtfulRouters = new HashSet<>();
  private final Set<String> remarks = new LinkedHashSet<>();

  /** The names go by the graph's IDs. */
  LinkUpdate(
      NetworkConfig network,
      LinkStateGraph graph,
      Map<String, String> names,
      Set<String> borderRouters,
      PolledPorts ports,
      LinkMemory memory) {
    this.network = network;
    this.memory = memory;
    this.ports = ports;
    Leftovers lingering = new Leftovers(graph);
    List<Circuit> found = new ArrayList<>();
    for (Circuit circuit : graph.circuits()) {
      // No name in a config has this sign.
      Circuit named = circuit.named(id -> names.getOrDefault(id, "#" + id));
      found.add(named);
      if (lingering.has(circuit)) {
        leftovers.add(named);
      }
    }
    Set<String> strangers = new HashSet<>(graph.database().routers().keySet());
    strangers.removeAll(names.keySet());
    names.values().forEach(router -> memory.noteRouter(router, strangers));
    aliases = Aliases.of(network, graph, names, memory);
    aliases.forEach(
        (router, alias) ->
            remarks.add(
                "the database lacks %s, which may be %s there, so its links stay as they were"
                    .formatted(router, alias)));
    scope =
        new DatabaseScope(
            network, graph.database(), names, borderRouters, aliases.keySet(), memory);
    matching = new CircuitMatching(PlannedCircuit.of(network), found, this);
    if (graph.database().igp() == Igp.ISIS) {
      names.forEach((id, name) -> readOverloadBit(name, id, graph.database()));
    }
    // Which cables stand for a LAN is settled first, as applying one changes what is known.
    List<CircuitMatch> matches = matching.matches().stream().map(this::orOverLan).toList();
    matches.forEach(this::apply);
    matches.forEach(this::remarkOnSplit);
    memory.noteUnplanned(matching.unplanned());
  }

  /** The routers whose interfaces would tell which cable is which. */
  Set<String> doubtfulRouters() {
    return doubtfulRouters;
  }

  Set<String> remarks() {
    return remarks;
  }

  @Override
  public Clue compare(PlannedEnd planned, Circuit circuit, Attachment found) {
    return ports.compare(planned.end(), found).or(memory.compare(planned, circuit, found));
  }

  @Override
  public long expectedMetric(PlannedEnd planned) {
    return memory.expectedMetric(planned);
  }

  @Override
  public boolean isUnplanned(Circuit circuit) {
    return memory.isUnplannedLan(circuit);
  }

  @Override
  public boolean isLeftover(Circuit circuit) {
    return leftovers.contains(circuit);
  }

  /** A level that was not read keeps its bit. */
  private void readOverloadBit(String router, String id, LinkStateDatabase database) {
    Set<RoutingArea> read = new HashSet<>(database.areas());
    Set<RoutingArea> set = new HashSet<>();
    boolean isHeard = false;
    for (Announcement entry : database.of(id)) {
      isHeard |= entry.standing().isCurrent();
      if (entry.standing() == Standing.OVERLOADED) {
        set.add(entry.area());
      } else if (entry.standing() == Standing.UNREADABLE) {
        read.remove(entry.area());
      }
    }
    if (isHeard) {
      memory.setOverloaded(router, read, set);
    }
  }

  /** The model has one node for a segment, so only one part can be up. */
  private void remarkOnSplit(CircuitMatch match) {
    Circuit found = match.found();
    if (match.planned().segment() == null || found == null) {
      return;
    }
    Set<String> missing = new HashSet<>(match.planned().routers());
    missing.removeAll(found.routers());
    for (Circuit other : matching.unplanned()) {
      List<String> apart = other.routers().stream().filter(missing::contains).sorted().toList();
      if (other.lan() != null && apart.size() > 1 && !isLeftover(other)) {
        remarks.add(
            "the segment %s seems to have split; the ports of %s count as down, though they reach each other"
                .formatted(match.planned().segment(), Spelling.list(apart)));
      }
    }
  }

  /** A config may describe a LAN as cables between its routers. */
  private CircuitMatch orOverLan(CircuitMatch match) {
    PlannedCircuit planned = match.planned();
    if (match.found() != null || match.isGuess() || planned.segment() != null) {
      return match;
    }
    for (Circuit lan : matching.unplanned()) {
      if (lan.lan() != null && lan.routers().containsAll(planned.routers())) {
        int clues = matching.clues(planned, lan);
        List<@Nullable Attachment> ends = matching.endsOf(planned, lan);
        if (clues == 0) {
          doubtfulRouters.addAll(planned.routers());
        }
        if (clues > 0 || (clues == 0 && mayStandFor(planned, lan, ends))) {
          return new CircuitMatch(planned, lan, ends, false);
        }
      }
    }
    return match;
  }

  /** With nothing better to go by: it is measured, has the LAN's metrics, or is one of a mesh. */
  private boolean mayStandFor(
      PlannedCircuit planned, Circuit lan, List<@Nullable Attachment> ends) {
    Set<String> uncovered = new HashSet<>(lan.routers());
    uncovered.removeIf(router -> !scope.isMember(router));
    matching.matches().stream()
        .filter(each -> each.found() == null && lan.routers().containsAll(each.planned().routers()))
        .forEach(each -> uncovered.removeAll(each.planned().routers()));
    return isRead(planned)
        || uncovered.isEmpty()
        || IntStream.range(0, ends.size())
            .allMatch(
                i -> requireNonNull(ends.get(i)).metric() == expectedMetric(planned.ends().get(i)));
  }

  private boolean isRead(PlannedCircuit planned) {
    return planned.ends().stream().anyMatch(end -> !network.readEnds(end.outward()).isEmpty());
  }

  private void apply(CircuitMatch match) {
    if (!match.isGuess()) {
      take(match, true);
      return;
    }
    Set<String> routers = match.planned().routers();
    List<CircuitMatch> rivals =
        matching.matches().stream()
            .filter(each -> each.isGuess() && each.planned().routers().equals(routers))
            .toList();
    boolean isAnyRead = rivals.stream().anyMatch(each -> isRead(each.planned()));
    boolean isAnyLost = rivals.stream().anyMatch(each -> each.found() == null);
    doubtfulRouters.addAll(routers);
    if (isAnyLost || !isAnyRead) {
      remark(rivals, isAnyLost, isAnyRead);
    }
    // A guess could take down a cable that measures traffic. Its own port tells if it has failed.
    if (!isAnyRead || !isAnyLost) {
      take(match, !isAnyRead);
    }
  }

  private void remark(List<CircuitMatch> rivals, boolean isAnyLost, boolean isAnyRead) {
    String names =
        Spelling.list(
            rivals.stream()
                .map(each -> each.planned().ends().get(0).outward().forwardName())
                .toList());
    boolean hasAddresses =
        rivals.stream()
            .flatMap(each -> each.ends().stream())
            .anyMatch(end -> end != null && end.address() != null);
    if (isAnyLost || hasAddresses) {
      remarks.add(
          "cannot tell %s apart, so %s%s"
              .formatted(
                  names,
                  isAnyRead
                      ? "only their ports show which has failed"
                      : "which of them has failed is a guess",
                  hasAddresses ? "; give each its from_address" : ""));
    }
  }

  private void take(CircuitMatch match, boolean isRecognised) {
    List<PlannedEnd> planned = match.planned().ends();
    Circuit found = match.found();
    List<Liveness> states = new ArrayList<>();
    for (int i = 0; i < planned.size(); i++) {
      Attachment end = match.ends().get(i);
      states.add(end == null ? whenMissing(match, planned.get(i)) : whenListed(end));
      if (found != null && end != null && end.isConfirmed()) {
        memory.note(planned.get(i), end);
        if (isRecognised) {
          memory.recognise(planned.get(i), found, end);
        }
      }
    }
    for (int i = 0; i < planned.size(); i++) {
      Liveness state =
          match.planned().segment() != null ? states.get(i) : states.get(0).and(states.get(1));
      if (state != Liveness.UNKNOWN) {
        memory.setDown(planned.get(i), state == Liveness.DOWN);
      }
    }
  }

  /** What the graph says of one port, the worst first. */
  private enum Liveness {
    DOWN,
    UNKNOWN,
    UP;

    Liveness and(Liveness other) {
      return compareTo(other) < 0 ? this : other;
    }
  }

  /** A router that others list, but that has no announcement at all, has flushed it. */
  private Liveness whenListed(Attachment end) {
    if (end.isConfirmed()) {
      return Liveness.UP;
    }
    return scope.isUnreadable(end.router(), end.area()) ? Liveness.UNKNOWN : Liveness.DOWN;
  }

  private Liveness whenMissing(CircuitMatch match, PlannedEnd port) {
    PlannedCircuit planned = match.planned();
    boolean isDown;
    if (planned.segment() == null) {
      isDown = planned.routers().stream().allMatch(scope::isMember) && scope.wouldList(port);
    } else if (match.found() != null) {
      isDown = scope.isMember(port.router());
    } else {
      isDown =
          scope.wouldList(port)
              && planned.routers().stream().noneMatch(aliases::containsKey)
              && (memory.areaOf(port) != null || wouldBeLan(planned));
    }
    return isDown ? Liveness.DOWN : Liveness.UNKNOWN;
  }

  /** One router alone forms no adjacency, and several may run point-to-point links over a LAN. */
  private boolean wouldBeLan(PlannedCircuit segment) {
    Set<String> routers = segment.routers();
    return routers.stream().filter(scope::isMember).count() > 1
        && matching.unplanned().stream().noneMatch(each -> routers.containsAll(each.routers()));
  }
}
