package netkrige.collector.ports;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.NetworkConfig;
import netkrige.network.PortStatus;

/**
 * The recorded ports as of the last slot. The slot's thread only keeps the readings, and a port's
 * status is made when it is asked for. It outlives a reload. For the slot's thread, except where
 * noted.
 */
public final class LatestPorts {
  private record ShownSlot(Instant end, Map<String, RouterReadings> readings) {}

  private final Map<String, RouterReadings> readings = new HashMap<>();
  private volatile Map<String, PortOwner> owners;
  private volatile ShownSlot shown = new ShownSlot(Instant.EPOCH, Map.of());

  public LatestPorts(NetworkConfig network) {
    owners = PortOwner.allOf(network);
  }

  /** The ports that the new config does not record go at once, and the others stay. */
  public void reconfigure(NetworkConfig network) {
    owners = PortOwner.allOf(network);
  }

  /** Takes every slot, in order. */
  public void note(Instant slotEnd, List<RouterRates> rates, List<SlowRates> slowRates) {
    slowRates.forEach(slow -> note(new PortReading(slow, slotEnd)));
    rates.forEach(each -> note(new PortReading(each, slotEnd)));
    readings.keySet().retainAll(owners.keySet());
  }

  private void note(PortReading reading) {
    readings.compute(
        reading.rates.router(), (key, before) -> RouterReadings.after(before, reading));
  }

  /** Makes the slot that was noted last the present. */
  public void publish(Instant slotEnd) {
    shown = new ShownSlot(slotEnd, new HashMap<>(readings));
  }

  /** In the order of the config's routers, and then in each router's own. Thread-safe. */
  public Stream<PortStatus> statuses() {
    ShownSlot slot = shown;
    return owners.entrySet().stream()
        .flatMap(owner -> statuses(owner.getKey(), owner.getValue(), slot));
  }

  private static Stream<PortStatus> statuses(String key, PortOwner owner, ShownSlot slot) {
    RouterReadings own = slot.readings().get(key);
    if (own == null) {
      return Stream.empty();
    }
    // A port that is read from its router and from a file is listed once.
    RouterReadings direct = key.equals(owner.router) ? null : slot.readings().get(owner.router);
    PortOwner.Uses uses = owner.usesOf(own.ports());
    PortOwner.Uses lost = owner.lookUp(own.lostPorts(slot.end()));
    return Stream.concat(
            uses.recorded().stream()
                .mapToObj(
                    port -> own.status(owner.router, port, uses.links().get(port), slot.end())),
            lost.recorded().stream()
                .mapToObj(
                    port ->
                        own.lostStatus(
                            owner.router,
                            lost.ports().get(port),
                            lost.links().get(port),
                            slot.end())))
        .filter(
            status ->
                direct == null
                    || direct.ports().stream()
                        .noneMatch(port -> port.name().equals(status.name())));
  }
}
