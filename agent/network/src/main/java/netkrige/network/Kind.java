package netkrige.network;

import java.util.Locale;

/** Where a link's number comes from, from the surest to the least sure. */
public enum Kind {
  MEASURED,
  /** Usually measured, and now missing. */
  FILLED,
  VIRTUAL;

  private final String label = name().toLowerCase(Locale.ROOT);

  /** The word that users see. */
  public String label() {
    return label;
  }
}
