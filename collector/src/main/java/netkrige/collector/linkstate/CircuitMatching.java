package netkrige.collector.linkstate;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.collector.linkstate.PlannedCircuit.PlannedEnd;
import org.jspecify.annotations.Nullable;

/**
 * Pairs the config's cables and segments with the circuits that the network shows, whose routers go
 * by the config's names. Addresses and ports decide; then the routers on it, the kind of circuit,
 * the area and the metrics.
 */
public final class CircuitMatching {
  /** What is known beyond the config. */
  public interface Witness {
    /** By the interface's name, or by what it was seen to be before. */
    Clue compare(PlannedEnd planned, Circuit circuit, Attachment found);

    default long expectedMetric(PlannedEnd planned) {
      return planned.end().metric();
    }

    /** Whether it is known to be one that the config lacks, and so is none that was renumbered. */
    default boolean isUnplanned(Circuit circuit) {
      return false;
    }

    /** Whether only dead routers' entries show it, so that any other that fits comes first. */
    default boolean isLeftover(Circuit circuit) {
      return false;
    }
  }

  /**
   * What became of one of the config's circuits.
   *
   * @param found null if the network does not show it
   * @param ends for each planned end, the one that it is; null if there is none
   * @param isGuess whether a parallel one fits as well
   */
  public record CircuitMatch(
      PlannedCircuit planned,
      @Nullable Circuit found,
      List<@Nullable Attachment> ends,
      boolean isGuess) {}

  private final Witness witness;
  private final List<CircuitMatch> matches = new ArrayList<>();
  private final List<Circuit> unplanned = new ArrayList<>();

  public CircuitMatching(List<PlannedCircuit> planned, List<Circuit> found, Witness witness) {
    this.witness = witness;
    CircuitIndex index = new CircuitIndex(found);
    List<Pairing.Candidacy> candidates = new ArrayList<>();
    for (int i = 0; i < planned.size(); i++) {
      for (int j : index.joiningTwoOf(planned.get(i).routers())) {
        candidates.add(new Pairing.Candidacy(i, j, likeness(planned.get(i), found.get(j))));
      }
    }
    Pairing pairing = new Pairing(planned.size(), candidates);
    for (int i = 0; i < planned.size(); i++) {
      Circuit circuit = pairing.partnerOf(i) < 0 ? null : found.get(pairing.partnerOf(i));
      matches.add(
          new CircuitMatch(
              planned.get(i), circuit, endsOf(planned.get(i), circuit), pairing.isTied(i)));
    }
    for (int j = 0; j < found.size(); j++) {
      if (!pairing.isTaken(j)) {
        unplanned.add(found.get(j));
      }
    }
  }

  /** One for each planned circuit, in their order. */
  public List<CircuitMatch> matches() {
    return matches;
  }

  /** The circuits that the config lacks. */
  public List<Circuit> unplanned() {
    return unplanned;
  }

  private long likeness(PlannedCircuit planned, Circuit found) {
    boolean isSegment = planned.segment() != null;
    boolean hasSameRouters = planned.routers().equals(found.routers());
    if (!hasSameRouters && !(isSegment && found.lan() != null)) {
      return Pairing.NEVER;
    }
    List<@Nullable Attachment> ends = endsOf(planned, found);
    int clues = clues(planned, found);
    if (clues < 0 && (!hasSameRouters || witness.isUnplanned(found))) {
      return Pairing.NEVER;
    }
    long common = ends.stream().filter(Objects::nonNull).count();
    long strays = ends.size() + found.ends().size() - 2 * common;
    long likeness = Integer.signum(clues) * (1L << 50) - (strays << 30);
    likeness -= witness.isLeftover(found) ? 1L << 52 : 0;
    likeness += isSegment == (found.lan() != null) ? 1 << 29 : 0;
    for (int i = 0; i < ends.size(); i++) {
      Attachment end = ends.get(i);
      likeness += end == null ? 0 : resemblance(planned.ends().get(i), end);
    }
    return likeness;
  }

  /** How many more of the ports are known to be the same than to be others. */
  public int clues(PlannedCircuit planned, Circuit found) {
    List<@Nullable Attachment> ends = endsOf(planned, found);
    int sum = 0;
    for (int i = 0; i < ends.size(); i++) {
      Attachment end = ends.get(i);
      sum += end == null ? 0 : clue(planned.ends().get(i), found, end).sign;
    }
    return sum;
  }

  /** For each planned end, the one that it would be. A router may have two ports on one LAN. */
  public List<@Nullable Attachment> endsOf(PlannedCircuit planned, @Nullable Circuit found) {
    List<@Nullable Attachment> ends = new ArrayList<>();
    if (found == null) {
      planned.ends().forEach(unused -> ends.add(null));
      return ends;
    }
    Pairing pairing =
        Pairing.of(
            planned.ends(),
            found.ends(),
            (mine, other) ->
                mine.router().equals(other.router())
                    ? 8L * clue(mine, found, other).sign + resemblance(mine, other)
                    : Pairing.NEVER);
    for (int i = 0; i < planned.ends().size(); i++) {
      ends.add(pairing.partnerOf(i) < 0 ? null : found.ends().get(pairing.partnerOf(i)));
    }
    return ends;
  }

  private Clue clue(PlannedEnd planned, Circuit circuit, Attachment found) {
    return Clue.comparing(planned.end().address(), found.address())
        .or(witness.compare(planned, circuit, found));
  }

  private int resemblance(PlannedEnd planned, Attachment found) {
    return (planned.outward().area().equals(found.area()) ? 3 : 0)
        + (witness.expectedMetric(planned) == found.metric() ? 1 : 0);
  }
}
