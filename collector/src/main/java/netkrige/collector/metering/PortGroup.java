package netkrige.collector.metering;

import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.PortPattern;
import netkrige.network.SlowReading;
import org.jspecify.annotations.Nullable;

/** Some ports of one router, whose positions are looked up only when its ports change. */
final class PortGroup {
  private static final int[] NONE = {};
  private static final double MAX_SPAN_RATIO = 1.5;

  final String router;
  private final List<PortPattern> patterns;
  private final boolean isBundle;
  private List<Port> ports = List.of();
  private int[] members = NONE;

  /** Of a bundle, the patterns that have found a port, and may now find none. */
  private final Set<PortPattern> found = new HashSet<>();

  PortGroup(String router, List<PortPattern> patterns, boolean isBundle) {
    this.isBundle = isBundle;
    this.router = router;
    this.patterns = patterns;
  }

  /** The reading gets the mean of the members' spans. A member that missed a poll voids it. */
  Optional<SlowReading> slowReading(SlowRates slow, int field, int row) {
    double bps = sum(slow.rates(), field);
    return Double.isNaN(bps) || !haveLikeSpans(slow)
        ? Optional.empty()
        : Optional.of(new SlowReading(row, mean(slow.startMillis()), mean(slow.endMillis()), bps));
  }

  private boolean haveLikeSpans(SlowRates slow) {
    LongSummaryStatistics lengths =
        IntStream.of(members)
            .mapToLong(member -> slow.endMillis()[member] - slow.startMillis()[member])
            .summaryStatistics();
    return (double) lengths.getMax() <= MAX_SPAN_RATIO * (double) lengths.getMin();
  }

  /** Of one time for each port of the rates that were last summed, with a result. */
  long mean(long[] millis) {
    return IntStream.of(members).mapToLong(member -> millis[member]).sum() / members.length;
  }

  /** The ports of the rates that were last summed, with a result. */
  List<BundleMembers.MemberState> states(RouterRates rates) {
    return IntStream.of(members)
        .mapToObj(
            member ->
                new BundleMembers.MemberState(
                    ports.get(member).name(),
                    rates.block().get(member, RouterRates.UP) > 0,
                    rates.block().get(member, RouterRates.SPEED_BPS)))
        .toList();
  }

  /** A total with a member missing is missing, not smaller. */
  double sum(@Nullable RouterRates rates, int field) {
    if (rates == null
        || !(rates.hasAllPorts() || patterns.stream().allMatch(PortPattern::isLiteral))) {
      return Double.NaN;
    }
    if (!rates.ports().equals(ports)) {
      ports = rates.ports();
      members = members(ports, present(rates));
    }
    double sum = members.length == 0 ? Double.NaN : 0;
    for (int member : members) {
      sum += rates.block().get(member, field);
    }
    return sum;
  }

  /** The ports of a failed line card leave the router's list. A name never found is a mistake. */
  private List<PortPattern> present(RouterRates rates) {
    if (!isBundle || !rates.hasAllPorts()) {
      return patterns;
    }
    List<PortPattern> present =
        patterns.stream()
            .filter(pattern -> Port.matching(ports, pattern).findAny().isPresent())
            .toList();
    found.addAll(present);
    return found.containsAll(patterns) ? present : patterns;
  }

  /**
   * None if a pattern finds no port. A subinterface such as xe-0/1/0.100 is left out if its parent
   * is in, since the parent counts the same traffic. So is a port that the router says others
   * count.
   */
  private static int[] members(List<Port> ports, List<PortPattern> patterns) {
    if (patterns.stream().anyMatch(pattern -> Port.matching(ports, pattern).findAny().isEmpty())) {
      return NONE;
    }
    int[] matches =
        patterns.stream()
            .flatMapToInt(pattern -> Port.matching(ports, pattern))
            .distinct()
            .toArray();
    Set<String> names =
        IntStream.of(matches).mapToObj(i -> ports.get(i).name()).collect(Collectors.toSet());
    return IntStream.of(matches)
        .filter(
            i -> {
              Port port = ports.get(i);
              String parent = port.parentName();
              return (parent.equals(port.name()) || !names.contains(parent))
                  && !(port.isCountedByOthers() && matches.length > 1);
            })
        .toArray();
  }
}
