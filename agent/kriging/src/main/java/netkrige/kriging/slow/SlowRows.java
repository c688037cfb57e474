package netkrige.kriging.slow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.RoutingState;
import netkrige.network.SlowReading;

/**
 * The rows that are read less often than the slots. A row is slow from its first slow reading until
 * its next ordinary one. All that is learned of it leaves out the traffic that changes of the
 * routes have moved, as the flow model puts it, so it holds through a failure and after. Not
 * thread-safe.
 */
public final class SlowRows {
  /** A reading that is overdue by this much is no longer awaited. */
  private static final long ABANDON_SECONDS = 86_400;

  /** A reading may end this long after its slot, by another machine's clock. */
  private static final long CLOCK_SKEW_SECONDS = 60;

  /** A filter's step takes some 25 microseconds, and a backlog must not hold up its slot. */
  private static final int MAX_READINGS_A_SLOT = 20_000;

  /** One row's answer. */
  public record SlowEstimate(
      int row, double bps, double belowBps, double aboveBps, Kind kind, Evidence evidence) {}

  private final long intervalSeconds;
  private final BitSet polledRows;
  private final SortedMap<Integer, SlowRow> rows = new TreeMap<>();
  private final Map<Long, BandTest> bandTests = new HashMap<>();
  private final BitSet outdatedRows = new BitSet();
  private final PastRates past = new PastRates();
  private final double[] measuredSecond;
  private final double[] loadsBps;
  private float[] movedBps;

  public SlowRows(int rowCount, BitSet polledRows, long intervalSeconds) {
    this.intervalSeconds = intervalSeconds;
    this.polledRows = polledRows;
    measuredSecond = new double[rowCount];
    loadsBps = Matrices.vector(rowCount, row -> Double.NaN);
    movedBps = new float[rowCount];
  }

  /** Takes a slot's readings, of which {@code measuredBps} has the ordinary ones. */
  public void take(
      long second, double[] measuredBps, List<SlowReading> readings, RoutingState routes) {
    // Only a clock that was set back leaves readings in the future.
    rows.values().removeIf(row -> isAhead(row.newest(), second));
    for (int row = 0; row < measuredBps.length; row++) {
      measuredSecond[row] =
          Double.isNaN(measuredBps[row]) ? Math.min(measuredSecond[row], (double) second) : second;
    }
    rows.forEach((row, slow) -> slow.isSlow &= measuredSecond[row] < second);
    for (SlowReading reading :
        readings.stream().sorted(Comparator.comparingLong(SlowReading::endMillis)).toList()) {
      Span span = Span.of(reading);
      // Where ordinary readings cover most of the span, they say more.
      if (measuredSecond[reading.row()] >= (span.start() + span.end()) / 2
          || isAhead(span, second)) {
        continue;
      }
      if (!routes.isDown(reading.row())) {
        if (outdatedRows.get(reading.row())) {
          outdatedRows.clear(reading.row());
          rows.remove(reading.row());
        }
        SlowRow slow = rows.computeIfAbsent(reading.row(), row -> new SlowRow(span));
        slow.note(span, reading.bps() - movedBps(reading), (double) second);
        slow.pending.add(reading);
      } else if (rows.containsKey(reading.row())) {
        rows.get(reading.row()).noteArrival(span, (double) second);
      }
    }
  }

  private boolean isAhead(Span span, long second) {
    return span.end() > second + intervalSeconds + CLOCK_SKEW_SECONDS;
  }

  private double movedBps(SlowReading reading) {
    return past.meanMovedBps(reading.row(), Span.of(reading), movedBps[reading.row()]);
  }

  /** Drops all that a row's slow readings have taught, once the next one comes. */
  public void forget(int row) {
    outdatedRows.set(row);
  }

  public boolean isSlow(int row) {
    SlowRow slow = rows.get(row);
    return slow != null && slow.isSlow;
  }

  public SlowLevels levels() {
    return new SlowLevels(
        byRow((row, slow) -> Math.max(0, slow.levelBps() + movedBps[row])),
        byRow((row, slow) -> slow.waitSeconds()),
        byRow(
            (row, slow) ->
                Double.isNaN(slow.errorBps)
                    ? Tuning.UNSEEN_SWING * Math.abs(slow.levelBps())
                    : slow.errorBps));
  }

  private double[] byRow(ToDoubleBiFunction<Integer, SlowRow> figure) {
    return Matrices.vector(
        movedBps.length,
        row -> isSlow(row) ? figure.applyAsDouble(row, rows.get(row)) : Double.NaN);
  }

  /** Whether a fit lacks a slow row that is up. */
  public boolean hasRowBeyond(SlowFit fit, RoutingState routes) {
    return rows.keySet().stream()
        .anyMatch(row -> isSlow(row) && !routes.isDown(row) && !fit.rows().contains(row));
  }

  /** Follows a fit, under whose routes some rows may carry other flows than before. */
  public void follow(SlowFit fit, BitSet unchangedRows) {
    float[] moved = movedBps.clone();
    for (int row = 0; row < loadsBps.length; row++) {
      if (!unchangedRows.get(row) && !Double.isNaN(loadsBps[row])) {
        double changeBps = fit.loadBps(row) - loadsBps[row];
        moved[row] += (float) changeBps;
        SlowFilter filter = rows.containsKey(row) ? rows.get(row).filter : null;
        if (filter != null) {
          filter.doubt(
              Tuning.MOVED_DOUBT * Math.abs(changeBps) + Tuning.ROUTING_DOUBT * filter.sizeBps());
        }
      }
      loadsBps[row] = fit.loadBps(row);
    }
    movedBps = Arrays.equals(moved, movedBps) ? movedBps : moved;
  }

  /** Notes a slot's rates, by row, and returns them as noted. */
  public float[] remember(long second, double[] bps) {
    float[] unmoved = new float[bps.length];
    for (int row = 0; row < bps.length; row++) {
      unmoved[row] = (float) (bps[row] - movedBps[row]);
    }
    past.add(new Span(second - intervalSeconds, second), unmoved, movedBps, !rows.isEmpty());
    return unmoved;
  }

  /**
   * Estimates the slow rows of a slot, the most often read first, since the others may rest on
   * them.
   *
   * @param bps by row, the readings and the fills; gets the estimates as well
   * @param variance of the errors in those; gets the estimates' as well
   */
  public List<SlowEstimate> estimate(long second, SlowFit fit, double[] bps, double[] variance) {
    Span slot = new Span(second - intervalSeconds, second);
    float[] noted = remember(second, bps);
    List<Map.Entry<Integer, SlowRow>> wanted =
        rows.entrySet().stream()
            .filter(
                each ->
                    each.getValue().isSlow
                        || (fit.rows().contains(each.getKey()) && Double.isNaN(bps[each.getKey()])))
            .sorted(Comparator.comparingDouble(each -> each.getValue().waitSeconds()))
            .toList();
    testBands(
        slot,
        fit,
        wanted.stream().map(each -> periodSlots(each.getValue())).collect(Collectors.toSet()),
        Matrices.vector(
            bps.length, row -> measuredSecond[row] == second ? noted[row] : Double.NaN));
    shortenBacklogs();
    List<SlowEstimate> estimates = new ArrayList<>();
    for (Map.Entry<Integer, SlowRow> each : wanted) {
      int row = each.getKey();
      SlowRow slow = each.getValue();
      boolean hasReading = !slow.pending.isEmpty();
      SlowFilter filter = updated(row, slow, fit);
      int[] inputs = filter.inputs();
      PastRates.Means now = PastRates.Means.of(noted, inputs);
      filter.centre(now::bps);
      SlowFilter.Expected expected = filter.expect(slot, now);
      BandTest test = bandTest(periodSlots(slow));
      double otherVariance = (1 - test.trust()) * filter.hiddenVariance(slot, slow.newest());
      for (int j = 0; j < inputs.length; j++) {
        otherVariance += filter.weight(j) * filter.weight(j) * variance[inputs[j]];
      }
      bps[row] = Math.max(0, expected.bps() + movedBps[row]);
      noted[row] = (float) (bps[row] - movedBps[row]);
      double otherBps = Estimates.Z95 * Math.sqrt(otherVariance);
      double belowBps = Math.hypot(test.below() * Math.sqrt(expected.variance()), otherBps);
      double aboveBps = Math.hypot(test.above() * Math.sqrt(expected.variance()), otherBps);
      variance[row] = Math.pow((belowBps + aboveBps) / 2 / Estimates.Z95, 2);
      if (hasReading) {
        double midway = slow.newest().end() + slow.waitSeconds() / 2;
        slow.errorBps =
            Math.sqrt(filter.expect(new Span(midway, midway + intervalSeconds), now).variance())
                * (test.below() + test.above())
                / 2
                / Estimates.Z95;
      }
      double overdueSeconds = slow.overdueSeconds(slot.end(), slot.seconds());
      boolean isAwaited = overdueSeconds < ABANDON_SECONDS;
      estimates.add(
          new SlowEstimate(
              row,
              bps[row],
              belowBps,
              aboveBps,
              overdueSeconds > 0 && (isAwaited || polledRows.get(row)) ? Kind.FILLED : Kind.VIRTUAL,
              isAwaited ? Evidence.SLOW : Evidence.HISTORY));
    }
    return estimates;
  }

  /** The oldest readings of a large backlog teach only the level, which has had them already. */
  private void shortenBacklogs() {
    List<List<SlowReading>> backlogs =
        rows.values().stream().map(slow -> slow.pending).filter(each -> each.size() > 1).toList();
    for (List<SlowReading> backlog : backlogs) {
      backlog
          .subList(0, Math.max(0, backlog.size() - MAX_READINGS_A_SLOT / backlogs.size()))
          .clear();
    }
  }

  /** The power of two that is nearest to a row's span, so that a few tests serve all rows. */
  private long periodSlots(SlowRow slow) {
    return Math.max(
        2, Long.highestOneBit(Math.round(Math.sqrt(2) * slow.spanSeconds() / intervalSeconds)));
  }

  private void testBands(Span slot, SlowFit fit, Set<Long> periods, double[] measuredBps) {
    for (long period : periods) {
      bandTest(period).step(slot, fit, past, measuredBps);
    }
  }

  /** The row's filter, once it has had the readings that were waiting. */
  private SlowFilter updated(int row, SlowRow slow, SlowFit fit) {
    for (SlowReading reading : slow.pending) {
      if (update(slow, reading, fit)) {
        restartIfFar(slow, reading, fit);
      }
    }
    slow.pending.clear();
    SlowFilter filter = requireNonNull(slow.filter);
    adopt(row, slow, fit);
    filter.centre(() -> past.meanBps(filter.inputs(), slow.newest()).bps());
    return filter;
  }

  /** After a lasting step to a far level, the row is learned afresh from this reading on. */
  private void restartIfFar(SlowRow slow, SlowReading reading, SlowFit fit) {
    int row = reading.row();
    double levelBps = slow.levelBps();
    double bps = reading.bps() - movedBps(reading);
    if (slow.forgetLevelIfFarFrom(Span.of(reading), bps)) {
      slow.outdated = bps < levelBps && fit.rows().contains(row) ? fit.priorOf(row) : null;
      slow.filter = null;
      update(slow, reading, fit);
    }
  }

  /** Returns whether the reading confirms a lasting step. */
  private boolean update(SlowRow slow, SlowReading reading, SlowFit fit) {
    int row = reading.row();
    Span span = Span.of(reading);
    double thenMovedBps = movedBps(reading);
    double bps = reading.bps() - thenMovedBps;
    double sizeBps = fit.sizeBps(slow.levelBps() + movedBps[row], reading.bps());
    if (slow.filter == null) {
      slow.filter = new SlowFilter(span, bps, sizeBps);
    }
    adopt(row, slow, fit);
    double noiseBps = Tuning.SLOW_MOVED_DOUBT * (thenMovedBps - movedBps[row]);
    return slow.filter.update(
        span, bps, noiseBps, past.meanBps(slow.filter.inputs(), span), sizeBps);
  }

  private static void adopt(int row, SlowRow slow, SlowFit fit) {
    // While a link is down, it keeps what it has learned.
    if (fit.rows().contains(row) && !fit.priorOf(row).equals(slow.outdated)) {
      requireNonNull(slow.filter).adopt(fit.priorOf(row));
    }
  }

  /** Saves nothing for a network that has had no slow reading. */
  public void save(ModelState state) {
    if (rows.isEmpty()) {
      return;
    }
    rows.forEach((row, slow) -> slow.save(state, part -> state.key(part, row)));
    for (int row = 0; row < movedBps.length; row++) {
      state.put(state.key("slow.row", row), row, measuredSecond[row], loadsBps[row], movedBps[row]);
    }
    past.save(
        state,
        movedBps.length,
        rows.values().stream()
            .mapToDouble(slow -> slow.newest().end() - slow.waitSeconds())
            .min()
            .orElseThrow());
    state.put(bandsKey(), bandTests.keySet().stream().mapToDouble(Long::doubleValue).toArray());
    bandTests.forEach((slots, test) -> test.save(state, bandsKey() + "." + slots));
  }

  public void restore(ModelState state) {
    Map<Integer, Integer> rowOfSaved = new HashMap<>();
    for (int row = 0; row < movedBps.length; row++) {
      double[] saved = state.numbers(state.key("slow.row", row), 4).orElse(null);
      if (saved != null) {
        rowOfSaved.put((int) saved[0], row);
        measuredSecond[row] = saved[1];
        loadsBps[row] = saved[2];
        movedBps[row] = (float) saved[3];
      }
    }
    for (int row : rowOfSaved.values()) {
      SlowRow.restore(state, row, saved -> rowOfSaved.getOrDefault(saved, -1))
          .ifPresent(slow -> rows.put(row, slow));
    }
    past.restore(state, movedBps);
    for (double slots : state.allNumbers(bandsKey())) {
      bandTest((long) slots).restore(state, bandsKey() + "." + (long) slots);
    }
  }

  private String bandsKey() {
    return "slow.bands." + intervalSeconds;
  }

  private BandTest bandTest(long periodSlots) {
    return bandTests.computeIfAbsent(periodSlots, slots -> new BandTest(slots, intervalSeconds));
  }
}
