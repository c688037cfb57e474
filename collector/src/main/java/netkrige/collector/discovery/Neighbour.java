package netkrige.collector.discovery;

import java.util.List;
import java.util.Locale;

/**
 * What LLDP or CDP says is at the far end of a port.
 *
 * @param name its system name, else its chassis ID
 * @param chassis what tells it from devices of the same name, in hex; empty if nothing does
 * @param port its own name for its port; empty if it gives only a number or a MAC address
 * @param portId LLDP's ID of that port, in hex
 * @param forwards whether it is a router or a switch, or does not say
 * @param addresses its IPv4 management addresses
 */
record Neighbour(
    LocalPort local,
    String name,
    String chassis,
    String port,
    String portId,
    boolean isRouter,
    boolean isSwitch,
    boolean forwards,
    List<Integer> addresses) {
  static final int MAX_PER_PROTOCOL = 2000;

  /**
   * The port at this end.
   *
   * @param index its ifIndex; 0 if that cannot be told
   * @param number LLDP's own number for it; 0 if there is none
   * @param id what LLDP tells neighbours about it, in hex
   */
  record LocalPort(long index, long number, String id) {}

  long localIndex() {
    return local.index;
  }

  /** Its port or bundle among its own interfaces, by the name or MAC address it told; else 0. */
  long indexIn(Interfaces own) {
    long named = own.find(port);
    return own.bundleOf(named == 0 ? own.withMac(portId) : named);
  }

  /** Whether it told the ID of the port on which the other was heard. */
  boolean namesPortOf(Neighbour other) {
    return !portId.isEmpty() && portId.equals(other.local.id);
  }

  Neighbour named(String other) {
    return new Neighbour(
        local, other, chassis, port, portId, isRouter, isSwitch, forwards, addresses);
  }

  /** A name in lower case and without its domain. */
  static String host(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.matches("[\\d.]+") ? lower : lower.replaceFirst("\\..*", "");
  }
}
