package netkrige.collector.rates;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds how often a device refreshes its counters, from a few of them read in quick succession. A
 * counter that moves at every reading is fresh; one that moves in large, evenly spaced jumps is
 * cached. Small jumps prove nothing, since single packets such as hellos make those too.
 */
public final class RefreshPeriod {
  private static final int MOVES_IF_FRESH = 4;
  private static final long LARGE_JUMP_OCTETS = 3000;
  private static final double LONGEST_PERIOD_SECONDS = 70;

  /** The moves of one counter. */
  private static final class Moves {
    long value;
    int count;
    int inARow;
    double octets;
    double firstSeconds;
    double lastSeconds;
    double shortestGap = Double.POSITIVE_INFINITY;
    double longestGap;

    void add(double jump, double atSeconds) {
      if (count++ == 0) {
        firstSeconds = atSeconds;
      } else {
        shortestGap = Math.min(shortestGap, atSeconds - lastSeconds);
        longestGap = Math.max(longestGap, atSeconds - lastSeconds);
      }
      lastSeconds = atSeconds;
      octets += jump;
      inARow++;
    }

    boolean areLarge() {
      return count > 0 && octets / count >= LARGE_JUMP_OCTETS;
    }

    double meanGap() {
      return (lastSeconds - firstSeconds) / (count - 1);
    }
  }

  private final double intervalSeconds;
  private final double stepSeconds;
  private final List<Moves> counters = new ArrayList<>();
  private long startNanos;
  private double nowSeconds;
  private double widestStep;

  public RefreshPeriod(Duration interval) {
    intervalSeconds = (double) interval.toMillis() / 1000;
    stepSeconds = Math.max(0.1, intervalSeconds / 40);
  }

  /** Takes one reading of the same counters as before. */
  public void observe(long[] values, long atNanos) {
    if (counters.isEmpty()) {
      startNanos = atNanos;
      for (long value : values) {
        counters.add(new Moves());
        counters.get(counters.size() - 1).value = value;
      }
    }
    double before = nowSeconds;
    nowSeconds = (double) (atNanos - startNanos) / 1e9;
    widestStep = Math.max(widestStep, nowSeconds - before);
    for (int i = 0; i < values.length; i++) {
      Moves moves = counters.get(i);
      if (values[i] == moves.value) {
        moves.inARow = 0;
      } else {
        moves.add(Math.abs((double) (values[i] - moves.value)), (before + nowSeconds) / 2);
        moves.value = values[i];
      }
    }
  }

  /** The wait before the next reading. A long period needs no fine steps. */
  public Duration pause() {
    double lastMove = counters.stream().mapToDouble(each -> each.lastSeconds).max().orElse(0);
    return Duration.ofMillis(
        Math.round(1000 * Math.max(stepSeconds, (nowSeconds - lastMove) / 20)));
  }

  /** The period as far as it is known: 0 for fresh counters, NaN if too little has moved. */
  public double seconds() {
    if (isFresh()) {
      return 0;
    }
    Moves cached = mostOftenRefreshed();
    if (cached == null) {
      boolean isAwaitingJump =
          counters.stream().anyMatch(each -> each.areLarge() && each.count < 2);
      return !isAwaitingJump && counters.stream().anyMatch(each -> each.count >= 3)
          ? 0
          : Double.NaN;
    }
    // Real timers run in whole seconds, which is more exact than this measurement.
    double whole = Math.rint(cached.meanGap());
    boolean isWhole = Math.abs(whole - cached.meanGap()) * (cached.count - 1) <= widestStep;
    return isWhole && whole > 0 ? whole : cached.meanGap();
  }

  /** Whether more readings would add nothing. */
  public boolean isSettled() {
    Moves cached = mostOftenRefreshed();
    if (isFresh() || nowSeconds > 3 * LONGEST_PERIOD_SECONDS) {
      return true;
    }
    if (cached != null) {
      return cached.count >= 3 && cached.lastSeconds - cached.firstSeconds >= 40 * stepSeconds;
    }
    return counters.stream().noneMatch(each -> each.areLarge() && each.count < 3)
        && (nowSeconds > LONGEST_PERIOD_SECONDS || seconds() == 0);
  }

  /** Whether a still counter may merely be stale, and a jump may cover any length of time. */
  public boolean isInDoubt() {
    if (!Double.isNaN(seconds()) || isSettled()) {
      return false;
    }
    if (counters.stream().allMatch(each -> each.count == 0)) {
      return nowSeconds < Math.min(LONGEST_PERIOD_SECONDS, 7 * intervalSeconds);
    }
    return counters.stream()
        .anyMatch(
            each -> each.areLarge() && nowSeconds - each.lastSeconds < LONGEST_PERIOD_SECONDS);
  }

  private boolean isFresh() {
    return counters.stream().anyMatch(each -> each.inARow >= MOVES_IF_FRESH);
  }

  private @Nullable Moves mostOftenRefreshed() {
    return counters.stream()
        .filter(each -> each.count >= 2 && each.areLarge())
        .filter(each -> each.longestGap - each.shortestGap <= 2 * widestStep + each.meanGap() / 4)
        .min(Comparator.comparingDouble(Moves::meanGap))
        .orElse(null);
  }
}
