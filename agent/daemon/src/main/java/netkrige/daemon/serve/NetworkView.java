package netkrige.daemon.serve;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.daemon.pipeline.Estimation;
import netkrige.datasource.source.NetworkSource;
import netkrige.datasource.source.SourceException;
import netkrige.kriging.cancel.Cancellation;
import netkrige.kriging.planning.Advisor;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.Evidence;
import netkrige.network.Finding;
import netkrige.network.Forecast;
import netkrige.network.Kind;
import netkrige.network.Overrides;
import netkrige.network.PortStatus;
import netkrige.network.Topology;
import netkrige.network.Units;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Samples;
import netkrige.network.time.Clock;
import netkrige.network.time.TimeRange;
import netkrige.storage.history.QuerySteps;
import netkrige.storage.history.SlowSteps;
import netkrige.storage.slot.LinkBlocks;
import netkrige.storage.slot.Selection;
import netkrige.storage.store.StoreException;
import org.jspecify.annotations.Nullable;

/**
 * One config's network as the endpoint sees it: the last slot, the model and the history.
 * Thread-safe.
 */
public final class NetworkView implements NetworkSource {
  private static final int FORECAST_POINTS = 24;

  private final NetworkConfig network;
  private final Topology topology;
  private final BitSet measuredRows;
  private final Estimation estimation;
  private final ViewSources sources;
  private final Map<String, Integer> rowOfName;
  private final Cancellation jobs = new Cancellation();
  private final AdviceCache advice;
  private final PlanningView planning;
  private volatile BitSet slowRows = new BitSet();
  private volatile Map<String, Boolean> overloadBits = Map.of();
  private volatile boolean isReady;
  private volatile List<LinkStatus> links;

  public NetworkView(
      NetworkConfig network, Estimation estimation, ViewSources sources, Clock clock) {
    this.network = network;
    topology = network.topology();
    measuredRows = network.measuredRows();
    this.estimation = estimation;
    this.sources = sources;
    rowOfName = topology.rowsByName();
    advice = new AdviceCache(estimation, jobs);
    planning = new PlanningView(network, estimation, jobs, clock, Runtime.getRuntime().maxMemory());
    @Nullable String[] areas = topology.areaNames();
    links =
        IntStream.range(0, areas.length)
            .mapToObj(link -> beforeAnySlot(link, areas[link]))
            .toList();
  }

  private int row(String name) {
    return Objects.requireNonNull(rowOfName.get(name));
  }

  private LinkStatus beforeAnySlot(int row, @Nullable String area) {
    Topology.Link link = topology.links().get(row);
    int cable = topology.cableOf(row);
    Cable ends = network.cables().get(cable);
    Kind kind = measuredRows.get(row) ? Kind.MEASURED : Kind.VIRTUAL;
    return LinkStatus.blank(
        link.name(),
        node(link.from()),
        node(link.to()),
        (topology.forwardLinkOf(cable) == row ? ends.from() : ends.to()).port(),
        link.capacityBps(),
        area,
        kind,
        "no slot yet");
  }

  private String node(int position) {
    return topology.nodes().get(position).name();
  }

  /** Shows a slot. For the slot's thread. */
  public void publish(Estimates slot, Overrides overrides) {
    BitSet downCables = new BitSet();
    estimation.openEvents().stream()
        .filter(event -> event.type() == Event.Type.LINK_DOWN)
        .forEach(event -> downCables.set(topology.cableOf(row(event.link()))));
    Function<Instant, double[]> truth = sources.truth().get();
    double[] truthBps = truth == null ? null : truth.apply(slot.time());
    LinkNotes notes = new LinkNotes(slot, estimation, findings());
    List<LinkStatus> shown = new ArrayList<>();
    for (LinkStatus last : links) {
      int row = shown.size();
      double capacityBps = overrides.capacityBps(topology, row);
      shown.add(
          new LinkStatus(
              last.name(),
              last.src(),
              last.dst(),
              last.srcInterface(),
              capacityBps,
              last.fullCapacityBps(),
              last.area(),
              slot.kind()[row],
              slot.time(),
              slot.bps()[row],
              slot.lower()[row],
              slot.upper()[row],
              slot.expected()[row],
              slot.pValue()[row],
              slot.evidence()[row],
              downCables.get(topology.cableOf(row)),
              notes.of(row, last.name(), capacityBps),
              truthBps == null ? Double.NaN : truthBps[row]));
    }
    BitSet slow = (BitSet) slowRows.clone();
    IntStream.range(0, topology.rowCount())
        .filter(row -> slot.evidence()[row] == Evidence.SLOW)
        .forEach(slow::set);
    slowRows = slow;
    Map<String, Boolean> bits = new HashMap<>();
    overrides.overloadBits().forEach((link, bit) -> bits.put(node(topology.nodeOf(link)), bit));
    overloadBits = bits;
    links = List.copyOf(shown);
    isReady = true;
  }

  @Override
  public @Nullable String whyNotReady() {
    String pause = sources.clockPause().get();
    return pause != null || isReady ? pause : "no slot is stored yet";
  }

  @Override
  public List<LinkStatus> links() {
    return links;
  }

  @Override
  public List<String> edgeTotals() {
    return IntStream.range(topology.linkCount(), topology.rowCount())
        .filter(row -> measuredRows.get(row) || slowRows.get(row))
        .mapToObj(topology.rowNames()::get)
        .toList();
  }

  /** A collector models no router, and shows those that it polls. */
  @Override
  public List<RouterSummary> routers() {
    Map<String, RouterStatus> statuses = new LinkedHashMap<>();
    sources.routers().get().forEach(status -> statuses.put(status.router(), status));
    List<RouterSummary> routers = new ArrayList<>();
    for (Router router : network.routers()) {
      String name = router.name();
      boolean isOverloaded = overloadBits.getOrDefault(name, router.isOverloaded());
      routers.add(RouterSummaries.of(router, isOverloaded, statuses.get(name)));
    }
    if (routers.isEmpty()) {
      statuses.values().forEach(status -> routers.add(RouterSummaries.ofPolled(status)));
    }
    return routers;
  }

  @Override
  public Stream<PortStatus> ports() {
    return sources.ports().statuses();
  }

  @Override
  public Samples linkHistory(List<String> names, List<Aggregate> aggregates, QueryRange span) {
    Selection selection =
        new Selection(
            LinkBlocks.MEASUREMENT,
            List.of("link"),
            names.stream().map(List::of).toList(),
            aggregates);
    return fromStore(() -> sources.history().read(selection, steps(span)));
  }

  @Override
  public float @Nullable [] slowHistory(String link, TimeRange range) {
    return slowRows.get(row(link))
        ? fromStore(() -> SlowSteps.read(sources.history(), link, range))
        : null;
  }

  @Override
  public Samples interfaceHistory(
      List<List<String>> chosen, List<Aggregate> aggregates, QueryRange span) {
    Selection selection =
        new Selection(RouterRates.MEASUREMENT, RouterRates.TAGS, chosen, aggregates);
    return fromStore(() -> SlowSteps.readMixed(sources.history(), selection, steps(span)));
  }

  private TimeRange steps(QueryRange span) {
    return QuerySteps.range(
        span.from().plusMillis(999).getEpochSecond(),
        span.to().getEpochSecond(),
        sources.interval().toSeconds(),
        span.leastStepSeconds(),
        span.maxPoints());
  }

  private static <T> T fromStore(Supplier<T> query) {
    try {
      return query.get();
    } catch (StoreException e) {
      throw new SourceException("cannot read the local store " + e.getMessage(), e);
    }
  }

  @Override
  public float truthBps(String link, TimeRange range, int step) {
    Function<Instant, double[]> truth = sources.truth().get();
    long after = step == 0 ? range.after() : range.endOf(step - 1);
    long interval = sources.interval().toSeconds();
    return (float)
        LongStream.iterate(
                range.endOf(step), end -> truth != null && end > after, end -> end - interval)
            .mapToDouble(end -> requireNonNull(truth).apply(Instant.ofEpochSecond(end))[row(link)])
            .filter(bps -> !Double.isNaN(bps))
            .average()
            .orElse(Double.NaN);
  }

  @Override
  public Outlook forecast(String name, Duration horizon) {
    LinkStatus link = links.get(row(name));
    if (link.time() == null || Double.isNaN(link.bps())) {
      return new Outlook(List.of(), name + " has no forecast: " + link.note());
    }
    if (link.isDown()) {
      // Its past would forecast a repair that nobody has promised.
      return new Outlook(List.of(), name + " has no forecast while it is down");
    }
    long slots = Math.max(1, horizon.dividedBy(sources.interval()));
    List<Prediction> predictions = new ArrayList<>();
    for (long ahead :
        LongStream.rangeClosed(0, FORECAST_POINTS)
            .map(i -> Math.max(1, slots * i / FORECAST_POINTS))
            .distinct()
            .toArray()) {
      Duration lead = sources.interval().multipliedBy(ahead);
      Forecast forecast = estimation.forecast(row(name), lead).orElse(null);
      if (forecast == null) {
        String needed = Units.formatAtLeast(estimation.historyNeeded(lead));
        return new Outlook(
            predictions,
            "a forecast " + Units.formatDuration(lead) + " ahead needs " + needed + " of history");
      }
      predictions.add(new Prediction(link.time().plus(lead), forecast));
    }
    return new Outlook(predictions, null);
  }

  @Override
  public double chanceAbove(String link, Duration horizon, double capacityShare) {
    LinkStatus status = links.get(row(link));
    return status.isDown()
        ? Double.NaN
        : estimation.chanceAbove(row(link), horizon, capacityShare * status.capacityBps());
  }

  @Override
  public List<Event> events(Instant from, Instant to) {
    return fromStore(() -> sources.history().events(openEvents(), from, to));
  }

  @Override
  public List<Event> openEvents() {
    return sources.openEvents().get().stream()
        .filter(event -> rowOfName.containsKey(event.link()))
        .toList();
  }

  @Override
  public List<CableAdvice> advice() {
    return advice.cables().stream().map(this::describe).toList();
  }

  private CableAdvice describe(Advisor.Advice cable) {
    LinkStatus link = links.get(topology.forwardLinkOf(cable.position()));
    return new CableAdvice(
        link,
        Math.abs(cable.changeBps()),
        Math.abs(cable.changeShare()),
        cable.errorBeforeShare(),
        cable.errorAfterShare());
  }

  @Override
  public FlowTable matrix(@Nullable String link) {
    return planning.matrix(link == null ? null : row(link));
  }

  @Override
  public FailureTable worstFailures() {
    return planning.worstFailures(links);
  }

  /** Stops the work in the background. All that is known already is still served. */
  public void stopJobs() {
    jobs.request();
  }

  @Override
  public List<Finding> findings() {
    return sources.findings().open();
  }

  @Override
  public List<Check> health() {
    return sources.health().get();
  }
}
