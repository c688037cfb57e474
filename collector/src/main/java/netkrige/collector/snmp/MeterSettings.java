package netkrige.collector.snmp;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import netkrige.config.SnmpAgent;

/** What all the ports of a router share. For the client's thread. */
final class MeterSettings {
  final Duration interval;
  final List<SnmpAgent.Extra> extras;
  final int extraColumns;

  /** Whether this cycle's rates will be given with their spans, and not as those of a slot. */
  boolean givesSpans;

  /** Whether this cycle reads the speeds. */
  boolean readsSpeeds;

  private PortSpeed lastSpeed = PortSpeed.UNKNOWN;

  MeterSettings(Duration interval, Set<SnmpAgent.Extra> extras) {
    this.interval = interval;
    this.extras = extras.stream().sorted().toList();
    extraColumns = extras.stream().mapToInt(PortCounters::columnsOf).sum();
  }

  /** Neighbouring ports mostly have one speed, and then keep one copy of it. */
  PortSpeed shared(PortSpeed speed) {
    lastSpeed = speed.equals(lastSpeed) ? lastSpeed : speed;
    return lastSpeed;
  }
}
