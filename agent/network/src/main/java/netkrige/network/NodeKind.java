package netkrige.network;

/** What a node of the topology is. */
public enum NodeKind implements Labelled {
  /** A router where traffic enters and leaves the network. */
  ROUTER,
  /** A router that only carries traffic. */
  TRANSIT,
  /** A LAN that joins three or more routers. Leaving it costs no metric. */
  SEGMENT,
  /** A provider. It carries nothing between our routers, and stands in for other providers. */
  UPSTREAM;

  public boolean isOwnRouter() {
    return this == ROUTER || this == TRANSIT;
  }

  /** Whether flows start and end at it. */
  public boolean hasTraffic() {
    return this == ROUTER || this == UPSTREAM;
  }
}
