package netkrige.network;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What an estimate rests on, from the firmest to the roughest. */
public enum Evidence {
  /** The link was measured before. */
  HISTORY,
  SURVEY,
  TYPICAL,
  /** A shape and a wide band, not a number to plan on. */
  TOPOLOGY;

  private final String label = name().toLowerCase(Locale.ROOT);

  /** The word that users see. */
  public String label() {
    return label;
  }

  public static @Nullable String labelOf(@Nullable Evidence evidence) {
    return evidence == null ? null : evidence.label;
  }
}
