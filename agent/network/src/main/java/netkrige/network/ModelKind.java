package netkrige.network;

/** A kind of model, with the largest network that it fits in reasonable time and memory. */
public enum ModelKind implements Labelled {
  DEFAULT(600, 2_400),
  PAPER(100, 400),
  STABLE(30, 100);

  public final int maxRouters;
  public final int maxLinks;

  ModelKind(int maxRouters, int maxLinks) {
    this.maxRouters = maxRouters;
    this.maxLinks = maxLinks;
  }
}
