package netkrige.config.csv;

import java.nio.file.Path;
import java.time.Instant;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import netkrige.config.Demand;
import netkrige.config.InputException;
import netkrige.config.Router;
import netkrige.network.NodeKind;

/** Reads a traffic survey: a mean for each router pair, or a series to take means from. */
public final class DemandsFile {
  private final CsvFile csv;
  private final List<Router> routers;
  private final NameIndex routerIndex;
  private final int sourceColumn;
  private final int destinationColumn;

  private record Pair(String source, String destination) {}

  private DemandsFile(CsvFile csv, List<Router> routers) {
    this.csv = csv;
    this.routers = routers;
    routerIndex = new NameIndex("router", routers.stream().map(Router::name).toList());
    sourceColumn = csv.column("source");
    destinationColumn = csv.column("destination");
  }

  public static List<Demand> read(Path path, List<Router> routers) {
    try (CsvFile csv = CsvFile.open(path, "source", "destination")) {
      DemandsFile file = new DemandsFile(csv, routers);
      List<Demand> demands;
      if (csv.column("mean_bps") >= 0) {
        demands = file.readMeans();
      } else if (csv.column("time") >= 0 && csv.column("bps") >= 0) {
        demands = file.readSeries();
      } else {
        throw csv.problem(
            "expected the columns source,destination,mean_bps,stddev_bps or time,source,destination,bps");
      }
      if (demands.stream().noneMatch(demand -> demand.meanBps() > 0)) {
        throw new InputException(path + ": the survey holds no traffic");
      }
      return demands;
    }
  }

  private List<Demand> readMeans() {
    int meanColumn = csv.column("mean_bps");
    int stddevColumn = csv.column("stddev_bps");
    Map<Pair, Demand> demands = new LinkedHashMap<>();
    while (csv.next()) {
      double meanBps = rate(meanColumn);
      Pair pair = pair(meanBps);
      Demand demand =
          new Demand(
              pair.source(),
              pair.destination(),
              meanBps,
              stddevColumn < 0 ? Double.NaN : csv.number(stddevColumn));
      if (demands.put(pair, demand) != null) {
        throw csv.problem(pair.source() + " to " + pair.destination() + " is there twice");
      }
    }
    return List.copyOf(demands.values());
  }

  /** A pair with no row at one of the file's times had no traffic then. */
  private List<Demand> readSeries() {
    int timeColumn = csv.column("time");
    int bpsColumn = csv.column("bps");
    Map<Instant, Integer> times = new HashMap<>();
    Map<Pair, PairSums> series = new LinkedHashMap<>();
    while (csv.next()) {
      int time = times.computeIfAbsent(csv.time(timeColumn), unused -> times.size());
      double bps = rate(bpsColumn);
      Pair pair = pair(bps);
      if (!series.computeIfAbsent(pair, unused -> new PairSums()).add(time, bps)) {
        throw csv.problem(
            pair.source() + " to " + pair.destination() + " is there twice at this time");
      }
    }
    return series.entrySet().stream()
        .map(each -> each.getValue().demand(each.getKey(), times.size()))
        .toList();
  }

  private double rate(int column) {
    double bps = csv.number(column);
    if (Double.isNaN(bps)) {
      throw csv.problem(
          "column " + csv.header().get(column) + " is blank; give a rate or remove the row");
    }
    return bps;
  }

  private Pair pair(double bps) {
    return new Pair(router(sourceColumn, bps), router(destinationColumn, bps));
  }

  private String router(int column, double bps) {
    Router router = routers.get(csv.parse(column, routerIndex::positionOf));
    if (router.transit() && bps > 0) {
      throw csv.problem(
          router.name()
              + (router.kind() == NodeKind.SEGMENT ? " is a segment" : " is a transit router")
              + ", so no traffic starts or ends there");
    }
    return router.name();
  }

  private static final class PairSums {
    private final BitSet times = new BitSet();
    private double sum;
    private double sumOfSquares;

    boolean add(int time, double bps) {
      boolean isNew = !times.get(time);
      times.set(time);
      sum += bps;
      sumOfSquares += bps * bps;
      return isNew;
    }

    Demand demand(Pair pair, int timeCount) {
      double mean = sum / timeCount;
      double stddev =
          timeCount < 2
              ? Double.NaN
              : Math.sqrt(Math.max(0, sumOfSquares / timeCount - mean * mean));
      return new Demand(pair.source(), pair.destination(), mean, stddev);
    }
  }
}
