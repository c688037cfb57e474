package netkrige.kriging.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import netkrige.kriging.ModelState;
import netkrige.kriging.Networks;
import netkrige.network.Estimates;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.junit.jupiter.api.Test;

class RouteEventsTest {
  private final Topology topology = Networks.of("a-b");
  private RouteEvents events = new RouteEvents(topology);
  private long second;

  private List<String> slot(Overrides overrides) {
    second += 10;
    Readings slot = Readings.blank(Instant.ofEpochSecond(second), topology.rowCount());
    RoutingState routes = overrides.applyTo(RoutingState.configured(topology));
    return events.changes(Estimates.of(slot, new BitSet()), routes, overrides).stream()
        .map(
            event ->
                "%s %d %s"
                    .formatted(
                        event.type().label(),
                        event.start().getEpochSecond(),
                        event.end() == null ? "begins" : "ends"))
        .toList();
  }

  private static Overrides left(double bps) {
    return new Overrides(Map.of(), Map.of(), Map.of(0, bps));
  }

  @Test
  void eachLevelOfCapacityIsOneEventAlsoAcrossARestart() {
    assertThat(slot(left(7.5e9))).containsExactly("capacity_drop 10 begins");
    assertThat(events.open().get(0).describeRates()).matches("7.5.* of 10.* is left");
    ModelState state = new ModelState(new HashMap<>(), topology);
    events.save(state);
    events = new RouteEvents(topology);
    events.restore(state);
    assertThat(slot(left(7.5e9))).isEmpty();
    assertThat(slot(left(5e9))).containsExactly("capacity_drop 10 ends", "capacity_drop 30 begins");
    assertThat(slot(Overrides.NONE)).containsExactly("capacity_drop 30 ends");
  }

  @Test
  void anOverloadBitIsAnEventWhileItIsSet() {
    Overrides set = new Overrides(Map.of(), Map.of(0, true), Map.of());
    assertThat(slot(set)).containsExactly("overload_bit 10 begins");
    assertThat(slot(set)).isEmpty();
    assertThat(slot(Overrides.NONE)).containsExactly("overload_bit 10 ends");
  }
}
