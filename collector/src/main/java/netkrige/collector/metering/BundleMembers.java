package netkrige.collector.metering;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How much of a bundle's capacity its members that are up still have. Not thread-safe. */
final class BundleMembers {
  /** Speeds and capacities differ this much by framing alone. */
  private static final double MAX_RATIO = 1.1;

  private static final double WHOLE_SHARE = 0.99;

  /** One member in one reading. Its speed is NaN or 0 if the router gives none. */
  record MemberState(String name, boolean isUp, double speedBps) {}

  /**
   * Every member seen so far, and its speed or 0. A port that is down often gives no speed, and
   * those of a line card that has failed may not be listed at all.
   */
  private final Map<String, Double> speedsBps = new HashMap<>();

  private int upCount;
  private double upBps;
  private double totalBps;

  void note(List<MemberState> members) {
    for (MemberState member : members) {
      if (member.speedBps() > 0 && (member.isUp() || speedBps(member.name()) == 0)) {
        speedsBps.put(member.name(), member.speedBps());
      }
      speedsBps.putIfAbsent(member.name(), 0.0);
    }
    List<String> up = members.stream().filter(MemberState::isUp).map(MemberState::name).toList();
    double usualBps =
        up.stream().mapToDouble(this::speedBps).filter(bps -> bps > 0).average().orElse(0);
    upCount = up.size();
    upBps = up.stream().mapToDouble(this::speedBps).map(bps -> bps > 0 ? bps : usualBps).sum();
    totalBps = speedsBps.values().stream().mapToDouble(bps -> bps > 0 ? bps : usualBps).sum();
  }

  private double speedBps(String name) {
    return speedsBps.getOrDefault(name, 0.0);
  }

  /** The speed of all members; 0 if unknown. */
  double totalBps() {
    return totalBps;
  }

  /** Whether a capacity lies between the speed of the members that are up and that of all. */
  boolean explains(double capacityBps) {
    return upBps <= MAX_RATIO * capacityBps && capacityBps <= MAX_RATIO * totalBps;
  }

  /**
   * From 0 to 1. Where the speeds can explain the capacity, they count as they are, so a spare port
   * that is down costs nothing. Elsewhere the capacity falls in proportion.
   */
  double share(double capacityBps) {
    if (upCount == speedsBps.size()) {
      return 1;
    }
    if (upBps == 0) {
      return (double) upCount / speedsBps.size();
    }
    double share = upBps / (explains(capacityBps) ? Math.min(capacityBps, totalBps) : totalBps);
    return share > WHOLE_SHARE ? 1 : share;
  }
}
