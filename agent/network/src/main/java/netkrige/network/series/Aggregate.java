package netkrige.network.series;

/** A field, and how to reduce it over a step. */
public record Aggregate(Field field, Reduction reduction) {
  public static Aggregate of(Field field) {
    return new Aggregate(field, Reduction.of(field));
  }

  /** The highest slot of a field that is otherwise averaged. */
  public static Aggregate peak(Field field) {
    return new Aggregate(field, Reduction.MAX);
  }
}
