package netkrige.config.loads;

/**
 * What a series of a file means.
 *
 * @param row its link or edge total, or {@link #WHOLE_ROW}
 * @param bpsPerUnit for a number that has no unit in its cell
 * @param mayBeEstimated whether it is netkrige's own rate, and its name does not say "measured"
 */
record FileSeries(int row, Content content, double bpsPerUnit, boolean mayBeEstimated) {
  /** For a mark that names no link, and so holds for all rates beside it. */
  static final int WHOLE_ROW = -1;

  /** What the cells hold. */
  enum Content {
    RATES,
    /** Rates that are no readings. */
    ESTIMATES,
    /** Whether the rate at the same time is an estimate: {@code kind} or {@code estimated}. */
    MARKS
  }
}
