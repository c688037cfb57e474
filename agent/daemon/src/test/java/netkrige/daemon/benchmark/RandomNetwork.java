package netkrige.daemon.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.synthetic.Simulation;
import netkrige.kriging.synthetic.Traffic;
import netkrige.network.NodeKind;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;

/** A seeded network with two thirds of its cables measured, and its readings. */
public final class RandomNetwork {
  private static final int SLOW_SLOTS = 30;
  private static final int FILE_SLOT_SECONDS = 900;

  private final Random random = new Random(1);
  private final Topology topology;
  private final BitSet polled = new BitSet();
  private final List<double[]> patterns = new ArrayList<>();
  private final boolean hasSlowLinks;
  private final double[] slowSumsBps;
  private int slowSlots;
  private long second = 1_800_000_000;

  /** With slow links, the other third is read every five minutes, all in the same slot. */
  RandomNetwork(int routerCount, boolean hasSlowLinks) {
    this.hasSlowLinks = hasSlowLinks;
    topology = network(routerCount);
    slowSumsBps = new double[topology.linkCount()];
    IntStream.range(0, topology.cableCount())
        .filter(cable -> cable % 3 > 0)
        .forEach(cable -> polled.set(2 * cable, 2 * cable + 2));
    Simulation simulation =
        Simulation.of(
            new Prior(topology, null), new Traffic(Traffic.Source.STABLE, 0.9, 2, 0), 64, 1);
    RoutingMatrix routing = RoutingMatrix.configured(topology);
    IntStream.range(0, 64)
        .forEach(slot -> patterns.add(routing.loads(simulation.flowsBps(slot, 0))));
  }

  /** Takes a count of routers, a count of hours, and a folder for netkrige.yaml and loads.csv. */
  public static void main(String[] arguments) throws IOException {
    RandomNetwork network = new RandomNetwork(Integer.parseInt(arguments[0]), false);
    int slotCount = Integer.parseInt(arguments[1]) * 3_600 / FILE_SLOT_SECONDS;
    Files.writeString(Path.of(arguments[2], "netkrige.yaml"), network.config());
    Files.writeString(Path.of(arguments[2], "loads.csv"), network.loads(slotCount));
  }

  Topology topology() {
    return topology;
  }

  BitSet polled() {
    return polled;
  }

  private String config() {
    StringBuilder yaml = new StringBuilder("interval: " + FILE_SLOT_SECONDS + "s\nrouters:\n");
    topology.nodes().forEach(node -> yaml.append("  " + node.name() + ": {}\n"));
    yaml.append("links:\n");
    for (int cable = 0; cable < topology.cableCount(); cable++) {
      Topology.Link link = topology.links().get(topology.forwardLinkOf(cable));
      yaml.append(
          String.format(
              Locale.ROOT,
              "  - {from: r%d, to: r%d, capacity: %.0f, metric: %d}\n",
              link.from(),
              link.to(),
              link.capacityBps(),
              link.metric()));
    }
    return yaml.toString();
  }

  private String loads(int slotCount) {
    StringBuilder csv = new StringBuilder("time");
    polled.stream().forEach(link -> csv.append(',').append(topology.links().get(link).name()));
    for (int slot = 0; slot < slotCount; slot++) {
      Readings readings = next(FILE_SLOT_SECONDS, 0, new BitSet());
      csv.append('\n').append(readings.time());
      polled.stream().forEach(link -> csv.append(',').append(Math.round(readings.bps()[link])));
    }
    return csv.append('\n').toString();
  }

  /** Each router joins the two nearest before it, with distance as the metric. */
  private Topology network(int routerCount) {
    double[][] places =
        Stream.generate(() -> random.doubles(2).toArray())
            .limit(routerCount)
            .toArray(double[][]::new);
    List<Topology.Link> links = new ArrayList<>();
    for (int to = 1; to < routerCount; to++) {
      double[] here = places[to];
      ToDoubleFunction<Integer> distance =
          from -> Math.hypot(places[from][0] - here[0], places[from][1] - here[1]);
      for (int from :
          IntStream.range(0, to)
              .boxed()
              .sorted(Comparator.comparingDouble(distance))
              .limit(to > 2 && to < 6 ? 3 : 2)
              .toList()) {
        long metric = 1 + Math.round(1000 * distance.applyAsDouble(from));
        links.add(new Topology.Link("r" + from + "->r" + to, from, to, 1e11, metric, Double.NaN));
        links.add(new Topology.Link("r" + to + "->r" + from, to, from, 1e11, metric, Double.NaN));
      }
    }
    return new Topology(
        IntStream.range(0, routerCount)
            .mapToObj(i -> new Topology.Node("r" + i, NodeKind.ROUTER))
            .toList(),
        links,
        List.of());
  }

  Readings next(long stepSeconds, double unreadShare, BitSet down) {
    second += stepSeconds;
    double[] loads = patterns.get(random.nextInt(patterns.size()));
    double daily = 1 + 0.3 * Math.sin(2 * Math.PI * second / 86_400);
    double unreadOfPolled = unreadShare * topology.linkCount() / polled.cardinality();
    return new Readings(
        Instant.ofEpochSecond(second),
        Matrices.vector(
            loads.length,
            row ->
                polled.get(row) && random.nextDouble() >= unreadOfPolled
                    ? daily * loads[row] * (1 + 0.02 * random.nextGaussian())
                    : Double.NaN),
        down,
        hasSlowLinks ? slowReadings(loads, daily, stepSeconds) : List.of());
  }

  private List<SlowReading> slowReadings(double[] loads, double daily, long stepSeconds) {
    Arrays.setAll(slowSumsBps, link -> slowSumsBps[link] + daily * loads[link]);
    if (++slowSlots * stepSeconds < 10 * SLOW_SLOTS) {
      return List.of();
    }
    List<SlowReading> readings =
        IntStream.range(0, topology.linkCount())
            .filter(link -> !polled.get(link))
            .mapToObj(
                link ->
                    new SlowReading(
                        link,
                        1000 * (second - slowSlots * stepSeconds),
                        1000 * second,
                        slowSumsBps[link] / slowSlots))
            .toList();
    Arrays.fill(slowSumsBps, 0);
    slowSlots = 0;
    return readings;
  }
}
