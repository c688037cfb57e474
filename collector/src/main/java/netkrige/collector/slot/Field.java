package netkrige.collector.slot;

import java.util.List;

/**
 * One field of a series. Every value is held as a float, with NaN for none.
 *
 * @param labels for a label, the words that the values 0, 1, 2 and so on stand for
 */
public record Field(String name, Type type, List<String> labels) {
  /** How a value is written out. */
  public enum Type {
    NUMBER,
    BOOLEAN,
    LABEL
  }

  public static Field number(String name) {
    return new Field(name, Type.NUMBER, List.of());
  }

  public static Field bool(String name) {
    return new Field(name, Type.BOOLEAN, List.of());
  }

  public static Field label(String name, List<String> labels) {
    return new Field(name, Type.LABEL, labels);
  }
}
