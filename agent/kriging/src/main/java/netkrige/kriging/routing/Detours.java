package netkrige.kriging.routing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Finds the flows whose paths differ between one state of the routes and others. It keeps all paths
 * of the first, so a failure costs about as much as the flows that it touches. Not thread-safe.
 */
public final class Detours {
  private static final double LEAST_SHARE = 1e-9;

  /**
   * How the links' shares of one flow change.
   *
   * @param strandedShare how much of the flow had a path and has none
   */
  public record Move(int flow, int[] links, double[] shareChanges, double strandedShare) {}

  private final Topology topology;
  private final FlowPaths paths;
  private final Takeover takeover;

  /** By destination and source. */
  private final List<@Nullable Spread[]> before = new ArrayList<>();

  public Detours(Topology topology, RoutingState routes) {
    this.topology = topology;
    paths = new FlowPaths(topology, routes, null);
    takeover = new Takeover(topology, routes, paths, -1);
    for (int node = 0; node < topology.nodes().size(); node++) {
      if (topology.kindOf(node).isOwnRouter()) {
        paths.keep(node);
      }
      before.add(topology.kindOf(node).hasTraffic() ? paths.towards(node) : new Spread[0]);
    }
  }

  /** The favourite is the upstream that takes over from those that have failed; -1 for all. */
  public Change to(RoutingState other, int favouriteUpstream) {
    return new Change(other, favouriteUpstream);
  }

  /** The paths under other routes, beside the first. */
  public final class Change {
    private final FlowPaths otherPaths;
    private final Takeover otherTakeover;
    private final List<Move> moves = new ArrayList<>();
    private boolean hasTakeover;

    @SuppressWarnings("ReferenceEquality")
    private Change(RoutingState other, int favouriteUpstream) {
      otherPaths = new FlowPaths(topology, other, paths);
      otherTakeover = new Takeover(topology, other, otherPaths, favouriteUpstream);
      for (int destination = 0; destination < before.size(); destination++) {
        @Nullable Spread[] was = before.get(destination);
        @Nullable Spread[] will = was.length == 0 ? was : otherPaths.towards(destination);
        for (int source = 0; source < was.length; source++) {
          if ((was[source] != will[source] || was[source] == null)
              && topology.exchangesTraffic(source, destination)) {
            compare(source, destination, will);
          }
        }
      }
    }

    private void compare(int source, int destination, @Nullable Spread[] will) {
      Spread from = path(source, destination, before.get(destination), takeover);
      Spread to = path(source, destination, will, otherTakeover);
      Move move = move(topology.flow(source, destination), from, to);
      if (move.links().length > 0) {
        moves.add(move);
        hasTakeover |= will[source] == null && to.rows().length > 0;
      }
    }

    public List<Move> moves() {
      return moves;
    }

    /** Whether some traffic moves to an upstream that stands in for another. */
    public boolean hasTakeover() {
      return hasTakeover;
    }

    /** Puts a flow on the path between a dead link's ends; empty if no traffic goes that way. */
    public Optional<Move> around(int link, int flow) {
      Topology.Link ends = topology.links().get(link);
      if (!topology.exchangesTraffic(ends.from(), ends.to())) {
        return Optional.empty();
      }
      Spread detour = path(ends.from(), ends.to(), otherPaths.towards(ends.to()), otherTakeover);
      return Optional.of(move(flow, Spread.NONE, detour)).filter(move -> move.links().length > 0);
    }
  }

  private static Spread path(
      int source, int destination, @Nullable Spread[] bySource, Takeover takeover) {
    Spread own = bySource[source];
    return own != null ? own : takeover.of(source, destination, bySource);
  }

  /** Both spreads ascend, with any edge totals last. */
  private Move move(int flow, Spread from, Spread to) {
    int end = topology.linkCount();
    int[] links = new int[from.rows().length + to.rows().length];
    double[] changes = new double[links.length];
    int count = 0;
    for (int i = 0, j = 0; ; ) {
      int left = i < from.rows().length ? from.rows()[i] : end;
      int joined = j < to.rows().length ? to.rows()[j] : end;
      int link = Math.min(left, joined);
      if (link >= end) {
        break;
      }
      double change =
          (joined == link ? to.shares()[j++] : 0) - (left == link ? from.shares()[i++] : 0);
      if (Math.abs(change) > LEAST_SHARE) {
        links[count] = link;
        changes[count++] = change;
      }
    }
    return new Move(
        flow,
        Arrays.copyOf(links, count),
        Arrays.copyOf(changes, count),
        to.rows().length == 0 ? 1 : 0);
  }
}
