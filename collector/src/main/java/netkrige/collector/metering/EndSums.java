package netkrige.collector.metering;

/** What two ends have sent and received over several readings. Not thread-safe. */
final class EndSums {
  private double weightedSentBps;
  private double weightedReceivedBps;
  private double weight;
  private double peakBps;

  void add(double sentBps, double receivedBps, double readingWeight) {
    weightedSentBps += readingWeight * sentBps;
    weightedReceivedBps += readingWeight * receivedBps;
    weight += readingWeight;
  }

  void add(EndSums other) {
    add(other.sentBps(), other.receivedBps(), other.weight);
    notePeak(other.peakBps);
  }

  void notePeak(double bps) {
    peakBps = Math.max(peakBps, bps);
  }

  double weight() {
    return weight;
  }

  double sentBps() {
    return weightedSentBps / weight;
  }

  double receivedBps() {
    return weightedReceivedBps / weight;
  }

  /** Whether they differ by more than the peak rate would carry in readings of so much weight. */
  boolean differByMoreThan(double weightAtPeak) {
    return Math.abs(weightedSentBps - weightedReceivedBps) > weightAtPeak * peakBps;
  }
}
