package netkrige.kriging.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.flows.LearnedFlows;
import netkrige.kriging.history.MissingRows;
import netkrige.kriging.history.Sample;
import netkrige.network.RowSubset;
import org.ejml.data.DMatrixRMaj;

/**
 * How the measured rows changed between past slots some minutes apart, under the usual routes. Over
 * so short a time the daily cycle hardly shows. Immutable.
 *
 * @param bps newest first, then by position among the rows; NaN where a reading is missing
 */
record LoadChanges(RowSubset rows, List<double[]> bps) {
  private static final int MAX_CHANGES = 400;
  private static final long SPACING_SECONDS = 300;

  /** A row or a change with more gaps than this share is left out. */
  private static final double MAX_GAP_SHARE = 0.25;

  static LoadChanges of(LearnedFlows learned) {
    List<Sample> samples = spaced(learned.usualSamples());
    RowSubset rows =
        new RowSubset(
            learned.fit().flows().topology().rowCount(),
            row ->
                !learned.suspectRows().get(row)
                    && samples.stream().filter(each -> each.isMeasured(row)).count()
                        > (1 - MAX_GAP_SHARE) * samples.size());
    List<double[]> changes = new ArrayList<>();
    for (int t = 1; t < samples.size(); t++) {
      Sample later = samples.get(t - 1);
      Sample earlier = samples.get(t);
      double[] change =
          Matrices.vector(
              rows.size(), i -> reading(later, rows.row(i)) - reading(earlier, rows.row(i)));
      if (DoubleStream.of(change).filter(Double::isNaN).count() < MAX_GAP_SHARE * rows.size()) {
        changes.add(change);
      }
    }
    return new LoadChanges(rows, changes);
  }

  private static double reading(Sample sample, int row) {
    return sample.isMeasured(row) ? sample.bps()[row] : Double.NaN;
  }

  /** Newest first. A short past is spaced more closely. */
  private static List<Sample> spaced(List<Sample> oldestFirst) {
    double spanSeconds = oldestFirst.stream().mapToDouble(Sample::spanSeconds).sum();
    double spacingSeconds = Math.min(SPACING_SECONDS, spanSeconds / MAX_CHANGES);
    List<Sample> spaced = new ArrayList<>();
    for (int t = oldestFirst.size() - 1; t >= 0 && spaced.size() <= MAX_CHANGES; t--) {
      Sample sample = oldestFirst.get(t);
      if (spaced.isEmpty()
          || spaced.get(spaced.size() - 1).second() - sample.second() >= spacingSeconds) {
        spaced.add(sample);
      }
    }
    return spaced;
  }

  /** The mean size of a row's changes. */
  double usualBps(int position) {
    return bps.stream()
        .mapToDouble(change -> Math.abs(change[position]))
        .filter(each -> !Double.isNaN(each))
        .average()
        .orElse(0);
  }

  /** A change in each row of the matrix, with its gaps filled from the other rows. */
  DMatrixRMaj filled(DMatrixRMaj precision) {
    DMatrixRMaj filled = new DMatrixRMaj(bps.size(), rows.size());
    for (int t = 0; t < bps.size(); t++) {
      double[] seen = bps.get(t);
      int[] gaps = IntStream.range(0, seen.length).filter(i -> Double.isNaN(seen[i])).toArray();
      double[] change = Matrices.vector(seen.length, i -> Double.isNaN(seen[i]) ? 0 : seen[i]);
      double[] fills = MissingRows.of(rows, precision, gaps).predict(change);
      for (int gap = 0; gap < gaps.length; gap++) {
        change[gaps[gap]] = fills[gap];
      }
      System.arraycopy(change, 0, filled.data, t * change.length, change.length);
    }
    return filled;
  }
}
