package netkrige.kriging.findings;

import java.util.BitSet;
import java.util.List;
import netkrige.network.Estimates;
import netkrige.network.FindingType;
import netkrige.network.Kind;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/** Notes the rows that the config measures, but that have never had a reading. Not thread-safe. */
final class UnreadCheck {
  /**
   * A first rate takes a walk of the router's ports and two polls, or more if it caches counters.
   */
  private static final int PATIENCE_SLOTS = 18;

  private final List<String> rowNames;
  private final BitSet unreadRows;
  private final long[] awaitedSlots;

  UnreadCheck(Topology topology, BitSet polledRows) {
    rowNames = topology.rowNames();
    unreadRows = (BitSet) polledRows.clone();
    awaitedSlots = new long[topology.rowCount()];
  }

  void observe(Readings readings, RoutingState routes) {
    readings.slow().forEach(reading -> unreadRows.clear(reading.row()));
    for (int row : unreadRows.stream().toArray()) {
      unreadRows.set(row, Double.isNaN(readings.bps()[row]));
      awaitedSlots[row] = routes.isDown(row) ? 0 : awaitedSlots[row] + 1;
    }
  }

  /** For a row that was read before a restart. */
  void markRead(int row) {
    unreadRows.clear(row);
  }

  void judge(Verdicts verdicts) {
    unreadRows.stream()
        .filter(row -> awaitedSlots[row] >= PATIENCE_SLOTS)
        .forEach(
            row ->
                verdicts.report(
                    FindingType.NEVER_READ,
                    rowNames.get(row),
                    "should be measured, but has had no reading in %d slots; check that its router answers and has that interface"
                        .formatted(awaitedSlots[row])));
  }

  /** Only a row that has had a reading has a gap to fill. */
  void amend(Estimates estimates) {
    unreadRows.stream().forEach(row -> estimates.kind()[row] = Kind.VIRTUAL);
  }
}
