package netkrige.collector.printout;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/**
 * The ways to pair rows with columns, both in their order, that have the highest sum of scores.
 * Either may stay unpaired. Pairs are sought in a band along the diagonal, by dynamic programming
 * from both ends.
 */
final class Alignment {
  private static final long IMPOSSIBLE = Long.MIN_VALUE / 4;

  private final int rows;
  private final int columns;
  private final int lowestOffset;
  private final int width;
  private final int[] first;
  private final int[] last;
  private final boolean[] mayBeUnpaired;

  private Alignment(int rows, int columns, int lowestOffset, int width) {
    this.rows = rows;
    this.columns = columns;
    this.lowestOffset = lowestOffset;
    this.width = width;
    first = new int[rows];
    last = new int[rows];
    mayBeUnpaired = new boolean[rows];
  }

  /** One in which every pair of the band is still possible. */
  static Alignment open(int rows, int columns, int slack) {
    int lowest = Math.min(0, columns - rows) - slack;
    Alignment open = new Alignment(rows, columns, lowest, Math.abs(columns - rows) + 2 * slack + 1);
    Arrays.setAll(open.first, row -> row + lowest);
    Arrays.setAll(open.last, row -> row + lowest + open.width - 1);
    return open;
  }

  /** The first column that a row may have; greater than {@link #last} if there is none. */
  int first(int row) {
    return first[row];
  }

  int last(int row) {
    return last[row];
  }

  boolean isCertain(int row) {
    return first[row] == last[row] && !mayBeUnpaired[row];
  }

  /** The best in the same band. A pair that scores 0 is never made. */
  Alignment best(IntBinaryOperator score) {
    long[][] pair = table();
    long[][] before = table();
    long[][] after = table();
    for (int row = 0; row <= rows; row++) {
      for (int column = from(row); column <= to(row); column++) {
        int points = row < rows && column < columns ? score.applyAsInt(row, column) : 0;
        pair[row][column - row - lowestOffset] = points > 0 ? points : IMPOSSIBLE;
        long paired = at(before, row - 1, column - 1) + at(pair, row - 1, column - 1);
        long skipped = Math.max(at(before, row - 1, column), at(before, row, column - 1));
        before[row][column - row - lowestOffset] =
            row + column == 0 ? 0 : Math.max(paired, skipped);
      }
    }
    Alignment best = new Alignment(rows, columns, lowestOffset, width);
    Arrays.fill(best.first, columns);
    Arrays.fill(best.last, -1);
    long total = at(before, rows, columns);
    for (int row = rows; row >= 0; row--) {
      for (int column = to(row); column >= from(row); column--) {
        long paired = at(pair, row, column) + at(after, row + 1, column + 1);
        long unpaired = at(after, row + 1, column);
        after[row][column - row - lowestOffset] =
            row == rows ? 0 : Math.max(Math.max(paired, unpaired), at(after, row, column + 1));
        if (at(before, row, column) + paired == total) {
          best.first[row] = column;
          best.last[row] = Math.max(best.last[row], column);
        }
        if (at(before, row, column) + unpaired == total) {
          best.mayBeUnpaired[row] = true;
        }
      }
    }
    return best;
  }

  private long[][] table() {
    return new long[rows + 1][width];
  }

  private int from(int row) {
    return Math.max(0, row + lowestOffset);
  }

  private int to(int row) {
    return Math.min(columns, row + lowestOffset + width - 1);
  }

  private long at(long[][] table, int row, int column) {
    boolean isInside = row >= 0 && row <= rows && column >= from(row) && column <= to(row);
    return isInside ? table[row][column - row - lowestOffset] : IMPOSSIBLE;
  }
}
