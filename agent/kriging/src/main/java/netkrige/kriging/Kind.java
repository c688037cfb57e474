package netkrige.kriging;

import java.util.Locale;

/** Where a link's number comes from. */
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
