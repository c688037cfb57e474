package netkrige.network.series;

import java.util.List;

/**
 * One field of a series. Every value is held as a float, with NaN for none.
 *
 * @param labels for a label, the words that the values 0, 1, 2 and so on stand for
 */
public record Field(String name, ValueType type, List<String> labels) {
  /** The rates of a port. */
  public static final Field IN_BPS = number("in_bps");

  public static final Field OUT_BPS = number("out_bps");
  public static final Field IN_ERRORS_PS = number("in_errors_ps");
  public static final Field OUT_ERRORS_PS = number("out_errors_ps");
  public static final Field IN_DISCARDS_PS = number("in_discards_ps");
  public static final Field OUT_DISCARDS_PS = number("out_discards_ps");

  /** How a value is written out. */
  public enum ValueType {
    NUMBER,
    BOOLEAN,
    LABEL
  }

  public static Field number(String name) {
    return new Field(name, ValueType.NUMBER, List.of());
  }

  public static Field bool(String name) {
    return new Field(name, ValueType.BOOLEAN, List.of());
  }

  public static Field label(String name, List<String> labels) {
    return new Field(name, ValueType.LABEL, labels);
  }

  /** The value that stands for a word; NaN for any other. */
  public float valueOf(String label) {
    return labels.contains(label) ? labels.indexOf(label) : Float.NaN;
  }
}
