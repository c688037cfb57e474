package netkrige.daemon.pipeline;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import netkrige.collector.grid.Clock;
import netkrige.collector.slot.Block;
import netkrige.config.Config;
import netkrige.config.ModelConfig;
import netkrige.kriging.Estimates;
import netkrige.kriging.Event;
import netkrige.kriging.Evidence;
import netkrige.kriging.Forecast;
import netkrige.kriging.Readings;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.memory.Notebook;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.Worker;
import netkrige.kriging.routing.Routes;
import netkrige.kriging.routing.Topology;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The daemon's model: from link readings to what is stored and served. It is restored from the
 * state directory, and saved there every hour and on closing. Thread-safe.
 */
public final class Estimation implements AutoCloseable {
  private static final long SAVE_EVERY_MILLIS = 3_600_000;

  /** A slot this far behind the clock, beyond a few intervals, is history and not the present. */
  private static final long BEHIND_MILLIS = 600_000;

  private static final int ADVISED_CABLES = 10;

  /** A slot's estimates, and the same and its events packed for the store. */
  public record Result(Estimates estimates, List<Block> blocks) {}

  private record KeptAdvice(FlowFit flows, List<Advisor.Advice> cables) {}

  private final Topology topology;
  private final BitSet measuredRows;
  private final Clock clock;
  private final LinkBlocks blocks;
  private final EventLog events;
  private final ModelFile file;
  private final Object adviceLock = new Object();
  private final boolean learns;

  /**
   * With no links this is a plain collector, which may have far more routers than a model could.
   */
  private final @Nullable Model model;

  private final @Nullable Evidence[] configuredEvidence;
  private @Nullable KeptAdvice advice;
  private Instant slotEnd = Instant.EPOCH;
  private long savedMillis;
  private boolean hasFailed;

  /** Goes on from what {@code previous} has learned, if there is one, and else from the file. */
  public Estimation(
      Config config,
      Topology topology,
      BitSet measuredRows,
      Clock clock,
      @Nullable Estimation previous) {
    this.topology = topology;
    this.measuredRows = measuredRows;
    this.clock = clock;
    blocks = new LinkBlocks(topology, measuredRows);
    events = new EventLog(topology);
    file = new ModelFile(config.storage().stateDir());
    savedMillis = clock.wallMillis();
    learns = !topology.links().isEmpty() && config.model().method() == ModelConfig.Method.DEFAULT;
    if (topology.links().isEmpty()) {
      model = null;
      configuredEvidence = new Evidence[0];
      return;
    }
    Duration interval = config.interval();
    Prior prior = Models.prior(config.model(), topology);
    configuredEvidence =
        prior.evidence(measuredRows, Matrices.vector(topology.rowCount(), prior::typicalBps));
    Worker worker =
        new BackgroundWorker(
            Duration.ofMillis(Math.min(1_000, interval.toMillis() / 4)),
            () ->
                clock.wallMillis() - slotEnd.toEpochMilli()
                    > BEHIND_MILLIS + 3 * interval.toMillis());
    model =
        new Model(
            Models.settings(config.model(), interval),
            prior,
            measuredRows,
            interval.toSeconds(),
            true,
            worker);
    if (learns) {
      model.keep(
          Notebook.filled(
              previous != null && previous.learns ? previous.pages() : file.load(),
              topology.rowNames()));
    }
  }

  public synchronized Result process(Readings readings) {
    if (model == null) {
      return onlyMeasured(readings);
    }
    slotEnd = readings.time();
    Model.Step step;
    try {
      step = model.step(readings);
      hasFailed = false;
    } catch (RuntimeException e) {
      // A fault in the model must not cost the readings.
      if (!hasFailed) {
        LoggerFactory.getLogger(Estimation.class)
            .error("the model failed; slots have only their readings", e);
      }
      hasFailed = true;
      return onlyMeasured(readings);
    }
    if (learns && Math.abs(clock.wallMillis() - savedMillis) >= SAVE_EVERY_MILLIS) {
      savedMillis = clock.wallMillis();
      Map<String, float[]> pages = pages();
      new Thread(() -> file.save(pages), "model-save").start();
    }
    List<Block> packed = new ArrayList<>(blocks.pack(step.estimates(), step.routes().downLinks()));
    packed.addAll(events.record(slotEnd, step.events()));
    return new Result(step.estimates(), packed);
  }

  private Result onlyMeasured(Readings readings) {
    Estimates measured = Estimates.of(readings, measuredRows);
    return new Result(measured, blocks.pack(measured, readings.downLinks()));
  }

  /** Routes by these metrics from the next slot on, and around these links. Both go by link. */
  public synchronized void followRouting(long[] metricByLink, BitSet downLinks) {
    if (model != null) {
      model.follow(new Routes(downLinks, LongStream.of(metricByLink).boxed().toList()));
    }
  }

  /** For the slot this long after the last, up to a day. Empty while history is too short. */
  public synchronized Optional<Forecast> forecast(int link, Duration horizon) {
    return requireNonNull(model).forecast(link, horizon.toSeconds());
  }

  /** The chance that a link passes a share of its capacity within the horizon; NaN if unknown. */
  public synchronized double chanceAbove(int link, Duration horizon, double capacityShare) {
    return requireNonNull(model)
        .chanceAbove(link, horizon.toSeconds(), capacityShare * topology.capacityBps(link));
  }

  /** How much history a link needs before it is forecast this far ahead. */
  public synchronized Duration historyNeeded(Duration horizon) {
    return Duration.ofSeconds(requireNonNull(model).historyNeededSeconds(horizon.toSeconds()));
  }

  public synchronized List<Event> openEvents() {
    return model == null ? List.of() : model.openEvents();
  }

  public EventLog events() {
    return events;
  }

  /** The reason, for a link that has no rate in the last slot. */
  public synchronized String whyNoEstimate(int link) {
    if (configuredEvidence[link] == null) {
      return "nothing to go on: poll a router that cables join it to, or give a typical rate or a survey";
    }
    return learns && flows().isEmpty()
        ? "the model is being fitted"
        : "no router that cables join it to has given a rate yet";
  }

  private synchronized Optional<FlowFit> flows() {
    return model == null ? Optional.empty() : model.flows();
  }

  /** The best cables to measure next. The first call after a fit is slow, but holds up no slot. */
  public List<Advisor.Advice> advice() {
    synchronized (adviceLock) {
      FlowFit flows = flows().orElse(null);
      if (flows != null && (advice == null || !advice.flows().equals(flows))) {
        advice =
            new KeptAdvice(
                flows, new Advisor(flows, measuredRows, Advisor.Unit.CABLES).add(ADVISED_CABLES));
      }
      return advice == null ? List.of() : advice.cables();
    }
  }

  private synchronized Map<String, float[]> pages() {
    Notebook notebook = Notebook.blank(topology.rowNames());
    requireNonNull(model).keep(notebook);
    return notebook.pages();
  }

  /** Saves the model, if it has seen a slot. */
  public synchronized void save() {
    if (learns && slotEnd.isAfter(Instant.EPOCH)) {
      file.save(pages());
    }
  }

  @Override
  public void close() {
    save();
  }
}
