package netkrige.collector.snmp.protocol;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** The message around a PDU, which differs by SNMP version. One instance serves one agent. */
interface Envelope {
  /**
   * One try of a request.
   *
   * @param unwrapper reads the datagrams that come back with its ID, and never throws
   */
  record Wrapped(byte[] datagram, Function<byte[], Unwrapped> unwrapper) {}

  /** What a datagram turned out to be. */
  sealed interface Unwrapped {}

  record Answered(Reply reply) implements Unwrapped {}

  /** The agent gave its engine or clock. The request can go again once the future is done. */
  record Corrected(CompletableFuture<?> isReady) implements Unwrapped {}

  record Refused(String reason) implements Unwrapped {}

  /** It cannot be trusted, so the true reply may still come. The reason counts if none does. */
  record Discarded(String reason) implements Unwrapped {}

  Wrapped wrap(Request request, int id) throws IOException;

  /** What silence may mean besides a dead agent. */
  String silenceHint();

  /** Drops what was learned of the agent, and says whether it had answered since the last time. */
  boolean forget();

  /** The ID that ties a datagram of any version to its request; -1 if it has none. */
  static long idOf(byte[] datagram) {
    Ber ber = new Ber(datagram);
    if (!ber.next() || !ber.enter().next()) {
      return -1;
    }
    boolean hasCommunity = ber.unsigned() != 3;
    return (!hasCommunity || ber.next()) && ber.next() && ber.enter().next() ? ber.unsigned() : -1;
  }
}
