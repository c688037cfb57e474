package netkrige.collector.ports;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.network.PortStatus;
import netkrige.network.series.Field;
import org.jspecify.annotations.Nullable;

/**
 * The last readings of one router or file, all with the same ports.
 *
 * @param newestFirst more than one, since a source may give a router's ports in several rounds
 * @param upMinutes by port, when it was last seen up, in Unix minutes; written by the slot's thread
 * @param lost the ports that were up and are no longer listed, with when they were last seen up
 */
record RouterReadings(List<PortReading> newestFirst, int[] upMinutes, Map<Port, Integer> lost) {
  /** Subscribers' ports come and go without end. */
  private static final int MAX_LOST = 200;

  private static final int MAX_READINGS = 4;
  private static final long REMEMBERED_MINUTES = Duration.ofDays(1).toMinutes();

  /** Allocates for each port only when the ports have changed. */
  static RouterReadings after(@Nullable RouterReadings before, PortReading reading) {
    List<Port> ports = reading.rates.ports();
    List<PortReading> kept = new ArrayList<>(List.of(reading));
    int[] upMinutes;
    Map<Port, Integer> lost = before == null ? Map.of() : before.lost;
    if (before != null && before.ports().equals(ports)) {
      upMinutes = before.upMinutes;
      before.newestFirst.stream()
          .filter(older -> older.isSlow() && older.isCurrent(reading.end()))
          .limit(MAX_READINGS - 1)
          .forEach(kept::add);
    } else {
      upMinutes = before == null ? new int[ports.size()] : before.upMinutesOf(ports);
      lost = before == null ? lost : before.lostBy(reading);
    }
    int minute = minute(reading.end());
    for (int port = 0; port < upMinutes.length; port++) {
      if (reading.get(port, RouterRates.UP) > 0) {
        upMinutes[port] = minute;
      }
    }
    return new RouterReadings(kept, upMinutes, lost);
  }

  private static int minute(Instant time) {
    return (int) (time.getEpochSecond() / 60);
  }

  private int[] upMinutesOf(List<Port> others) {
    Map<String, Integer> byName = new HashMap<>();
    for (int port = 0; port < upMinutes.length; port++) {
      byName.put(ports().get(port).name(), upMinutes[port]);
    }
    return others.stream().mapToInt(port -> byName.getOrDefault(port.name(), 0)).toArray();
  }

  /** The most recently up first. A list that broke off does not show that a port is gone. */
  private Map<Port, Integer> lostBy(PortReading reading) {
    Map<Port, Integer> candidates = new LinkedHashMap<>(lost);
    for (int port = 0; port < upMinutes.length && reading.rates.hasAllPorts(); port++) {
      candidates.put(ports().get(port), upMinutes[port]);
    }
    Set<String> listed = reading.rates.ports().stream().map(Port::name).collect(Collectors.toSet());
    Map<Port, Integer> kept = new LinkedHashMap<>();
    candidates.entrySet().stream()
        .filter(each -> !listed.contains(each.getKey().name()))
        .filter(each -> isRemembered(each.getValue(), reading.end()))
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(MAX_LOST)
        .forEach(each -> kept.put(each.getKey(), each.getValue()));
    return kept;
  }

  private static boolean isRemembered(int upMinute, Instant time) {
    return minute(time) - upMinute <= REMEMBERED_MINUTES;
  }

  List<Port> lostPorts(Instant slotEnd) {
    return lost.entrySet().stream()
        .filter(each -> isRemembered(each.getValue(), slotEnd))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** It counts as down, as a bundle's missing member does, for as long as its router answers. */
  PortStatus lostStatus(
      String router, Port port, PortOwner.@Nullable Links links, Instant slotEnd) {
    float none = Float.NaN;
    return new PortStatus(
        router,
        port.name(),
        port.label(),
        links == null ? null : links.leaving(),
        links == null ? null : links.arriving(),
        none,
        newestFirst.get(0).isCurrent(slotEnd) ? false : null,
        true,
        none,
        none,
        none,
        none,
        null);
  }

  List<Port> ports() {
    return newestFirst.get(0).rates.ports();
  }

  PortStatus status(String router, int port, PortOwner.@Nullable Links links, Instant slotEnd) {
    PortReading newest = newestFirst.get(0);
    PortReading rated = newest;
    for (int i = 1; i < newestFirst.size() && !rated.hasRate(port); i++) {
      rated = newestFirst.get(i);
    }
    Instant time = rated.hasRate(port) ? rated.timeOfRates(port, slotEnd) : null;
    float up = newest.isCurrent(slotEnd) ? newest.get(port, RouterRates.UP) : Float.NaN;
    float speedBps = newest.get(port, RouterRates.SPEED_BPS);
    float none = Float.NaN;
    return new PortStatus(
        router,
        ports().get(port).name(),
        ports().get(port).label(),
        links == null ? null : links.leaving(),
        links == null ? null : links.arriving(),
        speedBps > 0 ? RouterRates.wholeSpeedBps(speedBps) : none,
        Float.isNaN(up) ? null : up > 0,
        isRemembered(upMinutes[port], slotEnd),
        time == null ? none : rated.get(port, RouterRates.IN_BPS),
        time == null ? none : rated.get(port, RouterRates.OUT_BPS),
        time == null ? none : rated.bothWays(port, Field.IN_ERRORS_PS),
        time == null ? none : rated.bothWays(port, Field.IN_DISCARDS_PS),
        time);
  }
}
