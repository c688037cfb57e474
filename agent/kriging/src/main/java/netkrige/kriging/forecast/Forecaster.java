package netkrige.kriging.forecast;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.ModelState;
import netkrige.network.Estimates;
import netkrige.network.Forecast;
import netkrige.network.Kind;
import netkrige.network.Topology;
import netkrige.network.time.TimeRange;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts every link from the next slot to a day ahead. Steps of five minutes serve the long
 * horizons; shorter slots get a second forecaster of their own. A link that is estimated is
 * forecast from its estimates, and its present band widens the forecast's. Not thread-safe.
 */
public final class Forecaster {

  private static final long LEAST_STEP_SECONDS = 300;

  /** Normal quantiles at the middles of equal shares, in half-widths of the 95% band. */
  private static final double[] BAND_POINTS = {
    -0.84, -0.53, -0.34, -0.2, -0.06, 0.06, 0.2, 0.34, 0.53, 0.84
  };

  private final Topology topology;
  private final long intervalSeconds;
  private final Horizons coarse;
  private final Horizons fine;
  private final LinkForecaster[] coarseLinks;
  private final LinkForecaster[] fineLinks;

  // The coarse step that is being filled.
  private final double[] sumBps;
  private final double[] peakBps;
  private final double[] lastBps;
  private final int[] slotCount;
  private long openStep;

  private @Nullable Estimates latest;

  public Forecaster(Topology topology, long intervalSeconds) {
    this.topology = topology;
    this.intervalSeconds = intervalSeconds;
    int slotsPerStep = (int) TimeRange.stepsCovering(LEAST_STEP_SECONDS, intervalSeconds);
    int stepsPerDay = (int) Math.max(1, 86_400 / (slotsPerStep * intervalSeconds));
    coarse =
        new Horizons(
            slotsPerStep == 1 ? intervalSeconds : 86_400 / stepsPerDay, stepsPerDay, stepsPerDay);
    fine = new Horizons(intervalSeconds, slotsPerStep, 0);
    int linkCount = topology.linkCount();
    coarseLinks =
        IntStream.range(0, linkCount)
            .mapToObj(link -> new LinkForecaster(coarse, link))
            .toArray(LinkForecaster[]::new);
    fineLinks =
        IntStream.range(0, slotsPerStep > 1 ? linkCount : 0)
            .mapToObj(link -> new LinkForecaster(fine, link))
            .toArray(LinkForecaster[]::new);
    sumBps = new double[linkCount];
    peakBps = new double[linkCount];
    lastBps = new double[linkCount];
    slotCount = new int[linkCount];
  }

  public void observe(Estimates estimates) {
    double[] beforeBps = (latest == null ? estimates : latest).bps();
    latest = estimates;
    long second = estimates.time().getEpochSecond();
    long step = TimeRange.stepsCovering(second, coarse.stepSeconds);
    if (step != openStep) {
      closeStep();
      openStep = step;
    }
    for (int link = 0; link < sumBps.length; link++) {
      // One wild reading is cut down, so that it cannot spoil the level for a day.
      double capacityBps = topology.capacityBps(link);
      double bps =
          Math.min(
              estimates.bps()[link],
              2 * (beforeBps[link] > capacityBps ? beforeBps[link] : capacityBps));
      if (!Double.isNaN(bps)) {
        // Fills are smoother than traffic, and would narrow the bands.
        lastBps[link] = estimates.kind()[link] == Kind.FILLED ? Double.NaN : bps;
        sumBps[link] += bps;
        peakBps[link] = Math.max(peakBps[link], bps);
        slotCount[link]++;
        if (fineLinks.length > 0) {
          fineLinks[link].add(
              TimeRange.stepsCovering(second, intervalSeconds), bps, bps, lastBps[link]);
        }
      }
    }
    if (second + intervalSeconds > step * coarse.stepSeconds) {
      closeStep();
    }
  }

  private void closeStep() {
    for (int link = 0; link < sumBps.length; link++) {
      if (slotCount[link] > 0) {
        coarseLinks[link].add(
            openStep, sumBps[link] / slotCount[link], peakBps[link], lastBps[link]);
      }
    }
    Arrays.fill(sumBps, 0);
    Arrays.fill(peakBps, 0);
    Arrays.fill(slotCount, 0);
  }

  private boolean isFine(long horizonSeconds) {
    return fineLinks.length > 0 && horizonSeconds <= fine.longest() * intervalSeconds;
  }

  /** For the slot this long after the last. Empty without an estimate now, or enough history. */
  public Optional<Forecast> forecast(int link, long horizonSeconds) {
    Estimates now = latest;
    if (now == null || Double.isNaN(now.bps()[link])) {
      return Optional.empty();
    }
    // A link that reads above its stated capacity is not held to it.
    double capacityBps = topology.capacityBps(link);
    double maxBps = now.bps()[link] > capacityBps ? Double.POSITIVE_INFINITY : capacityBps;
    Forecast own =
        forecasterOf(link, horizonSeconds)
            .forecast(now.time().getEpochSecond() + horizonSeconds)
            .orElse(null);
    if (own == null) {
      return Optional.empty();
    }
    double below = Math.hypot(own.bps() - own.lower(), doubtBps(now, link, now.lower()));
    double above = Math.hypot(own.upper() - own.bps(), doubtBps(now, link, now.upper()));
    return Optional.of(Forecast.within(own.bps(), own.bps() - below, own.bps() + above, maxBps));
  }

  private LinkForecaster forecasterOf(int link, long horizonSeconds) {
    return (isFine(horizonSeconds) ? fineLinks : coarseLinks)[link];
  }

  /** The chance that some slot within the horizon is above a rate; NaN if it is not known yet. */
  public double chanceAbove(int link, long horizonSeconds, double bps) {
    Estimates now = latest;
    if (now == null || Double.isNaN(now.bps()[link])) {
      return Double.NaN;
    }
    long untilSecond = now.time().getEpochSecond() + horizonSeconds;
    return DoubleStream.of(BAND_POINTS)
        .map(point -> point * doubtBps(now, link, point < 0 ? now.lower() : now.upper()))
        .distinct()
        .map(offset -> forecasterOf(link, horizonSeconds).chanceAbove(untilSecond, bps - offset))
        .average()
        .orElseThrow();
  }

  private static double doubtBps(Estimates now, int link, double[] bound) {
    return now.kind()[link] == Kind.MEASURED ? 0 : Math.abs(bound[link] - now.bps()[link]);
  }

  /** How much history a link needs before it is forecast this far ahead. */
  public long historyNeededSeconds(long horizonSeconds) {
    Horizons horizons = isFine(horizonSeconds) ? fine : coarse;
    int index =
        horizons.indexAbove((int) TimeRange.stepsCovering(horizonSeconds, horizons.stepSeconds));
    return (horizons.steps[index] + horizons.scoredStepsNeeded(index)) * horizons.stepSeconds;
  }

  public void save(ModelState state) {
    forEachKey(state, (forecaster, key) -> forecaster.save(state, key));
  }

  public void restore(ModelState state) {
    forEachKey(state, (forecaster, key) -> forecaster.restore(state, key));
  }

  private void forEachKey(ModelState state, BiConsumer<LinkForecaster, String> action) {
    for (int link = 0; link < coarseLinks.length; link++) {
      action.accept(coarseLinks[link], state.key("forecast." + coarse.stepSeconds, link));
      if (fineLinks.length > 0) {
        action.accept(fineLinks[link], state.key("forecast.fine." + intervalSeconds, link));
      }
    }
  }
}
