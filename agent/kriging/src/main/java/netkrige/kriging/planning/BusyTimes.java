package netkrige.kriging.planning;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import netkrige.network.Readings;
import netkrige.network.Topology;

/**
 * Finds the slots to plan on. Links peak at different times, so it notes each link's peak as the
 * slots go by, and then picks a few that bring every link as near to its own as they can. A slow
 * reading counts in the slot where it arrives. Not thread-safe.
 */
public final class BusyTimes {
  /** Each slot costs about as much as there are flows. */
  private static final int MAX_SLOTS_TIMES_FLOWS = 2_000_000;

  private static final int LEAST_SLOTS = 24;

  private record Candidate(Instant time, double[] bps, double totalBps, double gain) {}

  private final Topology topology;
  private final double[] peakBps;
  private final Instant[] peakTime;
  private double busiestBps = -1;
  private Instant busiestTime = Instant.MIN;

  public BusyTimes(Topology topology) {
    this.topology = topology;
    peakBps = new double[topology.linkCount()];
    peakTime = new Instant[peakBps.length];
    Arrays.fill(peakTime, Instant.MIN);
  }

  /** Slots come in order of time. */
  public void see(Readings slot) {
    double[] bps = linkBps(slot);
    for (int link = 0; link < bps.length; link++) {
      if (bps[link] > peakBps[link]) {
        peakBps[link] = bps[link];
        peakTime[link] = slot.time();
      }
    }
    double totalBps = Arrays.stream(bps).sum();
    if (totalBps > busiestBps) {
      busiestBps = totalBps;
      busiestTime = slot.time();
    }
  }

  /** Zero where there is no reading. */
  private double[] linkBps(Readings slot) {
    double[] bps = new double[peakBps.length];
    Arrays.setAll(bps, link -> slot.bps()[link] > 0 ? slot.bps()[link] : 0);
    slot.slow().stream()
        .filter(reading -> topology.isLink(reading.row()))
        .forEach(reading -> bps[reading.row()] = Math.max(bps[reading.row()], reading.bps()));
    return bps;
  }

  /** Those of each link, and that of their sum, in the slots so far. */
  public Set<Instant> peakTimes() {
    Set<Instant> times = new HashSet<>(Arrays.asList(peakTime));
    times.add(busiestTime);
    return times;
  }

  /** The highest reading of a link; zero if it has none. */
  public double peakBps(int link) {
    return peakBps[link];
  }

  /**
   * The busiest slot, and then one by one those that add most to the links' highest squared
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
      double[] bps = linkBps(slot);
      if (!slot.slow().isEmpty() || Arrays.stream(slot.bps()).anyMatch(each -> each >= 0)) {
        queue.add(new Candidate(slot.time(), bps, Arrays.stream(bps).sum(), Double.MAX_VALUE));
      }
    }
    List<Instant> chosen = new ArrayList<>();
    double[] reachedBps = new double[peakBps.length];
    while (chosen.size() < count && !queue.isEmpty()) {
      Candidate best = queue.remove();
      // Gains only fall, so one that still leads when worked out afresh is the best.
      double gain = gain(best.bps(), reachedBps);
      if (chosen.isEmpty() || gain >= best.gain()) {
        chosen.add(best.time());
        Arrays.setAll(reachedBps, link -> Math.max(reachedBps[link], best.bps()[link]));
      } else {
        queue.add(new Candidate(best.time(), best.bps(), best.totalBps(), gain));
      }
    }
    return Set.copyOf(chosen);
  }

  private double gain(double[] bps, double[] reachedBps) {
    double gain = 0;
    for (int link = 0; link < bps.length; link++) {
      if (bps[link] > reachedBps[link]) {
        double capacityBps = topology.capacityBps(link);
        gain +=
            (bps[link] * bps[link] - reachedBps[link] * reachedBps[link])
                / (capacityBps * capacityBps);
      }
    }
    return gain;
  }
}
