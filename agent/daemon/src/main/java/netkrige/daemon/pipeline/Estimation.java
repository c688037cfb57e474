package netkrige.daemon.pipeline;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import netkrige.config.Config;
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

/** Steps the daemon's model slot by slot, and lets other threads ask it in between. Thread-safe. */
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

  private final @Nullable Evidence[] configuredEvidence;
  private Instant slotEnd = Instant.EPOCH;
  private boolean hasFailed;
  private List<Disagreement> lastOfModel = List.of();
  private volatile List<Disagreement> disagreements = List.of();

  /** Readings and estimates go by the rows of the whole, though the model takes only a part. */
  public Estimation(Config config, Topology whole, BitSet measuredRows, Clock clock) {
    part = TopologyPart.linked(whole);
    topology = part.topology();
    this.measuredRows = measuredRows;
    modelledRows = part.select(measuredRows);
    learns = !topology.links().isEmpty() && config.model().kind() == ModelKind.DEFAULT;
    if (topology.links().isEmpty()) {
      model = null;
      configuredEvidence = new Evidence[0];
      return;
    }
    Duration interval = config.interval();
    Prior prior = Models.prior(config.model(), topology);
    configuredEvidence =
        prior.evidence(modelledRows, Matrices.vector(topology.rowCount(), prior::typicalBps));
    Worker worker =
        new BackgroundWorker(
            Duration.ofMillis(Math.min(1_000, interval.toMillis() / 4)),
            () ->
                clock.wallMillis() - slotEnd.toEpochMilli()
                    > BEHIND_MILLIS + 3 * interval.toMillis());
    ModelSettings settings = Models.settings(config.model(), interval);
    model = new Model(settings, prior, modelledRows, interval.toSeconds(), true, worker);
  }

  public synchronized Model.Step step(Readings readings) {
    slotEnd = readings.time();
    try {
      if (model != null) {
        Model.Step step = model.step(part.select(readings));
        hasFailed = false;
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

  /** Why the model's last step or fit failed; empty if it is well. Never waits for the model. */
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
  public synchronized void follow(RoutingState routes) {
    if (model != null) {
      model.follow(routes);
    }
  }

  /** For the slot this long after the last, up to a day. Empty while history is too short. */
  public synchronized Optional<Forecast> forecast(int link, Duration horizon) {
    return requireNonNull(model).forecast(link, horizon.toSeconds());
  }

  /** The chance that a link passes a rate within the horizon; NaN if unknown. */
  public synchronized double chanceAbove(int link, Duration horizon, double bps) {
    return requireNonNull(model).chanceAbove(link, horizon.toSeconds(), bps);
  }

  /** How much history a link needs before it is forecast this far ahead. */
  public synchronized Duration historyNeeded(Duration horizon) {
    return Duration.ofSeconds(requireNonNull(model).historyNeededSeconds(horizon.toSeconds()));
  }

  public synchronized List<Event> openEvents() {
    return model == null ? List.of() : model.openEvents();
  }

  /** The flows as last learned; empty before the first fit. */
  public synchronized Optional<FlowFit> flows() {
    return model == null ? Optional.empty() : model.flows();
  }

  /** The last slot, in the topology of the {@link #flows}; empty while there are none. */
  public synchronized Optional<AnsweredSlot> lastSlot() {
    return model == null ? Optional.empty() : model.lastSlot();
  }

  /** For a model that has learned flows. */
  public synchronized SlowLevels slowLevels() {
    return requireNonNull(model).slowLevels().orElseThrow();
  }

  /** Whether the config gives anything to estimate a link from. */
  public boolean hasEvidence(int link) {
    return configuredEvidence[link] != null;
  }

  /** Whether the model is of the kind that learns, and so has something to save. */
  public boolean learns() {
    return learns;
  }

  synchronized Instant lastSlotEnd() {
    return slotEnd;
  }

  synchronized boolean hasStepped() {
    return slotEnd.isAfter(Instant.EPOCH);
  }

  synchronized boolean hasFailed() {
    return hasFailed;
  }

  synchronized Map<String, float[]> save() {
    Map<String, float[]> entries = new TreeMap<>();
    requireNonNull(model).save(new ModelState(entries, topology));
    return entries;
  }

  /** Returns the names of the entries that did not fit. */
  synchronized List<String> restore(Map<String, float[]> entries) {
    ModelState state = new ModelState(entries, topology);
    requireNonNull(model).restore(state);
    return state.mismatches();
  }
}
