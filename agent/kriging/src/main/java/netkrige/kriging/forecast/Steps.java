package netkrige.kriging.forecast;

/** Time counted in steps. Java 17 has no division that rounds up. */
public final class Steps {
  private Steps() {}

  /** The fewest steps that cover a span; for a Unix time, the number of the step that holds it. */
  public static long covering(long seconds, long stepSeconds) {
    return -Math.floorDiv(-seconds, stepSeconds);
  }
}
