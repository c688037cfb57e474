package netkrige.daemon.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import netkrige.config.Config;
import netkrige.config.yaml.ConfigFile;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.anomaly.Sensitivity;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.flows.Prior;
import netkrige.kriging.model.Model;
import netkrige.kriging.model.ModelSettings;
import netkrige.kriging.model.Worker;
import netkrige.kriging.routing.RoutingMatrix;
import netkrige.kriging.synthetic.Simulation;
import netkrige.kriging.synthetic.Traffic;
import netkrige.network.Estimates;
import netkrige.network.ModelKind;
import netkrige.network.Readings;
import netkrige.network.Topology;

/**
 * Predicts link 13 of Internet2 from each of the paper's twelve sets of links, on simulated
 * traffic.
 */
public final class PaperExperiment {
  private static final int TARGET = 13;
  private static final int SLOTS_A_DAY = 8_640;

  /** The sets, by the paper's link numbers, with the relative mean squared errors that it gives. */
  private static final String[] SETS = {
    "3,7 0.07",
    "7,9 0.12",
    "9,12 0.08",
    "12,17 0.41",
    "17,21 3.06",
    "3,21 0.05",
    "3,7,9 0.12",
    "3,7,9,12 0.08",
    "3,7,9,12,17 0.07",
    "3,7,9,12,17,21 0.06",
    "3,5,7,9,11,12,17,21 0.06",
    "3,5,7,9,11,12,17,21,23,25 0.06"
  };

  private PaperExperiment() {}

  public static void main(String[] arguments) throws IOException {
    Topology topology = config().network().topology();
    Simulation simulation =
        Simulation.of(
            new Prior(topology, null),
            new Traffic(Traffic.Source.FGN, 0.9, 2, 0.35),
            2 * SLOTS_A_DAY,
            2009);
    Prior prior = new Prior(topology, survey(simulation, topology));
    System.out.println(
        "Link 13, kansas-city->chicago, over a day of SIMULATED traffic, with a survey of the day before.");
    System.out.println("Relative mean squared error (share of slots inside the 95% band)\n");
    System.out.printf(
        "%-28s%-18s%-18s%s%n", "Links", "--model paper", "default model", "the paper's real data");
    for (String set : SETS) {
      BitSet measured = new BitSet();
      Stream.of(set.split(" ", -1)[0].split(",", -1))
          .forEach(number -> measured.set(Integer.parseInt(number) - 1));
      System.out.printf(
          "%-28s%-18s%-18s%s%n",
          set.split(" ", -1)[0],
          score(ModelKind.PAPER, prior, measured, simulation),
          score(ModelKind.DEFAULT, prior, measured, simulation),
          set.split(" ", -1)[1]);
    }
  }

  /** The demo's network, with nothing polled. */
  public static Config config() throws IOException {
    Path file = Files.writeString(Files.createTempFile("internet2", ".yaml"), yaml());
    try {
      return ConfigFile.read(file, Map.of());
    } finally {
      Files.delete(file);
    }
  }

  public static String yaml() {
    return Internet2.yaml(Map.of());
  }

  private static FlowMoments survey(Simulation simulation, Topology topology) {
    FlowMoments survey =
        new FlowMoments(new double[topology.flowCount()], new double[topology.flowCount()]);
    for (int slot = 0; slot < SLOTS_A_DAY; slot++) {
      double[] flows = simulation.flowsBps(slot, 10L * slot);
      Arrays.setAll(survey.meanBps(), flow -> survey.meanBps()[flow] + flows[flow] / SLOTS_A_DAY);
      Arrays.setAll(
          survey.variance(),
          flow -> survey.variance()[flow] + flows[flow] * flows[flow] / SLOTS_A_DAY);
    }
    Arrays.setAll(
        survey.variance(), flow -> survey.variance()[flow] - Math.pow(survey.meanBps()[flow], 2));
    return survey;
  }

  private static String score(
      ModelKind method, Prior prior, BitSet measured, Simulation simulation) {
    Model model =
        new Model(
            new ModelSettings(method, 0.9, 2, new Sensitivity(3, 0, 0.3, 4)),
            prior,
            measured,
            10,
            false,
            Worker.INLINE);
    RoutingMatrix routing = RoutingMatrix.configured(prior.topology());
    double errorSum = 0;
    double truthSum = 0;
    int held = 0;
    for (int slot = SLOTS_A_DAY; slot < 2 * SLOTS_A_DAY; slot++) {
      double[] loads = routing.loads(simulation.flowsBps(slot, 10L * slot));
      double[] bps =
          Matrices.vector(loads.length, row -> measured.get(row) ? loads[row] : Double.NaN);
      Estimates estimates =
          model
              .step(new Readings(Instant.ofEpochSecond(10L * slot), bps, new BitSet()))
              .estimates();
      double truth = loads[TARGET - 1];
      errorSum += Math.pow(estimates.bps()[TARGET - 1] - truth, 2);
      truthSum += truth * truth;
      held +=
          estimates.lower()[TARGET - 1] <= truth && truth <= estimates.upper()[TARGET - 1] ? 1 : 0;
    }
    return String.format(
        Locale.ROOT, "%.4f (%.0f%%)", errorSum / truthSum, 100.0 * held / SLOTS_A_DAY);
  }
}
