package netkrige.kriging.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Kind;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * What was learned of a row that is no longer measured: a frozen regression on the rows that were
 * measured with it. Its band widens as it ages. With weights w and means m, after t weeks:
 *
 * <pre>
 *   estimate = m_row + sum_j w_j (rate_j - m_j)
 *   variance = error^2 (1 + min(t, 3)) + (drift m_row)^2 t + sum_j w_j^2 variance_j
 * </pre>
 *
 * Immutable.
 *
 * @param lastSecond the time of the last reading
 * @param routes the routes that it holds for
 * @param weights by row of the topology
 * @param meanBps by row of the topology, at the time
 */
public record RetiredLinkModel(
    int row,
    long lastSecond,
    RoutingState routes,
    double[] weights,
    double[] meanBps,
    double errorBps) {

  /** One for each missing row, from moments that end when those rows did. */
  public static List<RetiredLinkModel> learn(
      Moments moments, MissingRows missing, long lastSecond, RoutingState routes) {
    double[] meanBps = moments.rows().spread(moments.meanBps(), 0);
    List<RetiredLinkModel> models = new ArrayList<>();
    for (int i = 0; i < missing.size(); i++) {
      double[] weights = moments.rows().spread(missing.weights(i), 0);
      double errorBps = Tuning.OUT_OF_SAMPLE * Math.sqrt(missing.errorCovariance().get(i, i));
      models.add(
          new RetiredLinkModel(missing.row(i), lastSecond, routes, weights, meanBps, errorBps));
    }
    return models;
  }

  public double levelBps() {
    return meanBps[row];
  }

  /** This model without the rows that are now routed otherwise; empty if it depends on them. */
  public Optional<RetiredLinkModel> onlyFrom(BitSet unchangedRows) {
    double[] kept =
        Matrices.vector(weights.length, input -> unchangedRows.get(input) ? weights[input] : 0);
    double lostBps = reachBps(weights, meanBps) - reachBps(kept, meanBps);
    double widerBps = Math.hypot(errorBps, Tuning.UNSEEN_SWING * lostBps);
    return unchangedRows.get(row) && lostBps <= levelBps()
        ? Optional.of(new RetiredLinkModel(row, lastSecond, routes, kept, meanBps, widerBps))
        : Optional.empty();
  }

  /** Overwrites this row's estimate from those of its inputs, whose own bands widen its band. */
  public void predict(Estimates estimates, double maxBps) {
    double bps = levelBps();
    double lostBps = 0;
    double weeks = Math.max(0, estimates.time().getEpochSecond() - lastSecond) / (7 * 86_400.0);
    double variance =
        errorBps * errorBps * (1 + Math.min(weeks, 3))
            + Math.pow(Tuning.WEEKLY_DRIFT * bps, 2) * weeks;
    for (int input = 0; input < weights.length; input++) {
      if (Double.isNaN(estimates.bps()[input])) {
        lostBps += Math.abs(weights[input]) * meanBps[input];
      } else if (weights[input] != 0) {
        bps += weights[input] * (estimates.bps()[input] - meanBps[input]);
        if (estimates.kind()[input] != Kind.MEASURED) {
          double spread =
              weights[input] * (estimates.upper()[input] - estimates.bps()[input]) / Estimates.Z95;
          variance += spread * spread;
        } else if (estimates.pValue()[input] < Tuning.ODD_P_VALUE) {
          double oddBps = estimates.bps()[input] - estimates.expected()[input];
          variance += Math.pow(weights[input] * oddBps / Estimates.Z95, 2);
        }
      }
    }
    double halfWidth =
        Estimates.Z95 * Math.hypot(Math.sqrt(variance), Tuning.UNSEEN_SWING * lostBps);
    estimates.predict(row, bps, bps - halfWidth, Math.max(0, bps) + halfWidth, maxBps);
    estimates.restOn(row, Evidence.HISTORY);
  }

  /** The arrays go by today's rows, so each row's number is saved under its name as well. */
  public static void save(ModelState state, List<RetiredLinkModel> models, Topology topology) {
    int rowCount = topology.rowCount();
    state.put("sensor.rows", rowCount);
    IntStream.range(0, rowCount).forEach(row -> state.put(state.key("sensor.position", row), row));
    for (RetiredLinkModel model : models) {
      state.put(state.key("sensor", model.row), (double) model.lastSecond, model.errorBps);
      state.put(state.key("sensor.weights", model.row), model.weights);
      state.put(state.key("sensor.means", model.row), model.meanBps);
      state.put(
          state.key("sensor.routes", model.row),
          Matrices.vector(rowCount, row -> topology.isLink(row) ? model.routes.code(row) : 0));
      if (!model.routes.overloadedLinks().isEmpty()) {
        state.put(
            state.key("sensor.overloaded", model.row),
            Matrices.vector(rowCount, row -> model.routes.isOverloaded(row) ? 1 : 0));
      }
    }
  }

  /** A model that has lost inputs to a change of the config gets a wider band. */
  public static List<RetiredLinkModel> restore(ModelState state, Topology topology) {
    int savedCount = (int) state.number("sensor.rows", 0);
    int[] savedRow = new int[topology.rowCount()];
    Arrays.setAll(savedRow, row -> (int) state.number(state.key("sensor.position", row), -1));
    List<RetiredLinkModel> models = new ArrayList<>();
    for (int row = 0; row < savedRow.length; row++) {
      double[] facts = state.numbers(state.key("sensor", row), 2).orElse(null);
      double[] weights = state.numbers(state.key("sensor.weights", row), savedCount).orElse(null);
      double[] means = state.numbers(state.key("sensor.means", row), savedCount).orElse(null);
      double[] codes = state.numbers(state.key("sensor.routes", row), savedCount).orElse(null);
      if (facts != null && weights != null && means != null && codes != null) {
        double[] keptWeights = translate(weights, savedRow);
        double[] keptMeans = translate(means, savedRow);
        double[] keptCodes = translate(codes, savedRow);
        double lostBps = reachBps(weights, means) - reachBps(keptWeights, keptMeans);
        double[] overloaded =
            translate(
                state
                    .numbers(state.key("sensor.overloaded", row), savedCount)
                    .orElse(new double[savedCount]),
                savedRow);
        RoutingState routes =
            RoutingState.decode(topology, link -> keptCodes[link], link -> overloaded[link] > 0);
        double errorBps = Math.hypot(facts[1], Tuning.UNSEEN_SWING * lostBps);
        models.add(
            new RetiredLinkModel(row, (long) facts[0], routes, keptWeights, keptMeans, errorBps));
      }
    }
    return models;
  }

  /** How much traffic the inputs bring into an estimate. */
  private static double reachBps(double[] weights, double[] meanBps) {
    return IntStream.range(0, weights.length)
        .mapToDouble(input -> Math.abs(weights[input]) * meanBps[input])
        .sum();
  }

  private static double[] translate(double[] saved, int[] savedRow) {
    return Matrices.vector(savedRow.length, row -> savedRow[row] < 0 ? 0 : saved[savedRow[row]]);
  }
}
