package netkrige.daemon.serve;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.snmp.RouterStatus;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.config.text.Units;
import netkrige.daemon.pipeline.Estimation;
import netkrige.datasource.source.NetworkSource;
import netkrige.kriging.Estimates;
import netkrige.kriging.Event;
import netkrige.kriging.Evidence;
import netkrige.kriging.Forecast;
import netkrige.kriging.Kind;
import netkrige.kriging.routing.Topology;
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
  private final Backing backing;
  private final List<String> rowNames;
  private final Map<String, Integer> rowOfName = new HashMap<>();
  private final LinkHistory history;
  private final Map<String, List<Port>> ports = new ConcurrentHashMap<>();
  private volatile boolean isReady;
  private volatile List<Link> links;

  public NetworkView(
      NetworkConfig network,
      Topology topology,
      BitSet measuredRows,
      Estimation estimation,
      Backing backing) {
    this.network = network;
    this.topology = topology;
    this.measuredRows = measuredRows;
    this.estimation = estimation;
    this.backing = backing;
    rowNames = topology.rowNames();
    rowNames.forEach(name -> rowOfName.put(name, rowOfName.size()));
    history = new LinkHistory(backing, this::row);
    links = IntStream.range(0, topology.links().size()).mapToObj(this::beforeAnySlot).toList();
  }

  private int row(String name) {
    return Objects.requireNonNull(rowOfName.get(name));
  }

  private Link beforeAnySlot(int row) {
    Topology.Link link = topology.links().get(row);
    Kind kind = measuredRows.get(row) ? Kind.MEASURED : Kind.VIRTUAL;
    double none = Double.NaN;
    return new Link(
        link.name(),
        node(link.from()),
        node(link.to()),
        link.capacityBps(),
        kind.label(),
        null,
        none,
        none,
        none,
        none,
        none,
        null,
        false,
        "no slot yet",
        none);
  }

  private String node(int position) {
    return topology.nodes().get(position).name();
  }

  /** Shows a slot. For the slot's thread. */
  public void publish(Estimates slot, List<RouterRates> rates) {
    rates.forEach(router -> ports.put(router.router(), router.ports()));
    BitSet downCables = new BitSet();
    estimation.openEvents().stream()
        .filter(event -> event.type() == netkrige.kriging.Event.Type.LINK_DOWN)
        .forEach(event -> downCables.set(event.row() / 2));
    Function<Instant, double[]> truth = backing.truth().get();
    double[] truthBps = truth == null ? null : truth.apply(slot.time());
    List<Link> shown = new ArrayList<>();
    for (Link last : links) {
      int row = shown.size();
      Evidence evidence = slot.evidence()[row];
      shown.add(
          new Link(
              last.name(),
              last.src(),
              last.dst(),
              last.capacityBps(),
              slot.kind()[row].label(),
              slot.time(),
              slot.bps()[row],
              slot.lower()[row],
              slot.upper()[row],
              slot.expected()[row],
              slot.pValue()[row],
              evidence == null ? null : evidence.label(),
              downCables.get(row / 2),
              Double.isNaN(slot.bps()[row]) ? estimation.whyNoEstimate(row) : null,
              truthBps == null ? Double.NaN : truthBps[row]));
    }
    links = List.copyOf(shown);
    isReady = true;
  }

  @Override
  public boolean isReady() {
    return isReady;
  }

  @Override
  public List<Link> links() {
    return links;
  }

  @Override
  public List<String> edgeTotals() {
    return measuredRows.stream()
        .filter(row -> row >= topology.links().size())
        .mapToObj(rowNames::get)
        .toList();
  }

  /** A collector models no router, and shows those that it polls. */
  @Override
  public List<Router> routers() {
    Map<String, RouterStatus> statuses = new LinkedHashMap<>();
    backing.routers().get().forEach(status -> statuses.put(status.router(), status));
    List<Router> routers = new ArrayList<>();
    network
        .routers()
        .forEach(
            router ->
                routers.add(
                    router(
                        router.name(),
                        router.agent() != null,
                        router.location(),
                        statuses.get(router.name()))));
    if (routers.isEmpty()) {
      statuses.forEach((name, status) -> routers.add(router(name, true, null, status)));
    }
    return routers;
  }

  private static Router router(
      String name,
      boolean isPolled,
      netkrige.config.Router.@Nullable Location place,
      @Nullable RouterStatus status) {
    double latitude = place == null ? Double.NaN : place.latitude();
    double longitude = place == null ? Double.NaN : place.longitude();
    if (status == null) {
      return new Router(
          name,
          latitude,
          longitude,
          isPolled ? "starting" : Router.UNPOLLED,
          null,
          null,
          Double.NaN,
          0,
          0);
    }
    String problem =
        status.error() != null || status.warnings().isEmpty()
            ? status.error()
            : String.join("; ", status.warnings());
    return new Router(
        name,
        latitude,
        longitude,
        status.state().name().toLowerCase(Locale.ROOT),
        problem,
        status.lastAnswer(),
        status.replySeconds(),
        status.interfaces(),
        status.timeouts());
  }

  @Override
  public List<String> interfaces(String router) {
    return ports.getOrDefault(router, List.of()).stream().map(Port::name).toList();
  }

  @Override
  public Samples linkHistory(List<String> names, List<Quantity> quantities, Span span) {
    return history.links(names, quantities, span);
  }

  @Override
  public Samples interfaceHistory(List<List<String>> chosen, Span span) {
    return history.interfaces(chosen, span);
  }

  @Override
  public Outlook forecast(String name, Duration horizon) {
    Link link = links.get(row(name));
    if (link.time() == null || link.note() != null) {
      return new Outlook(List.of(), name + " has no forecast: " + link.note());
    }
    if (link.isDown()) {
      // Its past would forecast a repair that nobody has promised.
      return new Outlook(List.of(), name + " has no forecast while it is down");
    }
    long slots = Math.max(1, horizon.dividedBy(backing.interval()));
    List<Prediction> predictions = new ArrayList<>();
    for (long ahead :
        LongStream.rangeClosed(0, FORECAST_POINTS)
            .map(i -> Math.max(1, slots * i / FORECAST_POINTS))
            .distinct()
            .toArray()) {
      Duration lead = backing.interval().multipliedBy(ahead);
      Forecast forecast = estimation.forecast(row(name), lead).orElse(null);
      if (forecast == null) {
        long minutes = estimation.historyNeeded(lead).plusSeconds(59).toMinutes();
        String needed = minutes > 120 ? (minutes + 59) / 60 + " hours" : minutes + " minutes";
        return new Outlook(
            predictions,
            "a forecast " + Units.formatDuration(lead) + " ahead needs " + needed + " of history");
      }
      predictions.add(
          new Prediction(
              link.time().plus(lead), forecast.bps(), forecast.lower(), forecast.upper()));
    }
    return new Outlook(predictions, null);
  }

  @Override
  public double chanceAbove(String link, Duration horizon, double capacityShare) {
    return links.get(row(link)).isDown()
        ? Double.NaN
        : estimation.chanceAbove(row(link), horizon, capacityShare);
  }

  @Override
  public List<Event> events(Instant from, Instant to) {
    List<Event> open =
        estimation.openEvents().stream()
            .map(
                event ->
                    new Event(
                        rowNames.get(event.row()),
                        event.type().label(),
                        event.start(),
                        null,
                        event.expectedBps(),
                        event.seenBps()))
            .toList();
    return backing.history().withReader(reader -> StoredEvents.overlapping(reader, open, from, to));
  }

  @Override
  public List<Advice> advice() {
    return estimation.advice().stream()
        .map(
            advice -> {
              Link link = links.get(2 * advice.position());
              return new Advice(
                  link.name(),
                  link.src(),
                  link.dst(),
                  Math.abs(advice.changeBps()),
                  Math.abs(advice.changeShare()));
            })
        .toList();
  }

  @Override
  public List<Check> health() {
    return backing.health().get();
  }
}
