package netkrige.collector.outside;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import netkrige.collector.outside.PortSample.MeanRate;
import netkrige.collector.outside.PortSample.OctetCount;
import netkrige.collector.rates.Counter;
import org.jspecify.annotations.Nullable;

/** Turns the samples of one direction of a port into stretches, and measures their cadence. */
final class CounterTrack {
  private static final int CADENCE_GAPS = 5;
  private static final double MAX_PROMPT_CADENCE_SLOTS = 1.2;

  /** A mean over more than one lost poll says too little about the slots that it covers. */
  private static final double MAX_PROMPT_GAP_SLOTS = 2.5;

  /** A larger jump at a change of poller more likely means that the two read different ports. */
  private static final double MAX_JUMP_AT_CHANGE = 10;

  private record Polled(String poller, PortSample sample) {}

  final StretchQueue queue;
  private final TrackSettings settings;
  private final ReadTarget target;
  private final Counter counter = new Counter(Duration.ofSeconds(1));
  private final long[] gapsMillis = new long[CADENCE_GAPS];

  /** When each other poller first had a sample since the last that was taken. */
  private final Map<String, Long> rivalMillis = new HashMap<>();

  private long gapCount;
  private String poller = "";
  private long firstMillis = Long.MAX_VALUE;
  private long lastMillis;
  private long cadenceMillis;
  private double lastBps = Double.NaN;

  CounterTrack(TrackSettings settings, ReadTarget target) {
    this.settings = settings;
    this.target = target;
    queue = new StretchQueue(settings.slotMillis(), settings.startMillis());
  }

  /**
   * Takes the samples that are newer than its last. Two pollers' clocks differ, so it keeps to one
   * of them, until another has two samples in a row: that one is faster, or the first has stopped.
   *
   * @return by time, how fast each new count had moved, believed or not
   */
  NavigableMap<Long, Double> add(List<PortSeries> pollers, long untilMillis, PortTrack port) {
    NavigableMap<Long, Double> stepsBps = new TreeMap<>();
    List<Polled> merged = new ArrayList<>();
    for (PortSeries series : pollers) {
      series.samples().forEach(sample -> merged.add(new Polled(series.poller(), sample)));
    }
    merged.sort(Comparator.comparingLong(each -> each.sample().millis()));

    for (Polled next : merged) {
      long millis = next.sample().millis();
      if (millis > lastMillis
          && millis <= untilMillis
          && (lastMillis == 0
              || next.poller().equals(poller)
              || rivalMillis.computeIfAbsent(next.poller(), key -> millis) < millis)) {
        rivalMillis.clear();
        if (next.sample() instanceof MeanRate mean) {
          note(Math.max(lastMillis, mean.startMillis()), millis, mean.bps());
        } else if (next.sample() instanceof OctetCount count) {
          count(count, next.poller(), port);
          stepsBps.put(millis, 8 * counter.stepPerSecond());
        }
      }
    }
    return stepsBps;
  }

  private void count(OctetCount count, String from, PortTrack port) {
    double speedBps = port.speedBpsAt(count.millis());
    long gapMillis = count.millis() - lastMillis;
    double peakBps = 8 * counter.peakPerSecond();
    counter.readSpan(
        count.octets(),
        settings.counterBits(),
        1_000_000 * count.millis(),
        0,
        speedBps > 0 ? speedBps / 8 : assumedOctetsPerSecond(gapMillis),
        (double) target.counterRefresh().toMillis() / 1000);
    if (port.statusAt(count.millis()) == 0) {
      counter.acceptStill();
    }
    if (counter.outcome() != Counter.Outcome.TOO_SOON) {
      double bps = 8 * counter.perSecond();
      boolean isDoubtful = !from.equals(poller) && bps > MAX_JUMP_AT_CHANGE * peakBps;
      poller = from;
      note(lastMillis, count.millis(), isDoubtful ? Double.NaN : bps);
    }
  }

  /** A 32-bit counter of unknown speed is trusted not to wrap twice within a slot or two. */
  private double assumedOctetsPerSecond(long gapMillis) {
    return settings.counterBits() == Integer.SIZE && isShort(gapMillis)
        ? 0x1p31 * 1000 / (double) gapMillis
        : 0;
  }

  private void note(long startMillis, long endMillis, double bps) {
    firstMillis = Math.min(firstMillis, startMillis > 0 ? startMillis : endMillis);
    lastMillis = endMillis;
    lastBps = bps;
    if (startMillis > 0) {
      gapsMillis[(int) (gapCount++ % CADENCE_GAPS)] = endMillis - startMillis;
      long[] sorted = Arrays.copyOf(gapsMillis, (int) Math.min(gapCount, CADENCE_GAPS));
      Arrays.sort(sorted);
      cadenceMillis = sorted[(sorted.length - 1) / 2];
      if (!Double.isNaN(bps)) {
        boolean isPrompt = keepsUp() && isShort(endMillis - startMillis);
        queue.add(new Stretch(startMillis, endMillis, bps, isPrompt));
      }
    }
  }

  private boolean isShort(long gapMillis) {
    return (double) gapMillis <= MAX_PROMPT_GAP_SLOTS * (double) settings.slotMillis();
  }

  boolean keepsUp() {
    return !target.isSlow()
        && cadenceMillis > 0
        && (double) cadenceMillis <= MAX_PROMPT_CADENCE_SLOTS * (double) settings.slotMillis();
  }

  /** The median of the last few gaps between samples; 0 until there is one. */
  long cadenceMillis() {
    return cadenceMillis;
  }

  /** Why its samples give no rates, or wrong ones; null if they are sound. */
  @Nullable String problem() {
    if (lastMillis == 0) {
      return "has no counter";
    }
    if (counter.outcome() == Counter.Outcome.AMBIGUOUS) {
      return "has a 32-bit counter that could wrap twice between samples; use the 64-bit one";
    }
    if (counter.outcome() == Counter.Outcome.JUMP) {
      return "has a counter that stepped far above the port's speed and its record";
    }
    if (counter.outrunsCache()) {
      return "has a counter that moves more often than counter_refresh allows";
    }
    return counter.looksCached()
        ? "has a counter that stands still and jumps, as if cached; set counter_refresh"
        : null;
  }

  long firstMillis() {
    return firstMillis;
  }

  /** 0 until there is a sample. */
  long lastMillis() {
    return lastMillis;
  }

  double lastBps() {
    return lastBps;
  }
}
