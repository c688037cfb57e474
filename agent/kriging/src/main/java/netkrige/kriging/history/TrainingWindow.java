package netkrige.kriging.history;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.kriging.ModelState;
import netkrige.network.RoutingState;
import netkrige.network.Topology;

/**
 * The week before the newest slot, in bounded memory: the older the slots, the fewer are kept. It
 * holds at most about 3,000 at any interval. Not thread-safe.
 */
public final class TrainingWindow {
  private static final long LENGTH_SECONDS = 7 * 86_400;

  /** Neighbours are at least their age over this apart. */
  private static final double DENSITY = 300;

  private static final int ADDITIONS_PER_THINNING = 128;

  private final Topology topology;
  private List<Sample> samples = new ArrayList<>();
  private int additions;

  public TrainingWindow(Topology topology) {
    this.topology = topology;
  }

  public void add(Sample sample) {
    // Only a clock that was set back leaves slots in the future.
    while (!samples.isEmpty() && samples.get(samples.size() - 1).second() >= sample.second()) {
      samples.remove(samples.size() - 1);
    }
    samples.add(sample);
    if (++additions % ADDITIONS_PER_THINNING == 0) {
      thin(sample.second());
    }
  }

  private void thin(long nowSecond) {
    // Time that the daemon was off does not count, so that a long stop forgets nothing.
    double ageSeconds = 0;
    Deque<Sample> kept = new ArrayDeque<>();
    for (int i = samples.size() - 1; i >= 0 && ageSeconds < LENGTH_SECONDS; i--) {
      Sample sample = samples.get(i);
      Sample next = kept.peekFirst();
      ageSeconds += sample.spanSeconds();
      if (next != null
          && next.spanSeconds() + sample.spanSeconds() < (nowSecond - next.second()) / DENSITY
          && next.spanSeconds() < 3_600) {
        kept.removeFirst();
        kept.addFirst(
            new Sample(
                next.second(),
                next.spanSeconds() + sample.spanSeconds(),
                next.routes(),
                next.bps(),
                next.fillVariance()));
      } else {
        kept.addFirst(sample);
      }
    }
    samples = new ArrayList<>(kept);
  }

  /** Drops a row's values from some time on. */
  public void forget(int row, long sinceSecond) {
    samples.replaceAll(sample -> sample.second() < sinceSecond ? sample : sample.without(row));
  }

  /** Oldest first. */
  public List<Sample> snapshot() {
    return List.copyOf(samples);
  }

  /** The routes that held for most of the time, with recent time counting more. */
  public static RoutingState usualRoutes(List<Sample> samples) {
    Map<RoutingState, Double> weights = new LinkedHashMap<>();
    double[] each = Sample.weights(samples);
    for (int t = 0; t < each.length; t++) {
      weights.merge(samples.get(t).routes(), each[t], Double::sum);
    }
    return Collections.max(weights.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /**
   * Saves the slots of the usual routes: for each row with a reading, every rate and its variance.
   */
  public void save(ModelState state) {
    RoutingState usual =
        samples.isEmpty() ? RoutingState.configured(topology) : usualRoutes(samples);
    List<Sample> saved = samples.stream().filter(sample -> sample.routes().equals(usual)).toList();
    state.put("window.count", saved.size());
    state.put("window.seconds", saved.stream().mapToDouble(Sample::second).toArray());
    state.put("window.spans", saved.stream().mapToDouble(Sample::spanSeconds).toArray());
    IntStream.range(0, topology.linkCount())
        .forEach(link -> state.put(state.key("window.routes", link), usual.code(link)));
    usual.overloadedLinks().stream()
        .forEach(link -> state.put(state.key("window.overloaded", link), 1));
    IntStream.range(0, topology.rowCount())
        .filter(row -> saved.stream().anyMatch(sample -> sample.isMeasured(row)))
        .forEach(
            row -> {
              float[] cells = new float[2 * saved.size()];
              for (int i = 0; i < saved.size(); i++) {
                cells[2 * i] = saved.get(i).bps()[row];
                cells[2 * i + 1] = saved.get(i).varianceAt(row);
              }
              state.putFloats(state.key("window", row), cells);
            });
  }

  public void restore(ModelState state) {
    int count = (int) state.number("window.count", 0);
    double[] seconds = state.numbers("window.seconds", count).orElse(new double[0]);
    double[] spans = state.numbers("window.spans", count).orElse(new double[0]);
    RoutingState routes =
        RoutingState.decode(
            topology,
            link -> state.number(state.key("window.routes", link), 0),
            link -> state.has(state.key("window.overloaded", link)));
    samples = new ArrayList<>();
    for (int i = 0; i < Math.min(seconds.length, spans.length); i++) {
      samples.add(
          new Sample(
              (long) seconds[i],
              spans[i],
              routes,
              new float[topology.rowCount()],
              new float[topology.rowCount()]));
    }
    for (int row = 0; row < topology.rowCount(); row++) {
      float[] cells = new float[2 * count];
      boolean isKnown = state.readFloats(state.key("window", row), cells);
      for (int i = 0; i < samples.size(); i++) {
        samples.get(i).bps()[row] = isKnown ? cells[2 * i] : Float.NaN;
        samples.get(i).fillVariance()[row] = cells[2 * i + 1];
      }
    }
  }
}
