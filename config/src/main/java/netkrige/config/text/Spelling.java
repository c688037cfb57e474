package netkrige.config.text;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Help for a mistyped word, and ways to put words into a message. */
public final class Spelling {
  private static final int MAX_QUOTED_LENGTH = 60;
  private static final int MAX_NAMES = 10;

  private Spelling() {}

  /** The end of an error message: the nearest valid word if one is near, else the choices. */
  public static String advice(String word, Collection<String> valid) {
    List<String> nearest = nearest(word, valid, 1);
    if (nearest.isEmpty()) {
      return "none is defined";
    }
    if (isNear(word, nearest.get(0))) {
      return "did you mean " + quote(nearest.get(0)) + "?";
    }
    return valid.size() <= 20
        ? "expected one of " + String.join(", ", valid)
        : "the nearest is " + quote(nearest.get(0));
  }

  /** Whether a word may be a slip for a valid one. */
  public static boolean isNear(String word, String valid) {
    return distance(word, valid) <= Math.max(2, word.length() / 3);
  }

  /** Up to {@code count} of the valid words, the most alike first. */
  public static List<String> nearest(String word, Collection<String> valid, int count) {
    return valid.stream()
        .map(each -> Map.entry(each, distance(word, each)))
        .sorted(Map.Entry.comparingByValue())
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Someone's text in quotes, shortened, and safe to print on one line. */
  public static String quote(String text) {
    String masked = Masking.mask(text);
    return "'"
        + shorten(masked).replaceAll("\\p{Cc}", "?")
        + (masked.length() > MAX_QUOTED_LENGTH ? "...'" : "'");
  }

  /** The first few names, and how many more there are. */
  public static String list(List<String> names) {
    return list(names, MAX_NAMES);
  }

  public static String list(List<String> names, int most) {
    return String.join(", ", names.subList(0, Math.min(most, names.size())))
        + (names.size() > most ? " and " + (names.size() - most) + " more" : "");
  }

  private static String shorten(String text) {
    return text.substring(0, Math.min(text.length(), MAX_QUOTED_LENGTH));
  }

  /** Levenshtein distance, ignoring case. */
  public static int distance(String first, String second) {
    String a = shorten(first).toLowerCase(Locale.ROOT);
    String b = shorten(second).toLowerCase(Locale.ROOT);
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
