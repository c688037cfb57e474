package netkrige.collector.snmp.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import netkrige.config.Credentials;
import org.jspecify.annotations.Nullable;
import org.snmp4j.security.ByteArrayWindow;
import org.snmp4j.security.DecryptParams;

/**
 * SNMP v3 messages with user-based security (RFC 3412 and 3414). The engine's ID, clock and keys
 * belong to this one agent, so agents that share an ID or a user name cannot disturb each other.
 *
 * <p>A reply must bear the random ID of a request in flight, which rules out replays. So the
 * engine's clock is believed even when it goes back, as it does on a device that lost its state.
 */
final class UserEnvelope implements Envelope {
  static final int VERSION = 3;

  private static final int AUTHENTICATED = 1;
  private static final int ENCRYPTED = 2;
  private static final int REPORTABLE = 4;
  private static final int USER_BASED_MODEL = 3;
  private static final int MAX_MESSAGE_BYTES = 65_507;
  private static final int MAX_ENGINE_ID_BYTES = 64;
  private static final byte[] NONE = new byte[0];

  private static final Oid USM_STATS_NOT_IN_TIME_WINDOWS = Oid.of("1.3.6.1.6.3.15.1.1.2");
  private static final Oid USM_STATS_UNKNOWN_ENGINE_IDS = Oid.of("1.3.6.1.6.3.15.1.1.4");
  private static final Map<String, String> REFUSALS =
      Map.of(
          "1.3.6.1.6.3.15.1.1.1", // usmStatsUnsupportedSecLevels
          "the agent's user has another security level; check auth and privacy",
          "1.3.6.1.6.3.15.1.1.3", // usmStatsUnknownUserNames
          "the agent does not know this user",
          "1.3.6.1.6.3.15.1.1.5", // usmStatsWrongDigests
          "wrong auth_password or auth protocol",
          "1.3.6.1.6.3.15.1.1.6", // usmStatsDecryptionErrors
          "wrong privacy_password or privacy protocol",
          "1.3.6.1.6.3.12.1.4", // snmpUnavailableContexts
          "the context is unavailable",
          "1.3.6.1.6.3.12.1.5", // snmpUnknownContexts
          "the agent does not know this context");

  private final Credentials.User user;
  private final @Nullable UserKeys keys;
  private byte[] engineId = NONE;
  private byte[] authKey = NONE;
  private byte[] privacyKey = NONE;
  private int boots;
  private long bootNanos;
  private boolean hasAnswered;

  UserEnvelope(Credentials.User user, @Nullable UserKeys keys) {
    this.user = user;
    this.keys = keys;
  }

  @Override
  public byte[] wrap(Request request, int id, long nowNanos) {
    boolean isDiscovery = engineId.length == 0;
    UserKeys used = isDiscovery ? null : keys;
    int seconds =
        isDiscovery ? 0 : (int) ((nowNanos - bootNanos) / 1_000_000_000) & Integer.MAX_VALUE;
    byte[] context = isDiscovery ? NONE : user.context().getBytes(UTF_8);
    byte[] scoped =
        (isDiscovery ? Request.get(0) : request).after(octets(engineId), octets(context), id);
    int flags = REPORTABLE | (used == null ? 0 : AUTHENTICATED);
    byte[] salt = NONE;
    if (used != null && used.privacy != null) {
      DecryptParams parameters = new DecryptParams();
      scoped =
          octets(
              used.privacy.encrypt(
                  scoped, 0, scoped.length, privacyKey, boots, seconds, parameters));
      salt = parameters.array;
      flags |= ENCRYPTED;
    }
    int digestLength = used == null ? 0 : used.auth.getAuthenticationCodeLength();
    byte[] message =
        Ber.element(
            Ber.SEQUENCE,
            Ber.integer(VERSION),
            Ber.element(
                Ber.SEQUENCE,
                Ber.integer(id),
                Ber.integer(MAX_MESSAGE_BYTES),
                octets(new byte[] {(byte) flags}),
                Ber.integer(USER_BASED_MODEL)),
            octets(
                Ber.element(
                    Ber.SEQUENCE,
                    octets(engineId),
                    Ber.integer(boots),
                    Ber.integer(seconds),
                    octets(isDiscovery ? NONE : user.name().getBytes(UTF_8)),
                    octets(new byte[digestLength]),
                    octets(salt))),
            scoped);
    if (used != null) {
      int digestAt = message.length - scoped.length - (2 + salt.length) - digestLength;
      used.auth.authenticate(
          authKey,
          message,
          0,
          message.length,
          new ByteArrayWindow(message, digestAt, digestLength));
    }
    return message;
  }

  private static byte[] octets(byte[] content) {
    return Ber.element(Ber.OCTETS, content);
  }

  /** The security parameters of a message that came in. */
  private record Header(
      int flags, byte[] engineId, int boots, int seconds, ByteArrayWindow digest, byte[] salt) {
    static Header read(Ber ber) {
      ber.expect(Ber.SEQUENCE).enter().expect(Ber.INTEGER);
      ber.expect(Ber.SEQUENCE).enter().expect(Ber.INTEGER).expect(Ber.INTEGER);
      int flags = (int) ber.expect(Ber.OCTETS).unsigned();
      ber.expect(Ber.INTEGER).expect(Ber.OCTETS).enter().expect(Ber.SEQUENCE).enter();
      byte[] engineId = ber.expect(Ber.OCTETS).bytes();
      int boots = (int) ber.expect(Ber.INTEGER).unsigned() & Integer.MAX_VALUE;
      int seconds = (int) ber.expect(Ber.INTEGER).unsigned() & Integer.MAX_VALUE;
      ber.expect(Ber.OCTETS).expect(Ber.OCTETS);
      ByteArrayWindow digest = new ByteArrayWindow(ber.data, ber.start, ber.end - ber.start);
      return new Header(flags, engineId, boots, seconds, digest, ber.expect(Ber.OCTETS).bytes());
    }

    boolean has(int flag) {
      return (flags & flag) != 0;
    }
  }

  @Override
  public @Nullable Reply unwrap(byte[] datagram, long atNanos) {
    Ber ber = new Ber(datagram);
    Header header = Header.read(ber);
    if (header.has(ENCRYPTED)) {
      requireAuthentic(header, datagram);
      ber = new Ber(decrypt(ber.expect(Ber.OCTETS), header));
    }
    Reply reply =
        new Reply(ber.expect(Ber.SEQUENCE).enter().expect(Ber.OCTETS).expect(Ber.OCTETS), atNanos);
    if (reply.isReport() || engineId.length == 0) {
      learnFrom(reply, header);
      return null;
    }
    if (keys != null && !header.has(ENCRYPTED)) {
      requireAuthentic(header, datagram);
    }
    synchronize(header, atNanos);
    hasAnswered |= !reply.isDenied();
    return reply;
  }

  private void requireAuthentic(Header header, byte[] datagram) {
    if (keys == null
        || authKey.length == 0
        || !header.has(AUTHENTICATED)
        || header.digest().getLength() != keys.auth.getAuthenticationCodeLength()
        || !keys.auth.isAuthentic(authKey, datagram, 0, datagram.length, header.digest())) {
      throw new SnmpException("a reply that is not signed with our auth_password");
    }
  }

  private byte[] decrypt(Ber ber, Header header) {
    if (keys == null || keys.privacy == null || header.salt().length != 8) {
      throw new SnmpException("a malformed reply");
    }
    byte[] plain;
    try {
      plain =
          keys.privacy.decrypt(
              ber.data,
              ber.start,
              ber.end - ber.start,
              privacyKey,
              header.boots(),
              header.seconds(),
              new DecryptParams(header.salt(), 0, header.salt().length));
    } catch (IllegalArgumentException e) {
      plain = null;
    }
    if (plain == null) {
      throw new SnmpException("a reply that cannot be decrypted");
    }
    return plain;
  }

  private void learnFrom(Reply report, Header header) {
    boolean hasCause = report.next();
    if (engineId.length == 0 || (hasCause && report.isIn(USM_STATS_UNKNOWN_ENGINE_IDS))) {
      if (header.engineId().length == 0 || header.engineId().length > MAX_ENGINE_ID_BYTES) {
        throw new SnmpException("the agent gives no usable engine ID");
      }
      engineId = header.engineId();
      authKey = keys == null ? NONE : keys.authKey(engineId);
      privacyKey = keys == null ? NONE : keys.privacyKey(engineId);
    } else if (!hasCause || !report.isIn(USM_STATS_NOT_IN_TIME_WINDOWS)) {
      throw new SnmpException(
          REFUSALS.entrySet().stream()
              .filter(refusal -> hasCause && report.isIn(Oid.of(refusal.getKey())))
              .map(Map.Entry::getValue)
              .findFirst()
              .orElse("the agent refuses the request"));
    }
    synchronize(header, report.atNanos());
  }

  private void synchronize(Header header, long atNanos) {
    boots = header.boots();
    bootNanos = atNanos - header.seconds() * 1_000_000_000L;
  }

  @Override
  public String silenceHint() {
    if (engineId.length == 0 || hasAnswered) {
      return "";
    }
    return "the agent is there, but ignores this user's requests; check "
        + (user.privacy() == null ? "" : "privacy_password, the privacy protocol, ")
        + "the context and the user's view";
  }

  @Override
  public boolean forget() {
    boolean hadAnswered = hasAnswered;
    engineId = NONE;
    boots = 0;
    hasAnswered = false;
    return hadAnswered;
  }
}
