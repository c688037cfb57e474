package netkrige.daemon.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.daemon.demo.PaperExperiment;
import netkrige.kriging.ModelState;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.anomaly.Sensitivity;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.DefaultEstimator;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.synthetic.Simulation;
import netkrige.kriging.synthetic.Traffic;
import netkrige.network.ModelKind;
import netkrige.network.NodeKind;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import netkrige.testbed.Child;

/** Times the default model on random networks with two thirds of their cables measured. */
public final class ModelBenchmark {
  private static final int WINDOW_SLOTS = 1_500;
  private static final int TIMED_SLOTS = 150;
  private static final int SLOW_SLOTS = 30;

  private final Random random = new Random(1);
  private final Topology topology;
  private final BitSet polled = new BitSet();
  private final List<double[]> patterns = new ArrayList<>();
  private final List<Double> fitSeconds = new CopyOnWriteArrayList<>();
  private final boolean hasSlowLinks;
  private final double[] slowSumsBps;
  private int slowSlots;
  private volatile boolean isFitting;
  private long second = 1_800_000_000;

  /** With slow links, the other third is read every five minutes, all in the same slot. */
  private ModelBenchmark(int routerCount, boolean hasSlowLinks) {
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

  public static void main(String[] arguments) throws Exception {
    System.out.println(
        "routers  links  slow  slot ms  mean ms  in gaps ms  worst in a fit ms  first fit s  later fit s  reroute s  save s  live MB");
    for (int routerCount : new int[] {50, 200, 500}) {
      new ModelBenchmark(routerCount, false).run();
    }
    new ModelBenchmark(500, true).run();
    System.out.println(
        "Slots are medians but for the mean, with forecasts and anomalies; in gaps, one link in 20 has no reading. The heap is limited to 1 GB.");
    replay();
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
        links.add(new Topology.Link(from + "->" + to, from, to, 1e11, metric, Double.NaN));
        links.add(new Topology.Link(to + "->" + from, to, from, 1e11, metric, Double.NaN));
      }
    }
    return new Topology(
        IntStream.range(0, routerCount)
            .mapToObj(i -> new Topology.Node("r" + i, NodeKind.ROUTER))
            .toList(),
        links,
        List.of());
  }

  private Readings next(long stepSeconds, double unreadShare, BitSet down) {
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

  private Worker timedWorker() {
    return (job, isUrgent) -> {
      isFitting = true;
      long start = System.nanoTime();
      new Thread(
              () -> {
                job.run();
                fitSeconds.add((System.nanoTime() - start) / 1e9);
                isFitting = false;
              })
          .start();
    };
  }

  /** A model that starts with a full window, as after a restart. */
  private Model restoredModel() {
    Prior prior = new Prior(topology, null);
    Sensitivity sensitivity = new Sensitivity(3, 0, 0.3, 4);
    DefaultEstimator past = new DefaultEstimator(prior, polled, 400, sensitivity, Worker.INLINE);
    IntStream.range(0, WINDOW_SLOTS)
        .forEach(
            slot -> past.remember(next(400, 0, new BitSet()), RoutingState.configured(topology)));
    Map<String, float[]> saved = new TreeMap<>();
    past.save(new ModelState(saved, topology));
    Model model =
        new Model(
            new ModelSettings(ModelKind.DEFAULT, 0.9, 2, sensitivity),
            prior,
            polled,
            10,
            true,
            timedWorker());
    model.restore(new ModelState(saved, topology));
    return model;
  }

  private void run() throws InterruptedException {
    Model model = restoredModel();
    BitSet none = new BitSet();
    slotsDuringFit(model, none);
    double worstMillis = 0;
    while (fitSeconds.size() < 2) {
      worstMillis = Math.max(worstMillis, slotsDuringFit(model, none));
    }
    double[] plain =
        IntStream.range(0, TIMED_SLOTS)
            .mapToDouble(slot -> slotMillis(model, next(10, 0, none)))
            .sorted()
            .toArray();
    double[] unread =
        IntStream.range(0, TIMED_SLOTS)
            .mapToDouble(slot -> slotMillis(model, next(10, 0.05, none)))
            .sorted()
            .toArray();
    slotsDuringFit(model, none);
    slotsDuringFit(model, BitSet.valueOf(new long[] {0b1100}));
    double rerouteSeconds = fitSeconds.get(fitSeconds.size() - 1);
    long start = System.nanoTime();
    model.save(new ModelState(new TreeMap<>(), topology));
    double saveSeconds = (System.nanoTime() - start) / 1e9;
    System.gc();
    long liveBytes = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    System.out.printf(
        Locale.ROOT,
        "%7d %6d %5d %8.1f %8.1f %11.1f %18.0f %12.1f %12.1f %10.1f %7.2f %8d%n",
        topology.nodes().size(),
        topology.linkCount(),
        model.slowLevels().orElseThrow().rows().count(),
        plain[TIMED_SLOTS / 2],
        DoubleStream.of(plain).average().orElseThrow(),
        unread[TIMED_SLOTS / 2],
        worstMillis,
        fitSeconds.get(0),
        fitSeconds.get(1),
        rerouteSeconds,
        saveSeconds,
        liveBytes >> 20);
    // Keeps the model alive while the heap is measured.
    model.openEvents();
  }

  /** One slot, and one a second for as long as a fit runs. Returns the slowest. */
  private double slotsDuringFit(Model model, BitSet down) throws InterruptedException {
    double worstMillis = slotMillis(model, next(10, 0, down));
    int fitCount = fitSeconds.size();
    for (int waits = 1; isFitting && fitSeconds.size() == fitCount; waits++) {
      Thread.sleep(50);
      worstMillis =
          waits % 20 == 0 && isFitting
              ? Math.max(worstMillis, slotMillis(model, next(10, 0, down)))
              : worstMillis;
    }
    return worstMillis;
  }

  private static double slotMillis(Model model, Readings readings) {
    long start = System.nanoTime();
    model.step(readings);
    return (System.nanoTime() - start) / 1e6;
  }

  private static void replay() throws Exception {
    try (Scratch scratch = Scratch.create()) {
      Path folder = scratch.path();
      Files.writeString(folder.resolve("n.yaml"), PaperExperiment.yaml());
      Child.netkrige(folder, "simulate", "-c", "n.yaml", "--out", "all.csv").exitStatus();
      try (Stream<String> lines = Files.lines(folder.resolve("all.csv"))) {
        Files.write(
            folder.resolve("in.csv"),
            lines.map(line -> String.join(",", Arrays.copyOf(line.split(",", -1), 19))).toList());
      }
      long start = System.nanoTime();
      int status =
          Child.netkrige(folder, "replay", "-c", "n.yaml", "--loads", "in.csv", "--out", "out.csv")
              .exitStatus();
      System.out.printf(
          Locale.ROOT,
          "Replay of a day of 10 s slots on the demo's network, start-up included: %.1f s, status %d%n",
          (System.nanoTime() - start) / 1e9,
          status);
    }
  }
}
