package netkrige.config.loads;

/**
 * What one cell says of a link or an edge total.
 *
 * @param bps NaN for a blank
 * @param isEstimate whether the rate at this time is no reading; it may be in another cell
 */
record FileSample(int row, RowSpan span, double bps, boolean isEstimate, int line) {
  /**
   * For a row of a table that names no link. It still makes a slot, for slow readings to go into.
   */
  static final int NO_ROW = -1;

  /** The times of a row, in Unix milliseconds. In a row with one time, all three are that. */
  record RowSpan(long startMillis, long endMillis, long knownMillis) {
    boolean hasStart() {
      return startMillis < endMillis;
    }
  }
}
