package netkrige.collector.snmp.protocol;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import netkrige.config.Credentials;
import org.jspecify.annotations.Nullable;
import org.snmp4j.DirectUserTarget;
import org.snmp4j.mp.SnmpConstants;
import org.snmp4j.security.UsmTimeEntry;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.UdpAddress;

/** Finds an agent's v3 engine, and puts what SNMP4J says of each message into words. */
final class UsmEnvelope implements Envelope {
  private static final Oid USM_STATS_NOT_IN_TIME_WINDOWS = Oid.of("1.3.6.1.6.3.15.1.1.2");
  private static final Map<String, String> REFUSALS =
      Map.of(
          "1.3.6.1.6.3.15.1.1.1", // usmStatsUnsupportedSecLevels
          "the agent's user has another security level; check auth and privacy",
          "1.3.6.1.6.3.15.1.1.2", // usmStatsNotInTimeWindows
          "the agent disputes its own clock, in a report that is not signed",
          "1.3.6.1.6.3.15.1.1.3", // usmStatsUnknownUserNames
          "the agent does not know this user",
          "1.3.6.1.6.3.15.1.1.4", // usmStatsUnknownEngineIDs
          "the agent has changed its engine ID",
          "1.3.6.1.6.3.15.1.1.5", // usmStatsWrongDigests
          "wrong auth_password or auth protocol",
          "1.3.6.1.6.3.15.1.1.6", // usmStatsDecryptionErrors
          "wrong privacy_password or privacy protocol",
          "1.3.6.1.6.3.12.1.4", // snmpUnavailableContexts
          "the context is unavailable",
          "1.3.6.1.6.3.12.1.5", // snmpUnknownContexts
          "the agent does not know this context");

  private final Credentials.User user;
  private final Client client;
  private @Nullable UsmEngine engine;
  private boolean hasAnswered;

  /** The user's keys outlast {@link #forget}, since they take long to make. */
  private @Nullable CompletableFuture<DirectUserTarget<UdpAddress>> keys;

  private OctetString engineIdOfKeys = new OctetString();

  UsmEnvelope(Credentials.User user, Client client) {
    this.user = user;
    this.client = client;
  }

  @Override
  public Wrapped wrap(Request request, int id) throws IOException {
    boolean isDiscovery = engine == null;
    UsmEngine used = engine == null ? new UsmEngine() : engine;
    UsmEngine.Sent sent = used.send(request, id);
    return new Wrapped(
        sent.datagram(),
        datagram -> {
          UsmEngine.Received received = used.receive(sent, datagram);
          Reply reply = received.reply();
          if (reply == null || received.status() != SnmpConstants.SNMP_MP_OK) {
            return new Discarded(
                reply != null && reply.isReport() ? causeOf(reply) : describe(received.status()));
          }
          return isDiscovery && used.lastNamed != null ? adopt(used.lastNamed) : take(reply);
        });
  }

  private Unwrapped adopt(UsmTimeEntry discovered) {
    OctetString id = discovered.getEngineID();
    if (keys == null || !id.equals(engineIdOfKeys)) {
      engineIdOfKeys = id;
      keys = client.compute(() -> UsmUsers.localized(user, id.getValue()));
    }
    return new Corrected(
        keys.thenAccept(
            target -> engine = new UsmEngine(target, UsmUsers.octets(user.context()), discovered)));
  }

  private Unwrapped take(Reply reply) {
    if (!reply.isReport()) {
      hasAnswered |= !reply.isDenied();
      return new Answered(reply);
    }
    boolean isOfClock = reply.next() && reply.isIn(USM_STATS_NOT_IN_TIME_WINDOWS);
    return isOfClock
        ? new Corrected(CompletableFuture.completedFuture(true))
        : new Refused(causeAt(reply));
  }

  private static String causeOf(Reply report) {
    report.next();
    return causeAt(report);
  }

  private static String causeAt(Reply report) {
    return REFUSALS.entrySet().stream()
        .filter(refusal -> report.isIn(Oid.of(refusal.getKey())))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("the agent refuses the request");
  }

  private static String describe(int status) {
    return switch (status) {
      case SnmpConstants.SNMPv3_USM_AUTHENTICATION_FAILURE ->
          "a reply that is not signed with our auth_password";
      case SnmpConstants.SNMPv3_USM_DECRYPTION_ERROR -> "a reply that cannot be decrypted";
      case SnmpConstants.SNMPv3_USM_NOT_IN_TIME_WINDOW ->
          "a reply that is stale: the clock of the agent's engine has gone back";
      case SnmpConstants.SNMPv3_USM_UNKNOWN_ENGINEID -> "a reply without an engine ID";
      case SnmpConstants.SNMP_MP_MATCH_ERROR,
          SnmpConstants.SNMPv3_USM_UNKNOWN_SECURITY_NAME,
          SnmpConstants.SNMPv3_USM_UNSUPPORTED_SECURITY_LEVEL ->
          "a reply with another security level, user, engine or context than was asked for";
      default -> Reply.MALFORMED;
    };
  }

  @Override
  public String silenceHint() {
    if (engine == null || hasAnswered) {
      return "";
    }
    return "the agent is there, but ignores this user's requests; check "
        + (user.privacy() == null ? "" : "privacy_password, the privacy protocol, ")
        + "the context and the user's view";
  }

  @Override
  public boolean forget() {
    boolean hadAnswered = hasAnswered;
    engine = null;
    hasAnswered = false;
    return hadAnswered;
  }
}
