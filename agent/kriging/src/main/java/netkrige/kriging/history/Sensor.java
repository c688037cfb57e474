package netkrige.kriging.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import netkrige.kriging.Estimates;
import netkrige.kriging.Evidence;
import netkrige.kriging.Kind;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.memory.Notebook;
import netkrige.kriging.routing.Routes;
import netkrige.kriging.routing.Topology;

/**
 * What was learned of a row that is no longer measured: a frozen regression on the rows that were
 * measured with it. Its band widens as it ages. Immutable.
 *
 * @param lastSecond the time of the last reading
 * @param routes the routes that it holds for
 * @param weights by row of the topology
 * @param meanBps by row of the topology, at the time
 */
public record Sensor(
    int row, long lastSecond, Routes routes, double[] weights, double[] meanBps, double errorBps) {
  /** A regression errs more on new slots than on those that it was fitted to. */
  private static final double OUT_OF_SAMPLE = 1.3;

  /** A link drifts from its neighbours by about this share of its level in a week. */
  private static final double WEEKLY_DRIFT = 0.08;

  /** A reading this unlikely may be a fault, so the band also covers what was expected of it. */
  private static final double ODD_P_VALUE = 0.001;

  /** An input that is lost is taken to swing by this share of its mean. */
  private static final double UNSEEN_SWING = 0.25;

  /** One sensor for each dark row, from moments that end when those rows did. */
  public static List<Sensor> learn(
      Moments moments, DarkSet dark, long lastSecond, Routes routes, int rowCount) {
    int[] position = Matrices.positions(moments.rows(), rowCount);
    double[] meanBps =
        Matrices.vector(rowCount, row -> position[row] < 0 ? 0 : moments.meanBps()[position[row]]);
    List<Sensor> sensors = new ArrayList<>();
    for (int i = 0; i < dark.dark().length; i++) {
      double[] weights = dark.weights(i);
      sensors.add(
          new Sensor(
              moments.rows()[dark.dark()[i]],
              lastSecond,
              routes,
              Matrices.vector(rowCount, row -> position[row] < 0 ? 0 : weights[position[row]]),
              meanBps,
              OUT_OF_SAMPLE * Math.sqrt(dark.errorCovariance().get(i, i))));
    }
    return sensors;
  }

  public double levelBps() {
    return meanBps[row];
  }

  /** This sensor without the rows that are now routed otherwise; empty if it depends on them. */
  public Optional<Sensor> onlyFrom(BitSet unchangedRows) {
    double[] kept =
        Matrices.vector(weights.length, input -> unchangedRows.get(input) ? weights[input] : 0);
    double lostBps = reachBps(weights, meanBps) - reachBps(kept, meanBps);
    return unchangedRows.get(row) && lostBps <= levelBps()
        ? Optional.of(
            new Sensor(
                row,
                lastSecond,
                routes,
                kept,
                meanBps,
                Math.hypot(errorBps, UNSEEN_SWING * lostBps)))
        : Optional.empty();
  }

  /** Overwrites this row's estimate from those of its inputs, whose own bands widen its band. */
  public void predict(Estimates estimates, double maxBps) {
    double bps = levelBps();
    double lostBps = 0;
    double weeks = Math.max(0, estimates.time().getEpochSecond() - lastSecond) / (7 * 86_400.0);
    double variance =
        errorBps * errorBps * (1 + Math.min(weeks, 3)) + Math.pow(WEEKLY_DRIFT * bps, 2) * weeks;
    for (int input = 0; input < weights.length; input++) {
      if (Double.isNaN(estimates.bps()[input])) {
        lostBps += Math.abs(weights[input]) * meanBps[input];
      } else if (weights[input] != 0) {
        bps += weights[input] * (estimates.bps()[input] - meanBps[input]);
        if (estimates.kind()[input] != Kind.MEASURED) {
          double spread =
              weights[input] * (estimates.upper()[input] - estimates.bps()[input]) / Estimates.Z95;
          variance += spread * spread;
        } else if (estimates.pValue()[input] < ODD_P_VALUE) {
          variance +=
              Math.pow(
                  weights[input]
                      * (estimates.bps()[input] - estimates.expected()[input])
                      / Estimates.Z95,
                  2);
        }
      }
    }
    double halfWidth = Estimates.Z95 * Math.hypot(Math.sqrt(variance), UNSEEN_SWING * lostBps);
    estimates.predict(row, bps, bps - halfWidth, Math.max(0, bps) + halfWidth, maxBps);
    estimates.restOn(row, Evidence.HISTORY);
  }

  /** Saves the sensors, or returns those saved. One that has lost inputs gets a wider band. */
  public static List<Sensor> keep(Notebook notebook, List<Sensor> sensors, Topology topology) {
    int rowCount = topology.rowCount();
    // A sensor's arrays go by the positions of the time, which a page for each row translates.
    int savedCount = (int) notebook.keep("sensor.rows", rowCount);
    int[] savedPosition = new int[rowCount];
    Arrays.setAll(
        savedPosition,
        row ->
            (int)
                notebook.keep(
                    notebook.page("sensor.position", row), notebook.isReading() ? -1 : row));
    if (!notebook.isReading()) {
      for (Sensor sensor : sensors) {
        double[] codes =
            Matrices.vector(
                rowCount, row -> row < topology.links().size() ? sensor.routes.code(row) : 0);
        keepPages(
            notebook,
            sensor.row,
            new double[] {sensor.lastSecond, sensor.errorBps},
            sensor.weights,
            sensor.meanBps,
            codes);
      }
      return sensors;
    }
    List<Sensor> saved = new ArrayList<>();
    for (int row = 0; row < rowCount; row++) {
      double[] facts = new double[2];
      double[][] arrays =
          new double[3][notebook.length(notebook.page("sensor", row)) > 0 ? savedCount : 0];
      if (keepPages(notebook, row, facts, arrays[0], arrays[1], arrays[2])) {
        double[] weights = translate(arrays[0], savedPosition);
        double[] meanBps = translate(arrays[1], savedPosition);
        double[] codes = translate(arrays[2], savedPosition);
        double lostBps = reachBps(arrays[0], arrays[1]) - reachBps(weights, meanBps);
        saved.add(
            new Sensor(
                row,
                (long) facts[0],
                Routes.decode(topology, link -> codes[link]),
                weights,
                meanBps,
                Math.hypot(facts[1], UNSEEN_SWING * lostBps)));
      }
    }
    return saved;
  }

  private static boolean keepPages(
      Notebook notebook,
      int row,
      double[] facts,
      double[] weights,
      double[] meanBps,
      double[] routeCodes) {
    return notebook.keep(notebook.page("sensor", row), facts)
        && notebook.keep(notebook.page("sensor.weights", row), weights)
        && notebook.keep(notebook.page("sensor.means", row), meanBps)
        && notebook.keep(notebook.page("sensor.routes", row), routeCodes);
  }

  /** How much traffic the inputs bring into an estimate. */
  private static double reachBps(double[] weights, double[] meanBps) {
    return IntStream.range(0, weights.length)
        .mapToDouble(input -> Math.abs(weights[input]) * meanBps[input])
        .sum();
  }

  private static double[] translate(double[] saved, int[] savedPosition) {
    return Matrices.vector(
        savedPosition.length, row -> savedPosition[row] < 0 ? 0 : saved[savedPosition[row]]);
  }
}
