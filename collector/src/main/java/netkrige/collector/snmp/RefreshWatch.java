package netkrige.collector.snmp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import netkrige.collector.rates.Counter;
import netkrige.collector.rates.RefreshPeriod;
import netkrige.collector.snmp.protocol.Client;
import netkrige.collector.snmp.protocol.Reply;
import netkrige.collector.snmp.protocol.Request;
import netkrige.collector.snmp.protocol.Session;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a router's counter refresh period up to date, by reading its busiest counters in quick
 * succession: at the start, hourly, and when its traffic gives reason to doubt the last answer.
 */
final class RefreshWatch {
  private static final int WATCHED_COUNTERS = 4;
  private static final long RENEWAL_NANOS = Duration.ofHours(1).toNanos();
  private static final long MIN_GAP_NANOS = Duration.ofMinutes(2).toNanos();
  private static final double BUSY_OCTETS_PER_SECOND = 3000;

  private record Cell(MibColumn column, long index, double peak, long count) {}

  private final Client client;
  private final Session session;
  private final Duration interval;
  private final boolean isConfigured;
  private @Nullable RefreshPeriod running;
  private double seconds;
  private boolean hasRun;
  private boolean isRoutine;
  private boolean isStopped;
  private long endedNanos;
  private double peakWhenMeasured = Double.NaN;

  RefreshWatch(Client client, Session session, Duration interval, @Nullable Duration configured) {
    this.client = client;
    this.session = session;
    this.interval = interval;
    isConfigured = configured != null;
    seconds = configured == null ? Double.NaN : (double) configured.toMillis() / 1000;
  }

  /** 0 for fresh counters; NaN if unknown. */
  double seconds() {
    return Double.isNaN(seconds) && running != null ? running.seconds() : seconds;
  }

  /** The period to correct for. One of a tenth of the interval cannot move a rate by more. */
  double significantSeconds() {
    return seconds() > (double) interval.toMillis() / 10_000 ? seconds() : 0;
  }

  /** Whether rates must wait for the measurement. */
  boolean isInDoubt() {
    return Double.isNaN(seconds) && !isRoutine && running != null && running.isInDoubt();
  }

  void stop() {
    isStopped = true;
  }

  /** Gives up a measurement, whose requests a slow router cannot spare. */
  void abandon() {
    running = null;
  }

  /** Starts a measurement if one is due. */
  void afterCycle(List<PortMeter> ports) {
    if (isConfigured || running != null) {
      return;
    }
    double peak = -1;
    double now = 0;
    for (PortMeter port : ports) {
      for (int direction = 0; direction < 2; direction++) {
        Counter counter = port.fresh(port.octets(direction));
        if (counter != null) {
          peak = Math.max(peak, counter.peakPerSecond());
          now = Math.max(now, counter.perSecond());
        }
      }
    }
    if (Double.isNaN(peakWhenMeasured) && peak >= 0) {
      peakWhenMeasured = peak;
    }
    long ageNanos = client.nowNanos() - endedNanos;
    boolean isBusy = peak > BUSY_OCTETS_PER_SECOND;
    boolean hasWoken = isBusy && peak > 10 * peakWhenMeasured;
    boolean hasStalled = isBusy && now == 0 && seconds == 0 && ageNanos > MIN_GAP_NANOS;
    if (!hasRun || hasWoken || hasStalled || ageNanos > RENEWAL_NANOS) {
      isRoutine = hasRun && !hasWoken;
      start(busiest(ports));
    }
  }

  /** Before there are rates, the counters that have counted most stand in for the busiest. */
  private static List<Cell> busiest(List<PortMeter> ports) {
    List<Cell> cells = new ArrayList<>();
    for (PortMeter port : ports) {
      for (int direction = 0; direction < 2 && !port.isDown(); direction++) {
        MibColumn column =
            (port.counterBits() == Long.SIZE
                ? MibColumn.IN_OCTETS_64.towards(direction)
                : port.octets(direction));
        Counter counter = port.fresh(column);
        if (counter != null) {
          cells.add(new Cell(column, port.index, counter.peakPerSecond(), counter.count()));
        }
      }
    }
    cells.sort(
        Comparator.comparingDouble(Cell::peak)
            .thenComparing(Cell::count, Long::compareUnsigned)
            .reversed());
    return List.copyOf(cells.subList(0, Math.min(cells.size(), WATCHED_COUNTERS)));
  }

  private void start(List<Cell> cells) {
    if (!cells.isEmpty()) {
      RefreshPeriod period = new RefreshPeriod(interval);
      running = period;
      long[] values = cells.stream().mapToLong(Cell::count).toArray();
      period.observe(values, client.nowNanos());
      client.after(period.pause(), () -> read(period, cells, values));
    }
  }

  private void read(RefreshPeriod period, List<Cell> cells, long[] values) {
    Request request = Request.get(cells.size());
    cells.stream()
        .limit(session.maxOids())
        .forEach(cell -> request.add(cell.column().oid, cell.index()));
    var unused =
        session
            .ask(request)
            .whenComplete(
                (reply, failure) -> {
                  if (!period.equals(running)) {
                    return;
                  }
                  if (reply == null || isStopped) {
                    running = null;
                    return;
                  }
                  update(values, cells, reply);
                  period.observe(values, reply.atNanos());
                  if (period.isSettled()) {
                    end(period);
                  } else {
                    client.after(period.pause(), () -> read(period, cells, values));
                  }
                });
  }

  /** A counter that the reply lacks counts as still. */
  private static void update(long[] values, List<Cell> cells, Reply reply) {
    for (int i = 0; i < values.length && !reply.isError() && reply.next(); i++) {
      if (reply.isAt(cells.get(i).column().oid, cells.get(i).index()) && reply.bits() != 0) {
        values[i] = reply.number();
      }
    }
  }

  private void end(RefreshPeriod period) {
    seconds = Double.isNaN(period.seconds()) ? seconds : period.seconds();
    running = null;
    hasRun = true;
    endedNanos = client.nowNanos();
    peakWhenMeasured = Double.NaN;
  }
}
