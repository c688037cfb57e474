package netkrige.daemon.study;

import netkrige.network.Estimates;
import netkrige.network.Evidence;
import netkrige.network.Labelled;
import org.jspecify.annotations.Nullable;

/** How one or more links fared in an {@link Audit}. */
public final class AuditScore {
  /** Why a score lacks figures. */
  public enum Lack implements Labelled {
    NO_READINGS,
    NO_ESTIMATE,
    NO_TRAFFIC
  }

  private double readingSum;
  private double errorSum;
  private double widthSum;
  private double holdingErrorSum;
  private int heldCount;
  private int count;
  private double unestimatedSum;
  private int unestimatedCount;
  private @Nullable Evidence evidence;

  void add(double readingBps, double lastMeanBps, Estimates estimates, int link) {
    if (Double.isNaN(readingBps)) {
      return;
    }
    if (Double.isNaN(estimates.bps()[link])) {
      unestimatedSum += readingBps;
      unestimatedCount++;
      return;
    }
    readingSum += readingBps;
    errorSum += Math.abs(estimates.bps()[link] - readingBps);
    holdingErrorSum += Math.abs(lastMeanBps - readingBps);
    widthSum += estimates.upper()[link] - estimates.lower()[link];
    heldCount +=
        estimates.lower()[link] - 1 <= readingBps && readingBps <= estimates.upper()[link] + 1
            ? 1
            : 0;
    count++;
    evidence = estimates.evidence()[link];
  }

  /** Of the readings that were scored or, if there was never an estimate, of all. */
  public double meanBps() {
    return count > 0 ? readingSum / count : unestimatedSum / unestimatedCount;
  }

  /** Summed absolute error over summed readings. */
  public double errorShare() {
    return errorSum / readingSum;
  }

  /** The same for the last slow reading, held until the next. */
  public double holdingErrorShare() {
    return holdingErrorSum / readingSum;
  }

  public double widthShare() {
    return widthSum / readingSum;
  }

  /** The share of readings inside the band. */
  public double coverage() {
    return (double) heldCount / count;
  }

  public @Nullable Evidence evidence() {
    return evidence;
  }

  /** Null if it has all its figures. */
  public @Nullable Lack lack() {
    if (count == 0) {
      return unestimatedCount == 0 ? Lack.NO_READINGS : Lack.NO_ESTIMATE;
    }
    return readingSum == 0 ? Lack.NO_TRAFFIC : null;
  }
}
