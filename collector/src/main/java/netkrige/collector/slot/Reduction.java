package netkrige.collector.slot;

/** How the values of several slots become one. */
public enum Reduction {
  MEAN,
  MIN,
  MAX;

  /**
   * The reduction that claims no more than the slots did: a band becomes the envelope of the bands,
   * a port that was ever down is down, and a label becomes its last word, which is the least sure.
   */
  public static Reduction of(Field field) {
    return switch (field.type()) {
      case BOOLEAN -> MIN;
      case LABEL -> MAX;
      case NUMBER ->
          switch (field.name()) {
            case "lower", "p_value" -> MIN;
            case "upper" -> MAX;
            default -> MEAN;
          };
    };
  }
}
