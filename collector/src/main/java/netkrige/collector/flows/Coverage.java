package netkrige.collector.flows;

import java.math.BigInteger;
import java.time.Duration;
import java.util.stream.LongStream;

/** The time that the records cover. A step with no record at all is a gap in the files. */
final class Coverage {
  private final long stepMillis;
  private final ByteSeries all = new ByteSeries();
  private long firstMillis = Long.MAX_VALUE;
  private long lastMillis;
  private long someArrivalMillis;
  private boolean hasDurations;

  /** What all times of arrival differ by a multiple of: a second, or the bins of a query. */
  private long arrivalTickMillis;

  Coverage(long stepMillis) {
    this.stepMillis = stepMillis;
  }

  void add(FlowRecord flow) {
    all.add(flow, stepMillis);
    firstMillis = Math.min(firstMillis, flow.startMillis());
    lastMillis = Math.max(lastMillis, flow.endMillis());
    if (!flow.isTimedByArrival()) {
      hasDurations = true;
    } else if (someArrivalMillis == 0) {
      someArrivalMillis = flow.startMillis();
    } else {
      long apart = flow.startMillis() - someArrivalMillis;
      if (arrivalTickMillis == 0 || apart % arrivalTickMillis != 0) {
        arrivalTickMillis =
            BigInteger.valueOf(apart).gcd(BigInteger.valueOf(arrivalTickMillis)).longValue();
      }
    }
  }

  double bytes() {
    return all.total();
  }

  /** How long a record is taken to cover if all have only their time of arrival; else zero. */
  Duration arrivalTick() {
    return Duration.ofMillis(hasDurations ? 0 : arrivalTickMillis);
  }

  long[] steps() {
    return all.steps().toArray();
  }

  long millisOf(long step) {
    long tick = arrivalTick().toMillis();
    return tick >= stepMillis
        ? tick
        : Math.min(lastMillis + tick, (step + 1) * stepMillis)
            - Math.max(firstMillis, step * stepMillis);
  }

  Duration total() {
    return Duration.ofMillis(LongStream.of(steps()).map(this::millisOf).sum());
  }
}
