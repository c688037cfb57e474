package netkrige.network.series;

/** A field, and how to reduce it over a step. */
public record Aggregate(Field field, Reduction reduction) {
  public static Aggregate of(Field field) {
    return new Aggregate(field, Reduction.of(field));
  }
}
