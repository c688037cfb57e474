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
  public byte[] wrap(Request request, int id, long nowNanos) {
    return request.after(version, community, id);
  }

  @Override
  public Reply unwrap(byte[] datagram, long atNanos) {
    return new Reply(
        new Ber(datagram).expect(Ber.SEQUENCE).enter().expect(Ber.INTEGER).expect(Ber.OCTETS),
        atNanos);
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
