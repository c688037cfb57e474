package netkrige.collector.outside;

/**
 * A time over which the mean rate is known, and within which it is taken as steady.
 *
 * @param isPrompt whether it comes of readings that keep up with the slots
 */
record Stretch(long startMillis, long endMillis, double bps, boolean isPrompt) {
  long lengthMillis() {
    return endMillis - startMillis;
  }

  Stretch within(long fromMillis, long toMillis) {
    return new Stretch(
        Math.max(startMillis, fromMillis), Math.min(endMillis, toMillis), bps, isPrompt);
  }

  /** One stretch of this and the one that directly follows it. */
  Stretch join(Stretch next) {
    double bits = bps * (double) lengthMillis() + next.bps * (double) next.lengthMillis();
    return new Stretch(
        startMillis, next.endMillis, bits / (double) (next.endMillis - startMillis), next.isPrompt);
  }
}
