package netkrige.collector.snmp;

import java.util.List;

/**
 * Where a cycle starts among the ports that no link or edge needs, so that an agent too slow for
 * all of them gives each in turn. A rate takes two readings in a row, and more behind a cache, so
 * the turn moves past a port only once it has given one.
 */
final class Turns {
  private static final int LONGEST_TURN_CYCLES = 8;

  private int first;
  private int cycles;

  int first() {
    return first;
  }

  /** After the rates of a cycle that was cut short have been taken. */
  void advance(RecordedPorts ports) {
    List<PortMeter> meters = ports.meters();
    boolean isOverdue = ++cycles >= LONGEST_TURN_CYCLES;
    int start = first;
    for (int step = 0; step < meters.size(); step++) {
      int position = (start + step) % meters.size();
      PortMeter meter = meters.get(position);
      if (ports.metered().get(position)) {
        continue;
      }
      if (meter.pending != 0) {
        return;
      }
      // The last one that was served counts, so that an idle port cannot hold up the others.
      if (meter.gap() == null || isOverdue) {
        first = (position + 1) % meters.size();
        cycles = 0;
      }
    }
  }
}
