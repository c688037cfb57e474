package netkrige.collector.slot;

/** A field, and how to reduce it over a step. */
public record Column(Field field, Reduction reduction) {
  public static Column of(Field field) {
    return new Column(field, Reduction.of(field));
  }

  /** The highest slot of a field that is otherwise averaged. */
  public static Column peak(Field field) {
    return new Column(field, Reduction.MAX);
  }
}
