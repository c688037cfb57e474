package netkrige.network;

/** Where a link's number comes from, from the surest to the least sure. */
public enum Kind implements Labelled {
  MEASURED,
  /** Usually measured, and now missing. */
  FILLED,
  VIRTUAL
}
