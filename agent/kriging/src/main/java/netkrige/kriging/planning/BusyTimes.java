package netkrige.kriging.planning;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.Readings;
import netkrige.network.Topology;

/**
 * Finds the slots to plan on. Links peak at different times, so it notes the peak of each link and
 * edge total as the slots go by, and then picks a few that bring every row as near to its own as
 * they can. A slow reading counts in the slot where it arrives. Not thread-safe.
 */
public final class BusyTimes {
  /** A reading above this many capacities cannot be true, unless the capacity is wrong. */
  public static final double IMPOSSIBLE_CAPACITIES = 2;

  /** Each slot costs about as much as there are flows. */
  private static final int MAX_SLOTS_TIMES_FLOWS = 2_000_000;

  private static final int LEAST_SLOTS = 24;

  private record Candidate(Instant time, double[] bps, double totalBps, double gain) {}

  private final Topology topology;
  private final double[] capacitiesBps;

  /**
   * By row, among its readings up to twice its capacity and among all, since those may be false.
   */
  private final Peaks credible;

  private final Peaks all;

  /** The last place holds the sum of the rows. */
  private record Peaks(double[] bps, Instant[] times) {
    Peaks(int rowCount) {
      this(new double[rowCount + 1], new Instant[rowCount + 1]);
      Arrays.fill(times, Instant.MIN);
    }

    void see(Instant time, double[] rowBps) {
      for (int i = 0; i < bps.length; i++) {
        double seenBps = i < rowBps.length ? rowBps[i] : Arrays.stream(rowBps).sum();
        if (seenBps > bps[i]) {
          bps[i] = seenBps;
          times[i] = time;
        }
      }
    }
  }

  public BusyTimes(Topology topology) {
    this.topology = topology;
    capacitiesBps = topology.rowCapacitiesBps();
    credible = new Peaks(capacitiesBps.length);
    all = new Peaks(capacitiesBps.length);
  }

  /** Slots come in order of time. */
  public void see(Readings slot) {
    double[] bps = rowBps(slot);
    all.see(slot.time(), bps);
    Arrays.setAll(bps, row -> bps[row] > IMPOSSIBLE_CAPACITIES * capacitiesBps[row] ? 0 : bps[row]);
    credible.see(slot.time(), bps);
  }

  /** Zero where there is no reading. */
  private static double[] rowBps(Readings slot) {
    double[] bps =
        Matrices.vector(slot.bps().length, row -> slot.bps()[row] > 0 ? slot.bps()[row] : 0);
    slot.slow().forEach(each -> bps[each.row()] = Math.max(bps[each.row()], each.bps()));
    return bps;
  }

  /** Those of each row, and that of their sum, in the slots so far. */
  public Set<Instant> peakTimes() {
    Set<Instant> times = new HashSet<>(Arrays.asList(all.times()));
    times.addAll(Arrays.asList(credible.times()));
    return times;
  }

  /** By link, its highest reading in some slots; zero if it has none. */
  public static double[] peaksBps(List<Readings> slots, Topology topology) {
    Peaks peaks = new Peaks(topology.rowCount());
    slots.forEach(slot -> peaks.see(slot.time(), rowBps(slot)));
    return Arrays.copyOf(peaks.bps(), topology.linkCount());
  }

  /**
   * The busiest slot, and then one by one those that add most to the rows' highest squared
   * utilisations, or else are busiest. On a small network that is all which have a reading.
   */
  public Set<Instant> choose(List<Readings> slots) {
    int count = Math.max(LEAST_SLOTS, MAX_SLOTS_TIMES_FLOWS / topology.flowCount());
    PriorityQueue<Candidate> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble(Candidate::gain)
                .thenComparingDouble(Candidate::totalBps)
                .thenComparing(Candidate::time)
                .reversed());
    for (Readings slot : slots) {
      double[] bps = rowBps(slot);
      if (!slot.slow().isEmpty() || Arrays.stream(slot.bps()).anyMatch(each -> each >= 0)) {
        queue.add(new Candidate(slot.time(), bps, Arrays.stream(bps).sum(), Double.MAX_VALUE));
      }
    }
    List<Instant> chosen = new ArrayList<>();
    double[] reachedBps = new double[capacitiesBps.length];
    while (chosen.size() < count && !queue.isEmpty()) {
      Candidate best = queue.remove();
      // Gains only fall, so one that still leads when worked out afresh is the best.
      double gain = gain(best.bps(), reachedBps);
      if (chosen.isEmpty() || gain >= best.gain()) {
        chosen.add(best.time());
        Arrays.setAll(reachedBps, row -> Math.max(reachedBps[row], best.bps()[row]));
      } else {
        queue.add(new Candidate(best.time(), best.bps(), best.totalBps(), gain));
      }
    }
    return Set.copyOf(chosen);
  }

  private double gain(double[] bps, double[] reachedBps) {
    double gain = 0;
    for (int row = 0; row < bps.length; row++) {
      if (bps[row] > reachedBps[row]) {
        double capacityBps = capacitiesBps[row];
        gain +=
            (bps[row] * bps[row] - reachedBps[row] * reachedBps[row]) / (capacityBps * capacityBps);
      }
    }
    return gain;
  }
}
