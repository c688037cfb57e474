package netkrige.config.csv;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.config.text.Spelling;

/** Finds a name from a CSV file among the config's, in another letter case if only one fits. */
public final class NameIndex {
  private final String what;
  private final List<String> names;
  private final Map<String, Integer> positions = new HashMap<>();

  public NameIndex(String what, List<String> names) {
    this.what = what;
    this.names = names;
    for (int i = 0; i < names.size(); i++) {
      // Also as it stands, for files that others wrote. Our own spelling goes first.
      positions.putIfAbsent(names.get(i), i);
      positions.put(Formulas.escape(names.get(i)), i);
    }
  }

  /** Throws IllegalArgumentException with advice if there is none. */
  public int positionOf(String name) {
    int position = find(name);
    if (position < 0) {
      throw new IllegalArgumentException(unknown(name));
    }
    return position;
  }

  public String unknown(String name) {
    return "the config has no such " + what + "; " + Spelling.advice(name, names);
  }

  /** -1 if there is none. */
  public int find(String name) {
    Integer exact = positions.get(name);
    if (exact != null) {
      return exact;
    }
    String tidy =
        Normalizer.normalize(Formulas.unescape(name), Normalizer.Form.NFC)
            .replaceAll(" *-> *", "->");
    int[] alike =
        IntStream.range(0, names.size()).filter(i -> names.get(i).equalsIgnoreCase(tidy)).toArray();
    if (alike.length != 1) {
      return -1;
    }
    positions.put(name, alike[0]);
    return alike[0];
  }
}
