package netkrige.kriging.model;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import netkrige.kriging.Estimator;
import netkrige.kriging.ModelState;
import netkrige.kriging.findings.Checks;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.forecast.Forecaster;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.paper.PaperEstimator;
import netkrige.kriging.slow.SlowLevels;
import netkrige.network.Disagreement;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.Forecast;
import netkrige.network.ModelKind;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.time.TimeRange;
import org.jspecify.annotations.Nullable;

/** One network's estimator, events and forecasts, fed slot by slot. Not thread-safe. */
public final class Model {
  /** A slot's readings and estimates, and the events that began or ended in it. */
  public record Step(
      Readings readings, Estimates estimates, BitSet downLinks, List<Event> events) {}

  private final ModelSettings settings;
  private final long intervalSeconds;
  private final BitSet polledRows;
  private Estimator estimator;

  /** For an estimator that has no checks of its own, since it would not act on them. */
  private final @Nullable Checks checks;

  private final RouteEvents routeEvents;
  private final @Nullable Forecaster forecaster;
  private final RoutingState configured;
  private RoutingState followed;
  private boolean isFollowing;
  private RoutingState lastRoutes;
  private @Nullable Estimates lastEstimates;

  /** Forecasts cost about as much as the rest, so they are optional. */
  public Model(
      ModelSettings settings,
      Prior prior,
      BitSet polledRows,
      long intervalSeconds,
      boolean forecasts,
      Worker worker) {
    this.settings = settings;
    this.intervalSeconds = intervalSeconds;
    this.polledRows = polledRows;
    estimator =
        settings.kind() == ModelKind.DEFAULT
            ? new DefaultEstimator(
                prior, polledRows, intervalSeconds, settings.sensitivity(), worker)
            : paperEstimator(settings, prior, polledRows);
    checks =
        settings.kind() == ModelKind.DEFAULT
            ? null
            : new Checks(prior.topology(), polledRows, intervalSeconds);
    routeEvents = new RouteEvents(prior.topology());
    forecaster = forecasts ? new Forecaster(prior.topology(), intervalSeconds) : null;
    configured = RoutingState.configured(prior.topology());
    followed = configured;
    lastRoutes = configured;
  }

  private static Estimator paperEstimator(ModelSettings settings, Prior prior, BitSet polledRows) {
    return settings.kind() == ModelKind.STABLE
        ? PaperEstimator.stable(prior, polledRows, settings.tailIndex())
        : PaperEstimator.gaussian(prior, polledRows);
  }

  /** Uses these routes from the next slot on, less the links that its readings say are down. */
  public void follow(RoutingState routes) {
    if (!isFollowing) {
      // The first report tells how things are, and is no change.
      routeEvents.forgetMetrics();
    }
    isFollowing = true;
    followed = routes;
  }

  /** Goes on with another survey of the same network, and keeps what it has learned. */
  public void takeSurvey(Prior prior) {
    if (estimator instanceof DefaultEstimator learning) {
      learning.takeSurvey(prior);
    } else {
      estimator = paperEstimator(settings, prior, polledRows);
    }
  }

  public Step step(Readings readings) {
    RoutingState routes = readings.routes(followed);
    Overrides overrides = readings.overrides().withRoutes(routes, configured);
    Estimates estimates = estimator.estimate(readings, routes);
    if (checks != null) {
      checks.observe(readings, routes, null);
      checks.amend(estimates);
    }
    if (forecaster != null) {
      forecaster.observe(estimates);
    }
    lastRoutes = routes;
    lastEstimates = estimates;
    return new Step(
        readings.with(overrides),
        estimates,
        routes.downLinks(),
        concat(routeEvents.changes(estimates, routes, overrides), estimator.changedAnomalies()));
  }

  /** What disagreed in the last slot. */
  public List<Disagreement> disagreements() {
    return checks == null ? estimator.disagreements() : checks.disagreements();
  }

  public List<Event> openEvents() {
    return concat(routeEvents.open(), estimator.openAnomalies());
  }

  private static List<Event> concat(List<Event> first, List<Event> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** For the slot this long after the last. Empty without an estimate now, or enough history. */
  public Optional<Forecast> forecast(int link, long horizonSeconds) {
    if (settings.kind() == ModelKind.PAPER && estimator instanceof PaperEstimator paper) {
      return paper.forecast(
          link, TimeRange.stepsCovering(horizonSeconds, intervalSeconds), settings.hurst());
    }
    return requireNonNull(forecaster).forecast(link, horizonSeconds);
  }

  /** The chance that some slot within the horizon is above a rate; NaN if it is not known yet. */
  public double chanceAbove(int link, long horizonSeconds, double bps) {
    return requireNonNull(forecaster).chanceAbove(link, horizonSeconds, bps);
  }

  /** How much history a link needs before it is forecast this far ahead. */
  public long historyNeededSeconds(long horizonSeconds) {
    return settings.kind() == ModelKind.PAPER
        ? intervalSeconds
        : requireNonNull(forecaster).historyNeededSeconds(horizonSeconds);
  }

  /** The flows as last learned; empty before the first fit, and for a model that learns none. */
  public Optional<FlowFit> flows() {
    return estimator instanceof DefaultEstimator learning ? learning.flows() : Optional.empty();
  }

  /** The last slot, for its traffic matrix; empty while there are no {@link #flows}. */
  public Optional<AnsweredSlot> lastSlot() {
    Estimates estimates = lastEstimates;
    return estimator instanceof DefaultEstimator learning && estimates != null
        ? learning.learnedFlows().map(learned -> new AnsweredSlot(learned, lastRoutes, estimates))
        : Optional.empty();
  }

  /** Empty for a model that uses no slow readings. */
  public Optional<SlowLevels> slowLevels() {
    return estimator instanceof DefaultEstimator learning
        ? Optional.of(learning.slowLevels())
        : Optional.empty();
  }

  /** Cancels the fit that is under way, and starts no more. Slots are still answered. */
  public void stopFitting() {
    estimator.stopFitting();
  }

  /** Saves what was learned. */
  public void save(ModelState state) {
    estimator.save(state);
    routeEvents.save(state);
    if (forecaster != null) {
      forecaster.save(state);
    }
  }

  public void restore(ModelState state) {
    estimator.restore(state);
    routeEvents.restore(state);
    if (forecaster != null) {
      forecaster.restore(state);
    }
  }
}
