package netkrige.kriging.slow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.network.SlowReading;
import org.jspecify.annotations.Nullable;

/** What one row's slow readings have shown of its level and their timing. Not thread-safe. */
final class SlowRow {
  private static final int KEPT_WAITS = 3;

  /** A reading is overdue once the last is this many times as old as it usually gets. */
  private static final double OVERDUE_WAITS = 1.5;

  private static final double WILD_FACTOR = 4;

  /** Readings that wait for a fit. */
  final List<SlowReading> pending = new ArrayList<>();

  /** Null until a reading has met a fit. */
  @Nullable SlowFilter filter;

  /**
   * Weights that were fitted to far more traffic than it now has. It goes without until the next.
   */
  @Nullable WeightPrior outdated;

  /** The usual deviation of its estimates; NaN before the first. */
  double errorBps = Double.NaN;

  /** False once ordinary readings have come again. */
  boolean isSlow;

  private Span newest;
  private double levelBps;
  private double readSeconds;
  private double lastBps;

  /** As much of the newest reading as went into the level. */
  private double countedBps;

  private double spanSeconds;

  private final double[] waitSeconds = new double[KEPT_WAITS];
  private double firstArrivalSecond;
  private double arrivalSecond;

  SlowRow(Span first) {
    newest = new Span(first.start(), first.start());
  }

  /** Notes a reading that came at a time. One for the span of the newest replaces that. */
  void note(Span span, double bps, double second) {
    if (span.isLike(newest)) {
      double nowCountedBps = bps == lastBps ? countedBps : credibleBps(bps);
      levelBps += (nowCountedBps - countedBps) * Math.min(1, span.seconds() / readSeconds);
      countedBps = nowCountedBps;
      lastBps = bps;
      return;
    }
    noteArrival(span, second);
    readSeconds =
        readSeconds * Math.pow(0.5, span.seconds() / Tuning.HISTORY_HALF_LIFE_SECONDS)
            + span.seconds();
    countedBps = spanSeconds == 0 ? bps : credibleBps(bps);
    levelBps += (countedBps - levelBps) * span.seconds() / readSeconds;
    lastBps = bps;
    spanSeconds += (span.seconds() - spanSeconds) / (spanSeconds == 0 ? 1 : 4);
    isSlow = true;
  }

  /** One wild reading must not set the level for days. A lasting step passes with the second. */
  private double credibleBps(double bps) {
    return Math.min(bps, WILD_FACTOR * Math.max(Math.abs(levelBps), Math.abs(lastBps)));
  }

  /** After a lasting step to a far level, takes that as the level, and says whether it did. */
  boolean forgetLevelIfFarFrom(Span span, double bps) {
    boolean isFar = Math.max(bps, levelBps) > Tuning.SLOW_FAR_STEP * Math.min(bps, levelBps);
    if (isFar) {
      levelBps = bps;
      readSeconds = span.seconds();
    }
    return isFar;
  }

  /** Notes only that a reading came, so that the next is not yet overdue. */
  void noteArrival(Span span, double second) {
    if (arrivalSecond == 0 || second == firstArrivalSecond) {
      // Of a first backlog only the newest shows the pace, and the next wait counts if it is
      // longer.
      Arrays.fill(waitSeconds, second - span.start());
      waitSeconds[KEPT_WAITS - 1] = Float.MAX_VALUE;
      firstArrivalSecond = second;
      arrivalSecond = second;
    } else if (second != arrivalSecond && span.end() > newest.end()) {
      System.arraycopy(waitSeconds, 1, waitSeconds, 0, KEPT_WAITS - 1);
      waitSeconds[KEPT_WAITS - 1] = second - newest.end();
      arrivalSecond = second;
    }
    newest = span.end() > newest.end() ? span : newest;
  }

  Span newest() {
    return newest;
  }

  double levelBps() {
    return levelBps;
  }

  /** A running mean of the spans. */
  double spanSeconds() {
    return spanSeconds;
  }

  /** How old the newest reading usually gets. One outage does not change it. */
  double waitSeconds() {
    return Math.max(
        Math.min(waitSeconds[0], waitSeconds[1]),
        Math.min(Math.max(waitSeconds[0], waitSeconds[1]), waitSeconds[2]));
  }

  /** Negative while the next reading is not overdue. */
  double overdueSeconds(double second, double slotSeconds) {
    return second - newest.end() - OVERDUE_WAITS * waitSeconds() - 2 * slotSeconds;
  }

  /** {@code key} names an entry of this row. */
  void save(ModelState state, UnaryOperator<String> key) {
    state.put(
        key.apply("slow"),
        newest.start(),
        newest.end(),
        levelBps,
        lastBps,
        countedBps,
        readSeconds,
        spanSeconds,
        errorBps,
        arrivalSecond,
        isSlow ? 1 : 0,
        waitSeconds[0],
        waitSeconds[1],
        waitSeconds[2]);
    state.put(
        key.apply("slow.pending"),
        pending.stream()
            .flatMapToDouble(
                each ->
                    DoubleStream.of(
                        (double) each.startMillis(), (double) each.endMillis(), each.bps()))
            .toArray());
    if (filter != null) {
      filter.save(state, key);
    }
  }

  /** Empty if nothing usable was saved. {@code rowOfSaved} gives -1 for a row that is gone. */
  static Optional<SlowRow> restore(ModelState state, int row, IntUnaryOperator rowOfSaved) {
    UnaryOperator<String> key = part -> state.key(part, row);
    SlowRow slow = new SlowRow(new Span(0, 0));
    state.read(
        key.apply("slow"),
        10 + KEPT_WAITS,
        saved -> {
          slow.newest = new Span(saved.nextDouble(), saved.nextDouble());
          slow.levelBps = saved.nextDouble();
          slow.lastBps = saved.nextDouble();
          slow.countedBps = saved.nextDouble();
          slow.readSeconds = saved.nextDouble();
          slow.spanSeconds = saved.nextDouble();
          slow.errorBps = saved.nextDouble();
          slow.arrivalSecond = saved.nextDouble();
          slow.isSlow = saved.nextDouble() > 0;
          Arrays.setAll(slow.waitSeconds, i -> saved.nextDouble());
        });
    double[] waiting = state.allNumbers(key.apply("slow.pending"));
    for (int i = 0; i + 2 < waiting.length; i += 3) {
      slow.pending.add(
          new SlowReading(row, Math.round(waiting[i]), Math.round(waiting[i + 1]), waiting[i + 2]));
    }
    slow.filter = SlowFilter.restore(state, key, rowOfSaved).orElse(null);
    return slow.readSeconds > 0 && (slow.filter != null || !slow.pending.isEmpty())
        ? Optional.of(slow)
        : Optional.empty();
  }
}
