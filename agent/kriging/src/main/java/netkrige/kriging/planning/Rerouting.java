package netkrige.kriging.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import netkrige.kriging.flows.Flows;
import netkrige.kriging.routing.Detours;
import netkrige.kriging.routing.Detours.Move;
import netkrige.network.Topology;

/**
 * The flows that a change of routes moves. A dead link's local flow takes the detour between the
 * link's ends. Where they have none, as at a transit router or a segment, it fares as the other
 * traffic on that link does. Immutable.
 */
final class Rerouting {
  private final Flows flows;
  private final List<Move> pairMoves;
  private final List<Move> moves;
  private final List<Integer> bypassedLinks = new ArrayList<>();

  /** Of no change. */
  Rerouting(Flows flows) {
    this.flows = flows;
    pairMoves = List.of();
    moves = List.of();
  }

  Rerouting(TrafficColumns traffic, Detours.Change change, int[] deadLinks) {
    flows = traffic.flows;
    pairMoves = change.moves();
    moves = new ArrayList<>(pairMoves);
    for (int link : deadLinks) {
      Optional<Move> detour = change.around(link, flows.local(link));
      detour.ifPresent(unused -> bypassedLinks.add(link));
      detour.or(() -> likeOthers(link, traffic::usualBps)).ifPresent(moves::add);
    }
  }

  private Optional<Move> likeOthers(int deadLink, IntToDoubleFunction usualBps) {
    double[] changeBps = new double[flows.topology().linkCount()];
    double strandedBps = 0;
    for (Move move : pairMoves) {
      if (Arrays.binarySearch(move.links(), deadLink) >= 0) {
        double bps = usualBps.applyAsDouble(move.flow());
        for (int i = 0; i < move.links().length; i++) {
          changeBps[move.links()[i]] += bps * move.shareChanges()[i];
        }
        strandedBps += bps * move.strandedShare();
      }
    }
    double wasBps = -changeBps[deadLink];
    int[] links = IntStream.range(0, changeBps.length).filter(i -> changeBps[i] != 0).toArray();
    return wasBps > 0
        ? Optional.of(
            new Move(
                flows.local(deadLink),
                links,
                IntStream.of(links).mapToDouble(link -> changeBps[link] / wasBps).toArray(),
                strandedBps / wasBps))
        : Optional.empty();
  }

  List<Move> moves() {
    return moves;
  }

  /** The pairs of routers that lose their path, however little they send. */
  IntStream strandedPairs() {
    return pairMoves.stream().filter(move -> move.strandedShare() > 0).mapToInt(Move::flow);
  }

  /** The flows afterwards: a local flow on a detour has joined the pair at its link's ends. */
  float[][] applyTo(float[][] columnsByFlow) {
    Topology topology = flows.topology();
    float[][] after = columnsByFlow.clone();
    for (int link : bypassedLinks) {
      int pair = topology.flow(topology.links().get(link).from(), topology.links().get(link).to());
      after[pair] = after[pair].clone();
      Shift.add(after[pair], 1, after[flows.local(link)]);
      after[flows.local(link)] = new float[after[pair].length];
    }
    return after;
  }
}
