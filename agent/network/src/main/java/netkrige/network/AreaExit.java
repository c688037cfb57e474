package netkrige.network;

/** The border router by which traffic leaves an area for the rest of the network. */
public enum AreaExit {
  /** The one that gives the shortest path to the destination, as OSPF's summaries do. */
  BEST,
  /** The nearest, as a default route does in IS-IS level 1 or in a totally stubby area. */
  NEAREST
}
