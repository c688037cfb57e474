package netkrige.daemon.pipeline;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import netkrige.config.Config;
import netkrige.config.Demand;
import netkrige.config.ModelConfig;
import netkrige.kriging.ModelState;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.kriging.slow.SlowLevels;
import netkrige.network.Disagreement;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.Evidence;
import netkrige.network.FindingType;
import netkrige.network.Forecast;
import netkrige.network.ModelKind;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import netkrige.network.TopologyPart;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Steps the daemon's model slot by slot. One thread steps, saves and restores it. Any other may ask
 * it in between, and also while a step waits for a fit.
 */
public final class Estimation {
  /** A slot this far behind the clock, beyond a few intervals, is history and not the present. */
  private static final long BEHIND_MILLIS = 600_000;

  private final TopologyPart part;
  private final Topology topology;
  private final BitSet measuredRows;
  private final BitSet modelledRows;
  private final boolean learns;

  /** With no links this is a plain collector. */
  private final @Nullable Model model;

  private ModelConfig modelConfig;
  private volatile @Nullable Evidence[] configuredEvidence;

  /** Fair, so that slots which follow each other without a pause do not keep requests out. */
  private final Lock lock = new ReentrantLock(true);

  private volatile @Nullable RoutingState followed;
  private volatile List<Event> openEvents = List.of();
  private Instant slotEnd = Instant.EPOCH;
  private boolean hasFailed;
  private List<Disagreement> lastOfModel = List.of();
  private volatile List<Disagreement> disagreements = List.of();

  /** Readings and estimates go by the rows of the whole, though the model takes only a part. */
  public Estimation(Config config, Topology whole, BitSet measuredRows, Clock clock) {
    this(config, whole, measuredRows, clock, JobThread.named("model-fit"));
  }

  Estimation(Config config, Topology whole, BitSet measuredRows, Clock clock, Executor fitThread) {
    part = TopologyPart.linked(whole);
    topology = part.topology();
    this.measuredRows = measuredRows;
    modelConfig = config.model();
    modelledRows = part.select(measuredRows);
    learns = !topology.links().isEmpty() && config.model().kind() == ModelKind.DEFAULT;
    if (topology.links().isEmpty()) {
      model = null;
      configuredEvidence = new Evidence[0];
      return;
    }
    Duration interval = config.interval();
    Prior prior = Models.prior(config.model(), topology);
    configuredEvidence = evidence(prior, modelledRows);
    Worker worker =
        new BackgroundWorker(
            fitThread,
            lock,
            Duration.ofMillis(Math.min(1_000, interval.toMillis() / 4)),
            () ->
                clock.wallMillis() - slotEnd.toEpochMilli()
                    > BEHIND_MILLIS + 3 * interval.toMillis());
    ModelSettings settings = Models.settings(config.model(), interval);
    model = new Model(settings, prior, modelledRows, interval.toSeconds(), true, worker);
  }

  private static @Nullable Evidence[] evidence(Prior prior, BitSet modelledRows) {
    return prior.evidence(
        modelledRows, Matrices.vector(prior.topology().rowCount(), prior::typicalBps));
  }

  /** Goes on with this survey, if it is another. For the slot's thread. */
  public void takeSurvey(List<Demand> demands) {
    if (model != null && !demands.equals(modelConfig.demands())) {
      modelConfig = modelConfig.withDemands(demands);
      Prior prior = Models.prior(modelConfig, topology);
      configuredEvidence = evidence(prior, modelledRows);
      withModel(it -> it.takeSurvey(prior));
    }
  }

  public Model.Step step(Readings readings) {
    slotEnd = readings.time();
    lock.lock();
    try {
      if (model != null) {
        Optional.ofNullable(followed).ifPresent(model::follow);
        Model.Step step = model.step(part.select(readings));
        hasFailed = false;
        openEvents = model.openEvents();
        lastOfModel = List.copyOf(model.disagreements());
        disagreements = lastOfModel;
        Estimates estimates = part.spread(step.estimates(), readings, measuredRows);
        return new Model.Step(
            readings.with(step.readings().overrides()), estimates, step.downLinks(), step.events());
      }
    } catch (RuntimeException e) {
      // A fault in the model must not cost the readings.
      if (!hasFailed) {
        LoggerFactory.getLogger(Estimation.class)
            .error("the model failed; slots have only their readings", e);
      }
      hasFailed = true;
      // What the model saw before has not been put right by its failure.
      disagreements = Stream.concat(lastOfModel.stream(), Stream.of(stepFailure(e))).toList();
    } finally {
      lock.unlock();
    }

    return new Model.Step(
        readings, Estimates.of(readings, measuredRows), readings.downLinks(), List.of());
  }

  private static Disagreement stepFailure(RuntimeException e) {
    String cause = e.getCause() == null ? e.toString() : e + ", caused by " + e.getCause();
    return new Disagreement(
        FindingType.MODEL_FAILURE,
        "model",
        "the model's step failed, so slots have only their readings: "
            + cause
            + "; the log has the stack trace");
  }

  /** What disagreed in the last slot. Never waits for the model. */
  public List<Disagreement> disagreements() {
    return disagreements;
  }

  /** Why the model's step or fits fail; empty if it is well. Never waits for the model. */
  public Optional<String> failure() {
    return disagreements.stream()
        .filter(each -> each.type() == FindingType.MODEL_FAILURE)
        .map(Disagreement::message)
        .reduce((earlier, later) -> later);
  }

  /** False for a plain collector. */
  public boolean hasModel() {
    return model != null;
  }

  /** The measured rows, in the topology of the {@link #flows}. */
  public BitSet modelledRows() {
    return modelledRows;
  }

  /** Uses these routes from the next slot on. */
  public void follow(RoutingState routes) {
    followed = routes;
  }

  /** Cancels the fit that is under way, and starts no more. All else goes on working. */
  public void stopFitting() {
    if (model != null) {
      withModel(Model::stopFitting);
    }
  }

  private <T> T ask(Function<Model, T> question) {
    lock.lock();
    try {
      return question.apply(requireNonNull(model));
    } finally {
      lock.unlock();
    }
  }

  private void withModel(Consumer<Model> action) {
    lock.lock();
    try {
      action.accept(requireNonNull(model));
    } finally {
      lock.unlock();
    }
  }

  /** For the slot this long after the last, up to a day. Empty while history is too short. */
  public Optional<Forecast> forecast(int link, Duration horizon) {
    return ask(it -> it.forecast(link, horizon.toSeconds()));
  }

  /** The chance that a link passes a rate within the horizon; NaN if unknown. */
  public double chanceAbove(int link, Duration horizon, double bps) {
    return ask(it -> it.chanceAbove(link, horizon.toSeconds(), bps));
  }

  /** How much history a link needs before it is forecast this far ahead. */
  public Duration historyNeeded(Duration horizon) {
    return Duration.ofSeconds(ask(it -> it.historyNeededSeconds(horizon.toSeconds())));
  }

  /** As the last step left them. Never waits for the model. */
  public List<Event> openEvents() {
    return openEvents;
  }

  /** The flows as last learned; empty before the first fit. */
  public Optional<FlowFit> flows() {
    return learns ? ask(Model::flows) : Optional.empty();
  }

  /** The last slot, in the topology of the {@link #flows}; empty while there are none. */
  public Optional<AnsweredSlot> lastSlot() {
    return learns ? ask(Model::lastSlot) : Optional.empty();
  }

  /** For a model that has learned flows. */
  public SlowLevels slowLevels() {
    return ask(Model::slowLevels).orElseThrow();
  }

  /** Whether the config gives anything to estimate a link from. */
  public boolean hasEvidence(int link) {
    return configuredEvidence[link] != null;
  }

  /** Whether the model is of the kind that learns, and so has something to save. */
  public boolean learns() {
    return learns;
  }

  Instant lastSlotEnd() {
    return slotEnd;
  }

  boolean hasStepped() {
    return slotEnd.isAfter(Instant.EPOCH);
  }

  boolean hasFailed() {
    return hasFailed;
  }

  Map<String, float[]> save() {
    Map<String, float[]> entries = new TreeMap<>();
    withModel(it -> it.save(new ModelState(entries, topology)));
    return entries;
  }

  /** Returns the names of the entries that did not fit. */
  List<String> restore(Map<String, float[]> entries) {
    ModelState state = new ModelState(entries, topology);
    withModel(it -> it.restore(state));
    openEvents = ask(Model::openEvents);
    return state.mismatches();
  }
}
