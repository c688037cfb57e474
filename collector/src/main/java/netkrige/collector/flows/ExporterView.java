package netkrige.collector.flows;

import netkrige.collector.flows.AddressOwners.Owner;

/**
 * The traffic between the networks of two owners, as one exporter saw it. Routers go by their
 * position in the config, and a number below 0 is no router.
 *
 * @param nextHop the router at the records' BGP next hop
 */
record ExporterView(Owner source, Owner destination, int nextHop, int exporter, boolean isEgress) {
  /** Whether no packet can be in both, since one exporter counted both on the same side. */
  boolean isFromSamePointAs(ExporterView other) {
    return exporter == other.exporter && isEgress == other.isEgress;
  }
}
