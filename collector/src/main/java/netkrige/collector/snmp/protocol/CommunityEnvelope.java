package netkrige.collector.snmp.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import netkrige.config.Credentials;

/** SNMP v1 and v2c messages. */
final class CommunityEnvelope implements Envelope {
  private final byte[] version;
  private final byte[] community;

  CommunityEnvelope(Credentials.Community credentials) {
    version = Ber.integer(credentials.isVersion1() ? 0 : 1);
    community = Ber.element(Ber.OCTETS, credentials.community().reveal().getBytes(UTF_8));
  }

  @Override
  public Wrapped wrap(Request request, int id) {
    return new Wrapped(request.after(version, community, id), CommunityEnvelope::unwrap);
  }

  static Unwrapped unwrap(byte[] datagram) {
    try {
      Ber ber = new Ber(datagram).expect(Ber.SEQUENCE).enter();
      Reply reply = new Reply(ber.expect(Ber.INTEGER).expect(Ber.OCTETS));
      return reply.isReport() ? new Discarded(Reply.MALFORMED) : new Answered(reply);
    } catch (SnmpException e) {
      return new Discarded(Reply.MALFORMED);
    }
  }

  @Override
  public String silenceHint() {
    return "an agent also ignores a wrong community";
  }

  @Override
  public boolean forget() {
    return false;
  }
}
