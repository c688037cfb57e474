package netkrige.kriging.findings;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import netkrige.kriging.ModelState;
import netkrige.network.Disagreement;
import netkrige.network.Estimates;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/** Runs every check of the config against the readings, slot by slot. Not thread-safe. */
public final class Checks {
  private final int rowCount;
  private final LatestRates rates;
  private final RoutingCheck routing;
  private final BalanceCheck balance;
  private final CapacityCheck capacity;
  private final UnreadCheck unread;
  private Verdicts verdicts;

  public Checks(Topology topology, BitSet polledRows, long intervalSeconds) {
    rowCount = topology.rowCount();
    rates = new LatestRates(rowCount, intervalSeconds);
    routing = new RoutingCheck(topology, intervalSeconds);
    balance = new BalanceCheck(topology, intervalSeconds);
    capacity = new CapacityCheck(topology);
    unread = new UnreadCheck(topology, polledRows);
    verdicts = new Verdicts(rowCount);
  }

  /**
   * Checks a slot.
   *
   * @param predicted null if there is no fit for these routes
   * @return for each row that is no longer in doubt, since when it was
   */
  public Map<Integer, Long> observe(
      Readings readings, RoutingState routes, @Nullable Expectation predicted) {
    rates.take(readings, routes);
    balance.observe(rates, routes);
    capacity.observe(rates);
    unread.observe(readings, routes);
    if (predicted != null) {
      routing.observe(rates, predicted);
    }
    Verdicts before = verdicts;
    judge();
    Map<Integer, Long> cleared = new HashMap<>();
    for (int row = 0; row < rowCount; row++) {
      if (before.doubtedSecond[row] != 0 && verdicts.doubtedSecond[row] == 0) {
        cleared.put(row, before.doubtedSecond[row]);
      }
    }
    return cleared;
  }

  private void judge() {
    verdicts = new Verdicts(rowCount);
    balance.judge(verdicts);
    capacity.judge(verdicts);
    unread.judge(verdicts);
    routing.judge(verdicts);
  }

  public List<Disagreement> disagreements() {
    return List.copyOf(verdicts.disagreements);
  }

  public Suspects suspects() {
    return new Suspects(verdicts.suspectRows, verdicts.misfitBps);
  }

  /** A row's capacity, or more if it has shown that it carries more. */
  public double capacityBps(int row) {
    return capacity.capacityBps(row);
  }

  /** Call last in each slot, to correct what is said of the rows that disagree. */
  public void amend(Estimates estimates) {
    unread.amend(estimates);
    routing.amend(estimates);
  }

  public void save(ModelState state) {
    routing.save(state);
    balance.save(state);
  }

  public void restore(ModelState state, IntPredicate wasRead) {
    routing.restore(state);
    balance.restore(state);
    IntStream.range(0, rowCount).filter(wasRead).forEach(unread::markRead);
    judge();
  }
}
