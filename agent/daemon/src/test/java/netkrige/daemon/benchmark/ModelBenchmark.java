package netkrige.daemon.benchmark;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.ModelState;
import netkrige.kriging.anomaly.Sensitivity;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.DefaultEstimator;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.network.ModelKind;
import netkrige.network.Readings;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/** Times the default model's slots and fits, for benchmarks/model. */
public final class ModelBenchmark {
  private static final int WINDOW_SLOTS = 1_500;
  private static final int TIMED_SLOTS = 150;
  private static final double UNREAD_SHARE = 0.05;

  private final RandomNetwork network;
  private final Topology topology;
  private final List<Double> fitSeconds = new CopyOnWriteArrayList<>();
  private volatile boolean isFitting;

  private ModelBenchmark(RandomNetwork network) {
    this.network = network;
    topology = network.topology();
  }

  /** Takes a count of routers, such as 500, or 500-slow for one with slow links. */
  public static void main(String[] arguments) throws InterruptedException {
    System.out.println(
        "routers  links  slow  slot ms  mean ms  in gaps ms  cold in gaps ms  worst in a fit ms  first fit s  later fit s  reroute s  save s  live MB");
    int routerCount = Integer.parseInt(arguments[0].replace("-slow", ""));
    new ModelBenchmark(new RandomNetwork(routerCount, arguments[0].endsWith("-slow"))).run();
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
    DefaultEstimator past =
        new DefaultEstimator(prior, network.polled(), 400, sensitivity, Worker.INLINE);
    IntStream.range(0, WINDOW_SLOTS)
        .forEach(
            slot ->
                past.remember(
                    network.next(400, 0, new BitSet()), RoutingState.configured(topology)));
    Map<String, float[]> saved = new TreeMap<>();
    past.save(new ModelState(saved, topology));
    Model model =
        new Model(
            new ModelSettings(ModelKind.DEFAULT, 0.9, 2, sensitivity),
            prior,
            network.polled(),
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
    // Slots that come without a pause outrun the optimising compiler, so it gets a first round.
    sortedSlotMillis(model, 0);
    double[] coldUnread = sortedSlotMillis(model, UNREAD_SHARE);
    double[] plain = sortedSlotMillis(model, 0);
    double[] unread = sortedSlotMillis(model, UNREAD_SHARE);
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
        "%7d %6d %5d %8.1f %8.1f %11.1f %16.1f %18.0f %12.1f %12.1f %10.1f %7.2f %8d%n",
        topology.nodes().size(),
        topology.linkCount(),
        model.slowLevels().orElseThrow().rows().count(),
        plain[TIMED_SLOTS / 2],
        DoubleStream.of(plain).average().orElseThrow(),
        unread[TIMED_SLOTS / 2],
        coldUnread[TIMED_SLOTS / 2],
        worstMillis,
        fitSeconds.get(0),
        fitSeconds.get(1),
        rerouteSeconds,
        saveSeconds,
        liveBytes >> 20);
    // Keeps the model alive while the heap is measured.
    model.openEvents();
  }

  private double[] sortedSlotMillis(Model model, double unreadShare) {
    return IntStream.range(0, TIMED_SLOTS)
        .mapToDouble(slot -> slotMillis(model, network.next(10, unreadShare, new BitSet())))
        .sorted()
        .toArray();
  }

  /** One slot, and one a second for as long as a fit runs. Returns the slowest. */
  private double slotsDuringFit(Model model, BitSet down) throws InterruptedException {
    double worstMillis = slotMillis(model, network.next(10, 0, down));
    int fitCount = fitSeconds.size();
    for (int waits = 1; isFitting && fitSeconds.size() == fitCount; waits++) {
      Thread.sleep(50);
      worstMillis =
          waits % 20 == 0 && isFitting
              ? Math.max(worstMillis, slotMillis(model, network.next(10, 0, down)))
              : worstMillis;
    }
    return worstMillis;
  }

  private static double slotMillis(Model model, Readings readings) {
    long start = System.nanoTime();
    model.step(readings);
    return (System.nanoTime() - start) / 1e6;
  }
}
