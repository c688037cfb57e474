package netkrige.daemon.demo;

import java.io.IOException;
import java.io.StringWriter;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import netkrige.daemon.report.FlowsCsv;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.synthetic.Simulation;
import netkrige.kriging.synthetic.Traffic;
import netkrige.network.RoutingState;
import netkrige.network.SlowReading;
import netkrige.network.Topology;

/**
 * The demo's truth: long-range dependent flows with a daily cycle, and the staged scenes. Slot n
 * ends at n times the slot length, in Unix time. Thread-safe.
 */
final class SimulatedTraffic {
  static final int SLOT_SECONDS = 10;
  static final int SLOTS_A_DAY = 86_400 / SLOT_SECONDS;

  /** The noise repeats after this many slots, so that the demo can run for ever. */
  private static final int PERIOD_SLOTS = 1 << 15;

  private static final int SLOTS_BETWEEN_SURVEYS = 90;
  private static final double SURGE_FACTOR = 2;

  /** The history has one surge too, this many slots before the start, so that charts show one. */
  private static final int PAST_SURGE_SLOTS = 150;

  private final Simulation simulation;
  private final RoutingMatrix whole;
  private final RoutingMatrix broken;
  private final RoutingState failure;
  private final int surgingLink;
  private final long startSlot;
  private final Set<Scene> held;
  private final double[] octets;
  private long countedSlot;

  /** Held scenes last from the start on, in place of the usual ones. */
  SimulatedTraffic(Topology topology, long startSlot, Set<Scene> held) {
    this.held = held;
    this.startSlot = startSlot;
    simulation =
        Simulation.of(
            new Prior(topology, null),
            new Traffic(Traffic.Source.FGN, 0.9, 2, 0.35),
            PERIOD_SLOTS,
            2009);
    surgingLink = topology.rowNames().indexOf(Scene.SURGE.subject());
    int failingLink = topology.rowNames().indexOf(Scene.CUT.subject());
    failure =
        RoutingState.configured(topology).without(topology.linksOf(topology.cableOf(failingLink)));
    whole = RoutingMatrix.configured(topology);
    broken = new RoutingMatrix(topology, failure);
    countedSlot = startSlot;
    octets = new double[topology.rowCount()];
  }

  boolean isOn(Scene scene, long slot) {
    return held.isEmpty()
        ? scene.isOn(slot - startSlot)
        : held.contains(scene) && slot >= startSlot;
  }

  BitSet downLinks(long slot) {
    return isOn(Scene.CUT, slot) ? (BitSet) failure.downLinks().clone() : new BitSet();
  }

  private double[] flowsBps(long slot) {
    return simulation.flowsBps(slot - startSlot, slot * SLOT_SECONDS);
  }

  double[] loadsBps(long slot) {
    double[] loads = (isOn(Scene.CUT, slot) ? broken : whole).loads(flowsBps(slot));
    if (slot < startSlot
        ? Scene.SURGE.isOn(slot - startSlot + PAST_SURGE_SLOTS)
        : isOn(Scene.SURGE, slot)) {
      loads[surgingLink] *= SURGE_FACTOR;
    }
    return loads;
  }

  /** Some rows' means from the end of one slot to the end of another. */
  List<SlowReading> means(int[] rows, long afterSlot, long lastSlot) {
    List<double[]> loads =
        LongStream.rangeClosed(afterSlot + 1, lastSlot).mapToObj(this::loadsBps).toList();
    return IntStream.of(rows)
        .mapToObj(
            row ->
                new SlowReading(
                    row,
                    1000 * SLOT_SECONDS * afterSlot,
                    1000 * SLOT_SECONDS * lastSlot,
                    loads.stream().mapToDouble(bps -> bps[row]).average().orElseThrow()))
        .toList();
  }

  /** Every row's octet counter at a time, which must not go back by more than a slot. */
  synchronized double[] octetsAt(long wallMillis) {
    double slots = wallMillis / (1000.0 * SLOT_SECONDS);
    while (countedSlot + 1 <= slots) {
      double[] loads = loadsBps(++countedSlot);
      Arrays.setAll(octets, row -> octets[row] + loads[row] * SLOT_SECONDS / 8);
    }
    double seconds = (slots - countedSlot) * SLOT_SECONDS;
    double[] counters = loadsBps(countedSlot + 1);
    Arrays.setAll(counters, row -> octets[row] + counters[row] * seconds / 8);
    return counters;
  }

  /** A survey such as flow records would give, from the day before the demo's history. */
  String surveyCsv() throws IOException {
    StringWriter text = new StringWriter();
    FlowsCsv csv = new FlowsCsv(text, whole);
    for (long slot = startSlot - 2L * SLOTS_A_DAY;
        slot < startSlot - SLOTS_A_DAY;
        slot += SLOTS_BETWEEN_SURVEYS) {
      csv.write(Instant.ofEpochSecond(slot * SLOT_SECONDS), flowsBps(slot));
    }
    return text.toString();
  }
}
