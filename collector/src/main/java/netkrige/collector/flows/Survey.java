package netkrige.collector.flows;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Reader;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import netkrige.config.Demand;
import netkrige.config.NetworkConfig;
import netkrige.config.Prefix;
import netkrige.config.Router;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Adds flow records up to a traffic survey. Memory grows with routers and time, not with records.
 */
public final class Survey {
  private static final Logger LOG = LoggerFactory.getLogger(Survey.class);
  private static final int MAX_LOGGED = 10;
  private static final int MAX_STRANGERS = 1000;
  private static final int MIN_STEPS_FOR_DEVIATION = 3;

  /**
   * The demands, and what became of the bytes.
   *
   * @param arrivalTick how long each record is taken to cover, if none says; else zero
   * @param repeatedBytes those that another record has counted
   * @param exitlessBytes those that have neither a next hop nor more than a default route
   * @param unplacedBytes by cause
   * @param doubts sentences on where the records disagree or fall short
   */
  public record Result(
      List<Demand> demands,
      long records,
      long badRecords,
      Duration covered,
      Duration arrivalTick,
      double placedBytes,
      double repeatedBytes,
      double exitlessBytes,
      Map<String, Double> unplacedBytes,
      List<String> doubts) {}

  /** It holds its key, so that all who keep a view can share one. */
  private record ViewBytes(ExporterView view, ByteSeries series) {}

  private final NetworkConfig network;
  private final long stepMillis;
  private final @Nullable Duration span;
  private final FlowParser parser;
  private final AddressOwners owners;
  private final Distances distances;
  private final IngressPoints entrances;
  private final Coverage coverage;
  private final SurveyReport report = new SurveyReport();
  private final Map<@Nullable Prefix, Integer> strangers = new HashMap<>();
  private final Map<ExporterView, ViewBytes> views = new HashMap<>();
  private double sourcelessBytes;
  private long records;
  private long badRecords;

  /**
   * @param step the length of time over which deviations are taken
   * @param span how long a record without an end lasts
   * @param zone that of times which name none
   */
  public Survey(NetworkConfig network, Duration step, @Nullable Duration span, ZoneId zone) {
    this.network = network;
    stepMillis = step.toMillis();
    this.span = span;
    parser = new FlowParser(span, zone);
    owners = new AddressOwners(network.routers());
    distances = new Distances(network);
    entrances = new IngressPoints(network, distances);
    coverage = new Coverage(stepMillis);
  }

  /** Adds a file's records. A bad one is counted, and the first few are logged with their place. */
  public void read(String name, Reader reader) throws IOException {
    FieldUse use = new FieldUse();
    FlowFile.read(
        reader,
        new FlowFile.Sink() {
          @Override
          public void record(long line, FlowFields fields) {
            use.note(fields);
            try {
              add(parser.parse(fields), use);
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
    report.add(use);
  }

  private void add(FlowRecord flow, FieldUse use) {
    records++;
    coverage.add(flow);
    if (flow.exporter() == null) {
      use.noteNoExporter();
    }
    ExporterView view =
        new ExporterView(
            owners.of(flow.source()),
            owners.of(flow.destination()),
            owners.routerAt(flow.bgpNextHop()),
            exporter(flow.exporter()),
            flow.isEgress());
    report.add(flow, view);
    if (view.source().router() < 0 && view.exporter() < 0) {
      sourcelessBytes += flow.bytes();
      return;
    }
    ViewBytes known = views.computeIfAbsent(view, key -> new ViewBytes(key, new ByteSeries()));
    known.series().add(flow, stepMillis);
    if (view.source().isOutside() && view.exporter() >= 0) {
      entrances.add(flow, known.view());
    }
  }

  /** An exporter that is no router gets a number of its own, below 0. */
  private int exporter(@Nullable Prefix address) {
    int router = owners.routerAt(address);
    if (router >= 0) {
      return router;
    }
    if (strangers.size() < MAX_STRANGERS) {
      strangers.putIfAbsent(address, -2 - strangers.size());
    }
    return strangers.getOrDefault(address, -1);
  }

  private ByteSeries series(ExporterView view) {
    return requireNonNull(views.get(view)).series();
  }

  /** For when all is read. */
  public Result result() {
    List<Router> routers = network.routers();
    Exits exits = new Exits(network, views.keySet());
    Map<Integer, ByteSeries> pairs = new TreeMap<>();
    Map<String, Double> lost = new TreeMap<>();
    lost.put("no router has a prefix for the source, or is the exporter", sourcelessBytes);
    double exitless = 0;
    ViewChoice choice =
        new ViewChoice(
            network, views.keySet(), view -> series(view).total(), exits, distances, entrances);
    for (CountedView counted : choice.counted) {
      ExporterView view = counted.view();
      double bytes = counted.share() * series(view).total();
      exitless += view.destination().isOutside() && !exits.isByNextHop(view) ? bytes : 0;
      if (counted.exit() < 0) {
        lost.merge("no router has a prefix for the destination", bytes, Double::sum);
      } else if (routers.get(counted.entrance()).transit()
          || routers.get(counted.exit()).transit()) {
        lost.merge("it would start or end at a transit router", bytes, Double::sum);
      } else if (counted.share() > 0) {
        pairs
            .computeIfAbsent(
                counted.entrance() * routers.size() + counted.exit(), unused -> new ByteSeries())
            .add(series(view), counted.share());
      }
    }
    lost.values().removeIf(bytes -> bytes == 0);
    double placed = pairs.values().stream().mapToDouble(ByteSeries::total).sum();
    double unplaced = lost.values().stream().mapToDouble(Double::doubleValue).sum();
    Coverage.CoveredTime covered = coverage.covered();
    return new Result(
        demands(pairs, covered),
        records,
        badRecords,
        covered.total(),
        coverage.arrivalTick(),
        placed,
        Math.max(0, coverage.bytes() - placed - unplaced),
        exitless,
        lost,
        new SurveyDoubts(routers, covered, placed + unplaced).of(choice, seriesByExporter()));
  }

  private Map<Integer, List<ByteSeries>> seriesByExporter() {
    return views.values().stream()
        .collect(
            Collectors.groupingBy(
                each -> each.view().exporter(),
                TreeMap::new,
                Collectors.mapping(ViewBytes::series, Collectors.toList())));
  }

  /** For people: what became of the records, and what the result cannot know. */
  public String describe(Result result) {
    return report.text(result);
  }

  private List<Demand> demands(Map<Integer, ByteSeries> pairs, Coverage.CoveredTime covered) {
    List<Router> routers = network.routers();
    double coveredMillis = (double) covered.total().toMillis();
    List<Map.Entry<Long, Long>> steps =
        covered.millisByStep().entrySet().stream()
            .filter(step -> 2 * step.getValue() >= stepMillis)
            .toList();
    // Records that cover several steps each say nothing of the changes among those.
    boolean isResolved =
        steps.size() >= MIN_STEPS_FOR_DEVIATION
            && (span == null ? coverage.arrivalTick() : span).toMillis() <= stepMillis;
    List<Demand> demands = new ArrayList<>();
    pairs.forEach(
        (pair, series) -> {
          double meanBps = 8000 * series.total() / coveredMillis;
          DoubleStream errors =
              steps.stream()
                  .mapToDouble(
                      step -> 8000 * series.at(step.getKey()) / (double) step.getValue() - meanBps);
          demands.add(
              new Demand(
                  routers.get(pair / routers.size()).name(),
                  routers.get(pair % routers.size()).name(),
                  meanBps,
                  isResolved
                      ? Math.sqrt(errors.map(each -> each * each).sum() / (steps.size() - 1))
                      : Double.NaN));
        });
    return demands;
  }
}
