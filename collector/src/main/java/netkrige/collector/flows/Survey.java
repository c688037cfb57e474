package netkrige.collector.flows;

import java.io.IOException;
import java.io.Reader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import netkrige.config.Demand;
import netkrige.config.NetworkConfig;
import netkrige.config.Prefix;
import netkrige.config.Router;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Adds flow records up to a traffic survey. A flow is exported by each router that it passes, and
 * maybe on the way in and out, so for each router pair only one point of view counts: the source
 * router's, else the one that saw most. Memory grows with routers and time, not with records.
 */
public final class Survey {
  private static final Logger LOG = LoggerFactory.getLogger(Survey.class);
  private static final int MAX_LOGGED = 10;
  private static final int MAX_STRANGERS = 1000;
  private static final int MIN_STEPS_FOR_DEVIATION = 3;

  /**
   * The demands, and what became of the bytes.
   *
   * @param repeatedBytes those that another record has counted
   * @param unplacedBytes by cause
   */
  public record Result(
      List<Demand> demands,
      long records,
      long badRecords,
      Duration covered,
      double placedBytes,
      double repeatedBytes,
      Map<String, Double> unplacedBytes) {}

  private final List<Router> routers;
  private final long stepMillis;
  private final @Nullable Duration span;
  private final AddressOwners owners;
  private final IngressPoints entrances;
  private final Map<Optional<Prefix>, Integer> strangers = new HashMap<>();
  private final Map<ExporterView, ByteSeries> views = new HashMap<>();
  private final Map<String, Double> unplaced = new TreeMap<>();
  private final ByteSeries all = new ByteSeries();
  private long firstMillis = Long.MAX_VALUE;
  private long lastMillis;
  private long records;
  private long badRecords;

  /**
   * @param step the length of time over which deviations are taken
   * @param span how long a record without an end lasts
   */
  public Survey(NetworkConfig network, Duration step, @Nullable Duration span) {
    routers = network.routers();
    stepMillis = step.toMillis();
    this.span = span;
    owners = new AddressOwners(routers);
    entrances = new IngressPoints(network);
  }

  /** Adds a file's records. A bad one is counted, and the first few are logged with their place. */
  public void read(String name, Reader reader) throws IOException {
    FlowFile.read(
        reader,
        new FlowFile.Sink() {
          @Override
          public void record(long line, Function<FlowRecord.Part, String> parts) {
            try {
              add(FlowRecord.of(parts, span));
            } catch (IllegalArgumentException e) {
              bad(line, String.valueOf(e.getMessage()));
            }
          }

          @Override
          public void bad(long line, String cause) {
            if (badRecords++ < MAX_LOGGED) {
              LOG.warn("{}:{}: skipped: {}", name, line, cause);
            }
          }
        });
  }

  private void add(FlowRecord flow) {
    records++;
    all.add(flow, stepMillis);
    firstMillis = Math.min(firstMillis, flow.startMillis());
    lastMillis = Math.max(lastMillis, flow.endMillis());
    int source = owners.of(flow.source());
    int destination = owners.of(flow.destination());
    int exporter = exporter(flow.exporter());
    if (destination < 0) {
      unplaced.merge("no router has a prefix for the destination", flow.bytes(), Double::sum);
    } else if (source < 0 && exporter < 0) {
      unplaced.merge(
          "no router has a prefix for the source, or is the exporter", flow.bytes(), Double::sum);
    } else {
      ExporterView view = new ExporterView(source, destination, exporter, flow.isEgress());
      views.computeIfAbsent(view, unused -> new ByteSeries()).add(flow, stepMillis);
      if (source < 0) {
        entrances.add(flow, view);
      }
    }
  }

  private int exporter(@Nullable Prefix address) {
    int router = address == null ? -1 : owners.ofExporter(address);
    if (router >= 0) {
      return router;
    }
    if (strangers.size() < MAX_STRANGERS) {
      strangers.putIfAbsent(Optional.ofNullable(address), -2 - strangers.size());
    }
    return strangers.getOrDefault(Optional.ofNullable(address), -1);
  }

  /** Exporters that the config gives to no router. */
  public List<String> unknownExporters() {
    return strangers.keySet().stream()
        .flatMap(Optional::stream)
        .map(Prefix::toString)
        .sorted()
        .toList();
  }

  /** For when all is read. */
  public Result result() {
    Map<ExporterView, Double> ownShares = entrances.ownShares();
    Map<Integer, ByteSeries> pairs = new TreeMap<>();
    Map<String, Double> lost = new TreeMap<>(unplaced);
    for (ExporterView view : viewsThatCount()) {
      int source = view.source() < 0 ? view.exporter() : view.source();
      double share = view.source() < 0 ? ownShares.getOrDefault(view, 1.0) : 1;
      ByteSeries series = Objects.requireNonNull(views.get(view));
      if (share > 0
          && (routers.get(source).transit() || routers.get(view.destination()).transit())) {
        lost.merge(
            "it would start or end at a transit router", share * series.total(), Double::sum);
      } else if (share > 0) {
        pairs
            .computeIfAbsent(
                source * routers.size() + view.destination(), unused -> new ByteSeries())
            .add(series, share);
      }
    }
    long[] steps = all.steps().toArray();
    long coveredMillis = LongStream.of(steps).map(this::coveredMillis).sum();
    List<Demand> demands = new ArrayList<>();
    pairs.forEach((pair, series) -> demands.add(demand(pair, series, steps, coveredMillis)));
    double placed = pairs.values().stream().mapToDouble(ByteSeries::total).sum();
    double repeated =
        all.total() - placed - lost.values().stream().mapToDouble(Double::doubleValue).sum();
    return new Result(
        demands,
        records,
        badRecords,
        Duration.ofMillis(coveredMillis),
        placed,
        Math.max(0, repeated),
        lost);
  }

  /** One for each pair of routers, and all with an unlisted source, which count in part. */
  private List<ExporterView> viewsThatCount() {
    Comparator<ExporterView> preference =
        Comparator.comparing((ExporterView view) -> view.exporter() == view.source())
            .thenComparingDouble(view -> Objects.requireNonNull(views.get(view)).total());
    List<ExporterView> counted = new ArrayList<>();
    Map<List<Integer>, ExporterView> best = new HashMap<>();
    for (ExporterView view : views.keySet()) {
      if (view.source() < 0) {
        counted.add(view);
      } else {
        best.merge(
            List.of(view.source(), view.destination()), view, BinaryOperator.maxBy(preference));
      }
    }
    counted.addAll(best.values());
    return counted;
  }

  /** A step with no record at all is a gap in the files, not a time without traffic. */
  private long coveredMillis(long step) {
    return Math.min(lastMillis, (step + 1) * stepMillis) - Math.max(firstMillis, step * stepMillis);
  }

  private Demand demand(int pair, ByteSeries series, long[] steps, long coveredMillis) {
    double[] bps =
        LongStream.of(steps)
            .filter(step -> 2 * coveredMillis(step) >= stepMillis)
            .mapToDouble(step -> 8000 * series.at(step) / (double) coveredMillis(step))
            .toArray();
    double meanBps = 8000 * series.total() / (double) coveredMillis;
    double variance =
        DoubleStream.of(bps).map(each -> (each - meanBps) * (each - meanBps)).sum()
            / (bps.length - 1);
    // Records that --span stretches over several steps say nothing of the changes among those.
    boolean isResolved =
        bps.length >= MIN_STEPS_FOR_DEVIATION && (span == null || (span.toMillis() <= stepMillis));
    return new Demand(
        routers.get(pair / routers.size()).name(),
        routers.get(pair % routers.size()).name(),
        meanBps,
        isResolved ? Math.sqrt(variance) : Double.NaN);
  }
}
