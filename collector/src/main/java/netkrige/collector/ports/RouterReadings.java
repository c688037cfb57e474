package netkrige.collector.ports;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
 */
record RouterReadings(List<PortReading> newestFirst, int[] upMinutes) {
  private static final int MAX_READINGS = 4;
  private static final long REMEMBERED_MINUTES = Duration.ofDays(1).toMinutes();

  /** Allocates for each port only when the ports have changed. */
  static RouterReadings after(@Nullable RouterReadings before, PortReading reading) {
    List<Port> ports = reading.rates.ports();
    List<PortReading> kept = new ArrayList<>(List.of(reading));
    int[] upMinutes;
    if (before != null && before.ports().equals(ports)) {
      upMinutes = before.upMinutes;
      before.newestFirst.stream()
          .filter(older -> older.isSlow() && older.isCurrent(reading.end()))
          .limit(MAX_READINGS - 1)
          .forEach(kept::add);
    } else {
      upMinutes = before == null ? new int[ports.size()] : before.upMinutesOf(ports);
    }
    int minute = minute(reading.end());
    for (int port = 0; port < upMinutes.length; port++) {
      if (reading.get(port, RouterRates.UP) > 0) {
        upMinutes[port] = minute;
      }
    }
    return new RouterReadings(kept, upMinutes);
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
        minute(slotEnd) - upMinutes[port] <= REMEMBERED_MINUTES,
        time == null ? none : rated.get(port, RouterRates.IN_BPS),
        time == null ? none : rated.get(port, RouterRates.OUT_BPS),
        time == null ? none : rated.bothWays(port, Field.IN_ERRORS_PS),
        time == null ? none : rated.bothWays(port, Field.IN_DISCARDS_PS),
        time);
  }
}
