package netkrige.daemon.demo;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import netkrige.daemon.report.CsvText;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.routing.Topology;
import netkrige.kriging.synthetic.FractionalNoise;

/** The demo's truth: long-range dependent flows with a daily cycle. Thread-safe. */
final class SimulatedTraffic {
  static final int SLOT_SECONDS = 10;
  static final int SLOTS_A_DAY = 86_400 / SLOT_SECONDS;

  /** The noise repeats after this many slots, so that the demo can run for ever. */
  private static final int PERIOD_SLOTS = 1 << 15;

  private static final double BASE_FLOW_BPS = 2.2e8;

  private final RoutingMatrix routing;
  private final long firstSlot;
  private final float[][] noise;
  private final double[] meanBps;
  private final double[] octets;
  private long countedSlot;

  /** Slot n is the one that ends at n times the slot length, in Unix time. */
  SimulatedTraffic(Topology topology, long currentSlot) {
    routing = new RoutingMatrix(topology, new BitSet());
    firstSlot = currentSlot - 2L * SLOTS_A_DAY;
    countedSlot = currentSlot;
    octets = new double[topology.rowCount()];
    meanBps = new double[topology.flowCount()];
    noise = new float[meanBps.length][PERIOD_SLOTS];
    Random random = new Random(2009);
    Function<RandomGenerator, double[]> sampler = new FractionalNoise(0.9).sampler(PERIOD_SLOTS);
    for (int flow = 0; flow < meanBps.length; flow++) {
      double weight =
          Internet2.CITIES.get(topology.sourceOf(flow)).weight()
              * Internet2.CITIES.get(topology.destinationOf(flow)).weight();
      meanBps[flow] = BASE_FLOW_BPS * weight * Math.exp(0.5 * random.nextGaussian());
      double[] path = sampler.apply(random);
      for (int slot = 0; slot < PERIOD_SLOTS; slot++) {
        noise[flow][slot] = (float) path[slot];
      }
    }
  }

  double[] flowsBps(long slot) {
    // Traffic peaks at 20:00 UTC, the American afternoon.
    double daily =
        1
            + 0.35
                * Math.cos(2 * Math.PI * ((double) (slot % SLOTS_A_DAY) / SLOTS_A_DAY - 20.0 / 24));
    int position = Math.floorMod(slot - firstSlot, PERIOD_SLOTS);
    double[] flows = new double[meanBps.length];
    Arrays.setAll(flows, flow -> meanBps[flow] * Math.max(0, daily + 0.25 * noise[flow][position]));
    return flows;
  }

  double[] loadsBps(long slot) {
    return routing.loads(flowsBps(slot));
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
  String surveyCsv() {
    Topology topology = routing.topology();
    StringBuilder csv = new StringBuilder("time,source,destination,bps\n");
    for (long slot = firstSlot; slot < firstSlot + SLOTS_A_DAY; slot += 90) {
      double[] flows = flowsBps(slot);
      for (int flow = 0; flow < flows.length; flow++) {
        csv.append(slot * SLOT_SECONDS)
            .append(',')
            .append(topology.nodes().get(topology.sourceOf(flow)).name())
            .append(',')
            .append(topology.nodes().get(topology.destinationOf(flow)).name());
        CsvText.appendBps(csv, flows[flow]);
        csv.append('\n');
      }
    }
    return csv.toString();
  }
}
