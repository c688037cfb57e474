package netkrige.collector.linkstate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongBiFunction;

/** Pairs the items of two lists by their positions, the most alike first. */
final class Pairing {
  /** The likeness of two that cannot be a pair. */
  static final long NEVER = Long.MIN_VALUE;

  /** A possible pair. */
  record Candidacy(int left, int right, long likeness) {}

  private final int[] partners;
  private final Map<Integer, Candidacy> byRight = new HashMap<>();
  private final BitSet tied = new BitSet();

  /** Of candidates that are as alike as each other, the earlier wins. */
  Pairing(int leftCount, List<Candidacy> candidates) {
    partners = new int[leftCount];
    Arrays.fill(partners, -1);
    List<Candidacy> ranked =
        candidates.stream()
            .filter(each -> each.likeness() != NEVER)
            .sorted(Comparator.comparingLong(Candidacy::likeness).reversed())
            .toList();
    for (Candidacy each : ranked) {
      if (partners[each.left()] < 0 && byRight.putIfAbsent(each.right(), each) == null) {
        partners[each.left()] = each.right();
      }
    }
    ranked.forEach(this::noteTie);
  }

  static <L, R> Pairing of(List<L> left, List<R> right, ToLongBiFunction<L, R> likeness) {
    List<Candidacy> candidates = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      for (int j = 0; j < right.size(); j++) {
        candidates.add(new Candidacy(i, j, likeness.applyAsLong(left.get(i), right.get(j))));
      }
    }
    return new Pairing(left.size(), candidates);
  }

  /** A rival is as like an item as the one that got it, and has got nothing better itself. */
  private void noteTie(Candidacy rival) {
    Candidacy winner = byRight.get(rival.right());
    Candidacy own = byRight.get(partners[rival.left()]);
    if (winner != null
        && winner.left() != rival.left()
        && rival.likeness() >= winner.likeness()
        && (own == null || own.likeness() <= rival.likeness())) {
      tied.set(rival.left());
      tied.set(winner.left());
    }
  }

  /** The position in the right list; -1 if it has no partner. */
  int partnerOf(int left) {
    return partners[left];
  }

  boolean isTaken(int right) {
    return byRight.containsKey(right);
  }

  /** Whether only the order decided between it and another. */
  boolean isTied(int left) {
    return tied.get(left);
  }
}
