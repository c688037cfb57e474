package netkrige.daemon.study;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.collector.following.LiveRouting;
import netkrige.config.NetworkConfig;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import netkrige.network.time.Clock;

/** The IGP's state as it is now, for readings that do not say how they were routed. */
public final class PresentRouting {
  private final Topology topology;
  private final BitSet downLinks;
  private final Overrides overrides;
  private final List<String> notes;

  private PresentRouting(Topology topology, RoutingState routes, List<String> notes) {
    this.topology = topology;
    this.notes = notes;
    downLinks = routes.downLinks();
    overrides = Overrides.NONE.withRoutes(routes, RoutingState.configured(topology));
  }

  /** Changes nothing for readings from the store, which have the routes of their time. */
  public static PresentRouting read(NetworkConfig network, boolean isFromStore) {
    Topology topology = network.topology();
    RoutingState configured = RoutingState.configured(topology);
    if (isFromStore || network.routing() == NetworkConfig.Routing.STATIC) {
      return new PresentRouting(topology, configured, List.of());
    }
    try {
      return new PresentRouting(
          topology,
          LiveRouting.readOnce(network, Clock.SYSTEM),
          List.of("All slots are routed as the IGP routes now."));
    } catch (IOException e) {
      String note = "Warning: routed by the config, since the IGP's state cannot be read: %s.";
      return new PresentRouting(topology, configured, List.of(note.formatted(e.getMessage())));
    }
  }

  public Recording applyTo(Recording recording) {
    List<Readings> slots = recording.slots().stream().map(this::applyTo).toList();
    return new Recording(recording.source(), recording.measuredRows(), recording.step(), slots);
  }

  /** A cable that is down now was not so in a slot where it carried traffic. */
  Readings applyTo(Readings slot) {
    if (downLinks.isEmpty() && !overrides.changesRoutes()) {
      return slot;
    }
    BitSet down = (BitSet) slot.downLinks().clone();
    downLinks.stream()
        .filter(
            link ->
                IntStream.of(link, topology.reverseOf(link)).noneMatch(row -> slot.bps()[row] > 0))
        .forEach(down::set);
    return new Readings(slot.time(), slot.bps(), down, slot.slow(), overrides);
  }

  /** Sentences that say which routes were used, if that is not plain. */
  public List<String> notes() {
    return notes;
  }
}
