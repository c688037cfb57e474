package netkrige.kriging.routing;

import java.util.Arrays;

/** The rows of one flow, ascending, and the share of the flow that each carries. */
record Spread(int[] rows, double[] shares) {
  static final Spread NONE = new Spread(new int[0], new double[0]);

  /** Adds up shares, for one spread after another. Not thread-safe. */
  static final class ShareSum {
    private final double[] shareOfRow;
    private final int[] touchedRows;
    private int touchedCount;

    ShareSum(int rowCount) {
      shareOfRow = new double[rowCount];
      touchedRows = new int[rowCount];
    }

    /** The share is above zero. */
    void add(int row, double share) {
      if (shareOfRow[row] == 0) {
        touchedRows[touchedCount++] = row;
      }
      shareOfRow[row] += share;
    }

    void add(Spread spread, double share) {
      for (int i = 0; i < spread.rows.length; i++) {
        add(spread.rows[i], spread.shares[i] * share);
      }
    }

    /** The sum so far. The next one starts from nothing. */
    Spread take() {
      int[] rows = Arrays.copyOf(touchedRows, touchedCount);
      Arrays.sort(rows);
      double[] shares = new double[rows.length];
      for (int i = 0; i < rows.length; i++) {
        shares[i] = shareOfRow[rows[i]];
        shareOfRow[rows[i]] = 0;
      }
      touchedCount = 0;
      return new Spread(rows, shares);
    }
  }
}
