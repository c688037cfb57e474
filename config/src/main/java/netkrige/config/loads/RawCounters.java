package netkrige.config.loads;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import netkrige.config.InputException;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/** Tells one link's raw counter from its rates, by shapes that traffic does not have. */
final class RawCounters {
  private static final double WRAP = 0x1p32;

  /** More than the rising half of a day has, in steps of five minutes. */
  private static final int SURE_RISES = 150;

  private static final int SUSPECT_RISES = 12;

  private final double[] values;
  private final Duration span;
  private final double capacityBps;
  private final double median;
  private final long rises;
  private final long falls;

  /** The values are in order of time, without blanks, and there is at least one. */
  RawCounters(double[] values, Duration span, double capacityBps) {
    this.values = values;
    this.span = span;
    // A router with no links has no capacity to go by.
    this.capacityBps = capacityBps > 0 ? capacityBps : Double.POSITIVE_INFINITY;
    median = Arrays.stream(values).sorted().toArray()[(values.length - 1) / 2];
    rises = steps().filter(i -> values[i] > values[i - 1]).count();
    falls = steps().filter(this::fallsAt).count();
  }

  /** Refuses a counter, and notes what may be one. */
  void check(Path path, String link, Consumer<String> notes) {
    String sign = sign();
    if (sign != null) {
      throw new InputException(
          "%s: %s holds raw counters, not rates: %s. Export their change per second, or give --rates if these are rates"
              .formatted(path, link, sign));
    }
    String doubt = doubt();
    if (doubt != null) {
      notes.accept(
          "%s: %s %s; is it a raw counter? It is read as rates".formatted(path, link, doubt));
    }
  }

  /** What a counter would do, and traffic seldom does; null if there is nothing. */
  @Nullable String doubt() {
    long resets = steps().filter(i -> values[i] < values[i - 1] / 4).count();
    if (falls == resets && rises >= SUSPECT_RISES * (1 + resets)) {
      return falls == 0 ? "never falls" : "falls only to start again";
    }
    return values.length >= SUSPECT_RISES
            && Arrays.stream(values).allMatch(value -> value < WRAP)
            && reachesBothEnds(WRAP, 0.2)
            && steps().anyMatch(i -> Math.abs(values[i] - values[i - 1]) > WRAP / 3)
        ? "jumps about in the range of 32 bits"
        : null;
  }

  /** What shows that this is a counter; null if nothing does. */
  @Nullable String sign() {
    // A counter falls only when it is reset.
    boolean climbs = rises > 0 && 4 * falls <= rises;
    if ((median > 1000 * capacityBps && falls <= rises / 2)
        || (climbs && median > (falls == 0 && rises >= SUSPECT_RISES ? 2 : 10) * capacityBps)) {
      return "its values are about %s, where the capacity is %s"
          .formatted(Units.formatBps(median), Units.formatBps(capacityBps));
    }
    // After a reset, most of a counter's values may be small.
    if (steps().anyMatch(this::endsClimbFarAboveCapacity)) {
      return "its values climb at over 100 times the capacity of " + Units.formatBps(capacityBps);
    }
    boolean outlastsDailyCycle = span.toHours() >= 24 && rises >= span.toHours();
    if (falls <= rises / SURE_RISES && (rises >= SURE_RISES || outlastsDailyCycle)) {
      return "its values rise %d times and fall %d times".formatted(rises, falls);
    }
    // The octets may have been multiplied by 8.
    return wrapsAt(WRAP) || wrapsAt(8 * WRAP) ? "its values wrap as a 32-bit counter does" : null;
  }

  private boolean endsClimbFarAboveCapacity(int step) {
    return step >= 3
        && values[step - 3] > 100 * capacityBps
        && IntStream.rangeClosed(step - 2, step).allMatch(i -> values[i] > values[i - 1]);
  }

  private boolean wrapsAt(double top) {
    if (falls == 0 || !Arrays.stream(values).allMatch(v -> v < top && v == Math.rint(v))) {
      return false;
    }
    int[] quarters = new int[4];
    Arrays.stream(values).forEach(value -> quarters[(int) (4 * value / top)]++);
    double leastShare = Arrays.stream(quarters).min().orElse(0) / (double) values.length;
    return keepsPaceAcrossFalls(top, leastShare > 0) || isScattered(top, leastShare);
  }

  /** Counted round the wrap, a counter gains as much in a fall as in the rise next to it. */
  private boolean keepsPaceAcrossFalls(double top, boolean fillsRange) {
    int[] turns = steps().skip(1).filter(i -> fallsAt(i) != fallsAt(i - 1)).toArray();
    long even =
        Arrays.stream(turns)
            .filter(i -> values[i] > 0 && values[i - 1] > 0)
            .filter(i -> Math.abs(Math.log(gain(i, top) / gain(i - 1, top))) < Math.log(2))
            .count();
    boolean fallsFromTop = steps().filter(this::fallsAt).allMatch(i -> gain(i, top) < top / 4);
    return even >= 0.85 * turns.length
        && (fallsFromTop ? turns.length >= 2 : fillsRange && turns.length >= 4 && isSteady(top));
  }

  /** Rates that jump about can keep pace at a few turns by chance, but not all the way. */
  private boolean isSteady(double top) {
    long steady =
        steps().skip(1).filter(i -> Math.abs(gain(i, top) - gain(i - 1, top)) < top / 6).count();
    return steady >= 0.85 * (values.length - 2);
  }

  /** A counter that wraps several times between two readings is anywhere in its range. */
  private boolean isScattered(double top, double leastShare) {
    double meanJump =
        steps().mapToDouble(i -> Math.abs(values[i] - values[i - 1])).average().orElse(0);
    return meanJump > top / 4
        && (median > capacityBps
            ? values.length >= SUSPECT_RISES && leastShare > 0
            : values.length >= 60
                && leastShare > 0.12
                && reachesBothEnds(top, Math.max(0.03, 4.0 / values.length)));
  }

  private boolean reachesBothEnds(double top, double share) {
    return Arrays.stream(values).anyMatch(value -> value > (1 - share) * top)
        && Arrays.stream(values).anyMatch(value -> value < share * top);
  }

  private double gain(int step, double top) {
    return values[step] - values[step - 1] + (fallsAt(step) ? top : 0);
  }

  private boolean fallsAt(int step) {
    return values[step] < values[step - 1];
  }

  private IntStream steps() {
    return IntStream.range(1, values.length);
  }
}
