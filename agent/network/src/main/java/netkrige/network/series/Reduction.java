package netkrige.network.series;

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
    for (LinkField known : LinkField.values()) {
      if (known.storedName.equals(field.name())) {
        return known.reduction;
      }
    }
    return switch (field.type()) {
      case BOOLEAN -> MIN;
      case LABEL -> MAX;
      case NUMBER -> MEAN;
    };
  }
}
