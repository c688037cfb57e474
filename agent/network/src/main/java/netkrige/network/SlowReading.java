package netkrige.network;

/** A row's mean rate over a span, which need not lie on the grid. Times are Unix milliseconds. */
public record SlowReading(int row, long startMillis, long endMillis, double bps) {
  public double spanSeconds() {
    return (endMillis - startMillis) / 1000.0;
  }
}
