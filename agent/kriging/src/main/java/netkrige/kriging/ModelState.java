package netkrige.kriging;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.Topology;

/**
 * What a model has learned, as named arrays. A row's entries go by its name, so they outlive a
 * change of the config. A part whose entry is absent starts afresh. So does one whose entry has
 * another length, which is reported. Keys are part of the file's format, whatever their class is
 * called.
 */
public final class ModelState {
  private final Map<String, float[]> entries;
  private final List<String> rowNames;
  private final List<String> mismatches = new ArrayList<>();

  public ModelState(Map<String, float[]> entries, Topology topology) {
    this.entries = entries;
    rowNames = topology.rowNames();
  }

  /** The name of the entry that a part has for a row. */
  public String key(String part, int row) {
    return part + " " + rowNames.get(row);
  }

  public boolean has(String key) {
    return entries.containsKey(key);
  }

  /** The keys of the entries that were asked for with another length than they have. */
  public List<String> mismatches() {
    return List.copyOf(mismatches);
  }

  public void putFloats(String key, float[] values) {
    entries.put(key, values.clone());
  }

  /** Holds each number as two floats, whose sum has 48 exact bits: enough for a time. */
  public void put(String key, double... numbers) {
    float[] halves = new float[2 * numbers.length];
    for (int i = 0; i < numbers.length; i++) {
      halves[2 * i] = (float) numbers[i];
      halves[2 * i + 1] = (float) (numbers[i] - halves[2 * i]);
    }
    entries.put(key, halves);
  }

  /** Copies an entry into an array, and says whether there was one of its length. */
  public boolean readFloats(String key, float[] into) {
    float[] saved = entries.get(key);
    if (saved == null) {
      return false;
    }
    if (saved.length != into.length) {
      mismatches.add(key);
      return false;
    }
    System.arraycopy(saved, 0, into, 0, into.length);
    return true;
  }

  public Optional<double[]> numbers(String key, int count) {
    float[] halves = new float[2 * count];
    return readFloats(key, halves)
        ? Optional.of(Matrices.vector(count, i -> (double) halves[2 * i] + halves[2 * i + 1]))
        : Optional.empty();
  }

  /** An entry of any length; empty if there is none. */
  public double[] allNumbers(String key) {
    return numbers(key, entries.getOrDefault(key, new float[0]).length / 2).orElse(new double[0]);
  }

  public double number(String key, double absent) {
    return numbers(key, 1).map(saved -> saved[0]).orElse(absent);
  }

  /** Gives a reader the numbers of an entry one by one, in the order in which they were put. */
  public void read(String key, int count, Consumer<PrimitiveIterator.OfDouble> reader) {
    numbers(key, count).ifPresent(saved -> reader.accept(Arrays.stream(saved).iterator()));
  }
}
