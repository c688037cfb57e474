package netkrige.collector.snmp.protocol;

import org.jspecify.annotations.Nullable;

/** The message around a PDU, which differs by SNMP version. One instance serves one agent. */
interface Envelope {
  byte[] wrap(Request request, int id, long nowNanos);

  /**
   * The reply in a datagram; null if the agent only put us right, and the request must go again.
   *
   * @throws SnmpException if it is malformed, forged, or a refusal
   */
  @Nullable Reply unwrap(byte[] datagram, long atNanos);

  /** What silence may mean besides a dead agent. */
  String silenceHint();

  /** Drops what was learned of the agent, and says whether there was anything. */
  boolean forget();

  /** The ID that ties a datagram of any version to its request; -1 if it has none. */
  static long idOf(byte[] datagram) {
    Ber ber = new Ber(datagram);
    if (!ber.next() || !ber.enter().next()) {
      return -1;
    }
    boolean hasCommunity = ber.unsigned() != UserEnvelope.VERSION;
    return (!hasCommunity || ber.next()) && ber.next() && ber.enter().next() ? ber.unsigned() : -1;
  }
}
