package netkrige.collector.metering;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** How much of a bundle's capacity its members that are up still have. Not thread-safe. */
final class BundleMembers {
  private static final double WHOLE_SHARE = 0.99;

  /** One member in one reading. Its speed is NaN or 0 if the router gives none. */
  record MemberState(String name, boolean isUp, double speedBps) {}

  /**
   * Every member seen so far, and its speed or 0. A port that is down often gives no speed, and
   * those of a line card that has failed may not be listed at all.
   */
  private final Map<String, Double> speedsBps = new HashMap<>();

  /** Those that have been up. The others may be spare ports that a pattern happens to match. */
  private final Set<String> used = new HashSet<>();

  private List<String> up = List.of();

  /** For a member that gives no speed. */
  private double usualBps;

  void note(List<MemberState> members) {
    for (MemberState member : members) {
      if (member.speedBps() > 0 && (member.isUp() || speedBps(member.name()) == 0)) {
        speedsBps.put(member.name(), member.speedBps());
      }
      speedsBps.putIfAbsent(member.name(), 0.0);
    }
    up = members.stream().filter(MemberState::isUp).map(MemberState::name).toList();
    used.addAll(up);
    usualBps = up.stream().mapToDouble(this::speedBps).filter(bps -> bps > 0).average().orElse(0);
  }

  private double speedBps(String name) {
    return speedsBps.getOrDefault(name, 0.0);
  }

  private double sumBps(Collection<String> names) {
    return names.stream().mapToDouble(this::speedBps).map(bps -> bps > 0 ? bps : usualBps).sum();
  }

  boolean isAnyUp() {
    return !up.isEmpty();
  }

  /** The speed of the members that have been up; 0 if unknown. */
  double usedBps() {
    return sumBps(used);
  }

  boolean runsAt(double bps) {
    return Math.abs(sumBps(up) - bps) < (1 - WHOLE_SHARE) * bps;
  }

  /** Whether a capacity lies between the speed of the members that are up and that of all. */
  boolean explains(double capacityBps) {
    return sumBps(up) <= SteadySpeed.MAX_RATIO * capacityBps
        && capacityBps <= SteadySpeed.MAX_RATIO * sumBps(speedsBps.keySet());
  }

  /**
   * From 0 to 1. Where the speeds can explain the capacity, they count as they are. Elsewhere one
   * of the two is wrong, and the capacity falls in proportion.
   */
  double share(double capacityBps) {
    double upBps = sumBps(up);
    double allBps = sumBps(speedsBps.keySet());
    if (upBps == 0) {
      return (double) up.size() / speedsBps.size();
    }
    double wholeBps =
        explains(capacityBps)
            ? Math.min(capacityBps, allBps)
            : upBps > capacityBps ? usedBps() : allBps;
    return upBps > WHOLE_SHARE * wholeBps ? 1 : upBps / wholeBps;
  }
}
