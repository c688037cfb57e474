package netkrige.kriging.memory;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a model has learned, as named arrays. A row's pages go by its name, so they outlive a change
 * of the config. One {@code keep} method in each part serves both ways: it writes the part's arrays
 * into a blank notebook, and overwrites them from a filled one.
 */
public final class Notebook {
  private final Map<String, float[]> pages;
  private final List<String> rowNames;
  private final boolean isReading;

  private Notebook(Map<String, float[]> pages, List<String> rowNames, boolean isReading) {
    this.pages = pages;
    this.rowNames = rowNames;
    this.isReading = isReading;
  }

  public static Notebook blank(List<String> rowNames) {
    return new Notebook(new TreeMap<>(), rowNames, false);
  }

  public static Notebook filled(Map<String, float[]> pages, List<String> rowNames) {
    return new Notebook(pages, rowNames, true);
  }

  public Map<String, float[]> pages() {
    return pages;
  }

  public boolean isReading() {
    return isReading;
  }

  /** The name of the page that a part has for a row. */
  public String page(String part, int row) {
    return part + " " + rowNames.get(row);
  }

  /** How many floats a page has; zero if there is none. */
  public int length(String page) {
    return pages.getOrDefault(page, new float[0]).length;
  }

  /** Returns false, and leaves the array alone, if there is no such page of its length to read. */
  public boolean keep(String page, float[] live) {
    if (!isReading) {
      pages.put(page, live.clone());
      return true;
    }
    float[] saved = pages.get(page);
    if (saved == null || saved.length != live.length) {
      return false;
    }
    System.arraycopy(saved, 0, live, 0, live.length);
    return true;
  }

  /** Keeps each value as two floats, whose sum has 48 exact bits: enough for a time. */
  public boolean keep(String page, double[] live) {
    float[] halves = new float[2 * live.length];
    for (int i = 0; i < live.length; i++) {
      halves[2 * i] = (float) live[i];
      halves[2 * i + 1] = (float) (live[i] - halves[2 * i]);
    }
    boolean isKept = keep(page, halves);
    if (isKept && isReading) {
      Arrays.setAll(live, i -> (double) halves[2 * i] + halves[2 * i + 1]);
    }
    return isKept;
  }

  /** Returns the number to go on with. */
  public double keep(String page, double live) {
    double[] box = {live};
    keep(page, box);
    return box[0];
  }
}
