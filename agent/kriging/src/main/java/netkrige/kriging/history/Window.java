package netkrige.kriging.history;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import netkrige.kriging.algebra.Matrices;
import netkrige.kriging.memory.Notebook;
import netkrige.kriging.routing.Routes;
import netkrige.kriging.routing.Topology;

/**
 * The week before the newest slot, in bounded memory: the older the slots, the fewer are kept. It
 * holds at most about 3,000 at any interval. Not thread-safe.
 */
public final class Window {
  private static final long LENGTH_SECONDS = 7 * 86_400;

  /** Neighbours are at least their age over this apart. */
  private static final double DENSITY = 300;

  private static final int ADDITIONS_PER_THINNING = 128;

  private final Topology topology;
  private List<Sample> samples = new ArrayList<>();
  private int additions;

  public Window(Topology topology) {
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

  /** Oldest first. */
  public List<Sample> snapshot() {
    return List.copyOf(samples);
  }

  /** The routes that held for most of the time, with recent time counting more. */
  public static Routes usualRoutes(List<Sample> samples) {
    Map<Routes, Double> weights = new LinkedHashMap<>();
    double[] each = Sample.weights(samples);
    for (int t = 0; t < each.length; t++) {
      weights.merge(samples.get(t).routes(), each[t], Double::sum);
    }
    return Collections.max(weights.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** Keeps the slots of the usual routes. */
  public void keep(Notebook notebook) {
    Routes usual = samples.isEmpty() ? Routes.configured(topology) : usualRoutes(samples);
    List<Sample> saved = samples.stream().filter(sample -> sample.routes().equals(usual)).toList();
    int count = (int) notebook.keep("window.count", saved.size());
    double[] seconds =
        Matrices.vector(count, i -> notebook.isReading() ? 0 : saved.get(i).second());
    double[] spans =
        Matrices.vector(count, i -> notebook.isReading() ? 0 : saved.get(i).spanSeconds());
    notebook.keep("window.seconds", seconds);
    notebook.keep("window.spans", spans);
    Routes routes =
        Routes.decode(
            topology,
            link -> notebook.keep(notebook.page("window.routes", link), usual.code(link)));
    if (notebook.isReading()) {
      samples = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        samples.add(
            new Sample(
                (long) seconds[i],
                spans[i],
                routes,
                new float[topology.rowCount()],
                new float[topology.rowCount()]));
      }
    }
    for (int row = 0; row < topology.rowCount(); row++) {
      if (notebook.isReading()) {
        readRow(notebook, row);
      } else {
        writeRow(notebook, row, saved);
      }
    }
  }

  private static void writeRow(Notebook notebook, int row, List<Sample> saved) {
    if (saved.stream().anyMatch(sample -> sample.isMeasured(row))) {
      float[] cells = new float[2 * saved.size()];
      for (int i = 0; i < saved.size(); i++) {
        cells[2 * i] = saved.get(i).bps()[row];
        cells[2 * i + 1] = saved.get(i).varianceAt(row);
      }
      notebook.keep(notebook.page("window", row), cells);
    }
  }

  private void readRow(Notebook notebook, int row) {
    float[] cells = new float[2 * samples.size()];
    boolean isKnown = notebook.keep(notebook.page("window", row), cells);
    for (int i = 0; i < samples.size(); i++) {
      samples.get(i).bps()[row] = isKnown ? cells[2 * i] : Float.NaN;
      samples.get(i).fillVariance()[row] = cells[2 * i + 1];
    }
  }
}
