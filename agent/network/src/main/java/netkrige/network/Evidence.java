package netkrige.network;

import org.jspecify.annotations.Nullable;

/** What an estimate rests on, from the firmest to the roughest. */
public enum Evidence implements Labelled {
  /** The link's own means over spans that are longer than a slot. */
  SLOW,
  /** The link was measured before. */
  HISTORY,
  SURVEY,
  TYPICAL,
  /** A shape and a wide band, not a number to plan on. */
  TOPOLOGY;

  public static @Nullable String labelOf(@Nullable Evidence evidence) {
    return evidence == null ? null : evidence.label();
  }
}
