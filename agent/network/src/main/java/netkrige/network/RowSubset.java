package netkrige.network;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Some rows of a topology, ascending. A vector or matrix over them goes by <em>position</em> in the
 * subset, not by row. Immutable.
 */
public final class RowSubset {
  private final int[] rows;
  private final int[] positions;

  public RowSubset(int rowCount, IntPredicate isMember) {
    rows = IntStream.range(0, rowCount).filter(isMember).toArray();
    positions = new int[rowCount];
    Arrays.fill(positions, -1);
    for (int position = 0; position < rows.length; position++) {
      positions[rows[position]] = position;
    }
  }

  public int size() {
    return rows.length;
  }

  public int row(int position) {
    return rows[position];
  }

  public IntStream rows() {
    return IntStream.of(rows);
  }

  public boolean contains(int row) {
    return positions[row] >= 0;
  }

  /** -1 for a row that is not in the subset. */
  public int positionOf(int row) {
    return positions[row];
  }

  /** Where the rows of a part of this subset stand in it. */
  public int[] positionsOf(RowSubset part) {
    return part.rows().map(this::positionOf).toArray();
  }

  /** From a vector by row to one by position. */
  public double[] select(double[] byRow) {
    return rows().mapToDouble(row -> byRow[row]).toArray();
  }

  /** From a vector by position to one by row, with {@code absent} for the other rows. */
  public double[] spread(double[] byPosition, double absent) {
    return IntStream.of(positions).mapToDouble(at -> at < 0 ? absent : byPosition[at]).toArray();
  }
}
