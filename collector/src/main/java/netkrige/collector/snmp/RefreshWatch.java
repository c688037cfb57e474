package netkrige.collector.snmp;

import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import netkrige.collector.rates.Counter;
import netkrige.collector.rates.RefreshPeriod;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Session;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each port's counter refresh period up to date. A port is measured at the start, hourly, and
 * when its traffic gives reason to doubt the last answer. One that is not fresh, and has to wait
 * for its measurement, borrows the period on which the router's other cached ports agree. For the
 * client's thread.
 */
final class RefreshWatch {
  private static final long RENEWAL_NANOS = Duration.ofHours(1).toNanos();
  private static final long MIN_GAP_NANOS = Duration.ofMinutes(2).toNanos();
  private static final double WAKE_FACTOR = 10;

  /** So many must agree before a busy port borrows their period. */
  private static final int PORTS_TO_AGREE = 8;

  /** How long a port that has not moved may be cached rather than idle. */
  private static final int UNMOVED_INTERVALS = 7;

  private final Client client;
  private final RefreshReads reads;
  private final double intervalSeconds;
  private final double configuredSeconds;
  private double longestSeconds = Double.NaN;
  private boolean hasStarted;
  private long renewedNanos;
  private long stalledNanos;

  RefreshWatch(Client client, Session session, Duration interval, @Nullable Duration configured) {
    this.client = client;
    reads = new RefreshReads(client, session, interval);
    intervalSeconds = (double) interval.toMillis() / 1000;
    configuredSeconds = configured == null ? Double.NaN : (double) configured.toMillis() / 1000;
  }

  /** The longest period of its ports: 0 if all are fresh, NaN if unknown. */
  double seconds() {
    return Double.isNaN(configuredSeconds) ? longestSeconds : configuredSeconds;
  }

  /** Gives up the measurements, whose requests a slow or removed router cannot spare. */
  void abandon() {
    reads.abandon();
  }

  /** Tells each port which period to correct for. */
  void beforeCycle(List<PortMeter> ports) {
    DoubleSummaryStatistics cached = new DoubleSummaryStatistics();
    boolean isAnyFresh = ports.stream().anyMatch(port -> port.refresh.measuredSeconds == 0);
    for (PortMeter port : ports) {
      double seconds = reads.secondsOf(port, isAnyFresh);
      if (seconds > 0) {
        cached.accept(seconds);
      }
    }
    boolean isAnyCached = cached.getCount() > 0;
    longestSeconds = isAnyCached ? cached.getMax() : isAnyFresh ? 0 : Double.NaN;
    double commonSeconds =
        isAnyCached && cached.getMax() <= PortRefresh.MAX_DISAGREEMENT * cached.getMin()
            ? cached.getAverage()
            : Double.NaN;
    for (PortMeter port : ports) {
      double seconds =
          Double.isNaN(configuredSeconds) ? reads.secondsOf(port, isAnyFresh) : configuredSeconds;
      port.refresh.hasWaited =
          port.refresh.hasWaited
              || (port.refresh.isScreened
                  && !reads.isWatching(port)
                  && port.counters.lastMoveOctetsPerSecond() > 0);
      if (Double.isNaN(seconds)
          && port.refresh.hasWaited
          && (cached.getCount() >= Math.min(PORTS_TO_AGREE, ports.size() / 2)
              || port.counters.lastMoveOctetsPerSecond() <= RefreshPeriod.BUSY_OCTETS_PER_SECOND)) {
        seconds = commonSeconds;
      }
      port.refresh.isInDoubt =
          Double.isNaN(seconds) || (Double.isNaN(configuredSeconds) && !port.refresh.isScreened);
      // A period of a tenth of the interval cannot move a rate by more.
      float corrected = (float) (seconds > intervalSeconds / 10 ? seconds : 0);
      if (port.refresh.isLonger(corrected)) {
        port.counters.forEach(Counter::forgetStalls);
      }
      port.refresh.correctedSeconds = corrected;
    }
  }

  /**
   * After a cycle of a slow router, which is not measured. A port's rates wait only if it has not
   * moved yet, or if it has no period although others have a cache.
   */
  void afterSlowCycle(List<PortMeter> ports) {
    for (PortMeter port : ports) {
      double perSecond = port.counters.lastMoveOctetsPerSecond();
      settleDoubt(port.refresh, perSecond, longestSeconds > intervalSeconds / 10);
      port.refresh.hasWaited = true;
      port.refresh.isScreened = true;
    }
  }

  private void settleDoubt(PortRefresh refresh, double perSecond, boolean waitsIfBusy) {
    if (refresh.isInDoubt) {
      boolean isYoung =
          refresh.cycles
              < Math.min(UNMOVED_INTERVALS, RefreshPeriod.LONGEST_PERIOD_SECONDS / intervalSeconds);
      refresh.isInDoubt =
          perSecond > RefreshPeriod.BUSY_OCTETS_PER_SECOND
              ? waitsIfBusy
              : perSecond == 0 && isYoung;
    }
    refresh.cycles = (byte) Math.min(refresh.cycles + 1, UNMOVED_INTERVALS);
  }

  /** Settles which ports' rates must wait, and starts the measurements that are due. */
  void afterCycle(RecordedPorts recorded) {
    long nowNanos = client.nowNanos();
    if (!hasStarted) {
      hasStarted = true;
      renewedNanos = nowNanos;
      stalledNanos = nowNanos - MIN_GAP_NANOS;
    }
    boolean isRenewal = nowNanos - renewedNanos > RENEWAL_NANOS;
    renewedNanos = isRenewal ? nowNanos : renewedNanos;
    boolean heedsStalls = nowNanos - stalledNanos >= MIN_GAP_NANOS;
    boolean isAnyDue = false;
    for (PortMeter port : recorded.meters()) {
      PortRefresh refresh = port.refresh;
      double perSecond = port.counters.lastMoveOctetsPerSecond();
      boolean isBusy = perSecond > RefreshPeriod.BUSY_OCTETS_PER_SECOND;
      if (!Double.isNaN(configuredSeconds)) {
        // Only a measurement can tell whether the config is wrong, or the traffic pauses.
        refresh.isDue = port.counters.looksCached() && (refresh.isDue || heedsStalls);
        stalledNanos = refresh.isDue ? nowNanos : stalledNanos;
      } else if (refresh.correctedSeconds > 0 && port.counters.outrunsCache()) {
        port.counters.forEach(Counter::forgetStalls);
        refresh.measuredSeconds = Float.NaN;
        measureAfresh(port);
      } else if (perSecond > refresh.wakeOctetsPerSecond
          && (Float.isNaN(refresh.measuredSeconds)
              || port.counters.hasOutcome(Counter.Outcome.RATE))) {
        wake(port, perSecond);
      } else if (heedsStalls && port.counters.looksCached()) {
        refresh.isDue = true;
        stalledNanos = nowNanos;
      } else if (isRenewal && isBusy) {
        refresh.isDue = true;
      }
      settleDoubt(refresh, perSecond, refresh.isDue);
      isAnyDue |= refresh.isDue;
    }
    if (isAnyDue) {
      reads.measure(recorded);
    }
  }

  /** What was found while it was quieter may have been the rhythm of its traffic. */
  private void wake(PortMeter port, double perSecond) {
    PortRefresh refresh = port.refresh;
    boolean isFirstTraffic = refresh.wakeOctetsPerSecond <= RefreshPeriod.BUSY_OCTETS_PER_SECOND;
    refresh.wakeOctetsPerSecond = (float) (WAKE_FACTOR * perSecond);
    if (!(isFirstTraffic && (refresh.measuredSeconds > 0 || reads.hasSeenLargeMoves(port)))) {
      refresh.measuredSeconds = refresh.measuredSeconds > 0 ? refresh.measuredSeconds : Float.NaN;
      measureAfresh(port);
    }
  }

  private void measureAfresh(PortMeter port) {
    PortRefresh refresh = port.refresh;
    refresh.hasWaited = false;
    refresh.isScreened = false;
    refresh.isInDoubt = true;
    refresh.isDue = true;
    reads.restart(port);
  }
}
