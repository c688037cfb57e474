package netkrige.collector.snmp.protocol;

import static org.snmp4j.mp.SnmpConstants.SNMP_MP_MATCH_ERROR;
import static org.snmp4j.mp.SnmpConstants.SNMP_MP_OK;
import static org.snmp4j.mp.SnmpConstants.SNMP_MP_PARSE_ERROR;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.snmp4j.DirectUserTarget;
import org.snmp4j.MessageDispatcher;
import org.snmp4j.MessageDispatcherImpl;
import org.snmp4j.MutablePDU;
import org.snmp4j.PDU;
import org.snmp4j.ScopedPDU;
import org.snmp4j.Target;
import org.snmp4j.TransportStateReference;
import org.snmp4j.asn1.BERInputStream;
import org.snmp4j.asn1.BEROutputStream;
import org.snmp4j.mp.CounterSupport;
import org.snmp4j.mp.MPv3;
import org.snmp4j.mp.MessageProcessingModel;
import org.snmp4j.mp.MutableStateReference;
import org.snmp4j.mp.PduHandle;
import org.snmp4j.mp.SnmpConstants;
import org.snmp4j.mp.StateReference;
import org.snmp4j.mp.StatusInformation;
import org.snmp4j.security.SecurityLevel;
import org.snmp4j.security.SecurityModel;
import org.snmp4j.security.SecurityModels;
import org.snmp4j.security.SecurityParameters;
import org.snmp4j.security.SecurityProtocols;
import org.snmp4j.security.SecurityStateReference;
import org.snmp4j.security.USM;
import org.snmp4j.security.UsmSecurityParameters;
import org.snmp4j.security.UsmSecurityStateReference;
import org.snmp4j.security.UsmTimeEntry;
import org.snmp4j.smi.Address;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.UdpAddress;
import org.snmp4j.util.PDUFactory;

/**
 * SNMP4J's message processing (RFC 3412) and user-based security (RFC 3414), for one user on one
 * engine. It shares no state with others, so agents with the same engine ID or user name cannot
 * disturb each other. It has no socket and no thread.
 */
final class UsmEngine extends MPv3 {
  /** Stands for every agent, since a reply may come from another address than it was asked at. */
  static final UdpAddress ANY_ADDRESS = new UdpAddress(InetAddress.getLoopbackAddress(), 0);

  private static final int MAX_MESSAGE_BYTES = 65_507;
  private static final OctetString OWN_ENGINE_ID =
      new OctetString(createLocalEngineID(new OctetString("netkrige")));
  private static final SecurityProtocols PROTOCOLS =
      new SecurityProtocols(SecurityProtocols.SecurityProtocolSet.maxCompatibility);

  /** With no transport, so that a bad datagram is never answered with a report. */
  private static final MessageDispatcher SENDS_NOTHING = new MessageDispatcherImpl();

  private static final PDUFactory LEAN_PDUS =
      new PDUFactory() {
        @Override
        public PDU createPDU(Target<?> target) {
          return new LeanScopedPdu();
        }

        @Override
        public PDU createPDU(MessageProcessingModel model) {
          return new LeanScopedPdu();
        }
      };

  /** A request. SNMP4J knows it for only as long as its handle is held. */
  record Sent(byte[] datagram, PduHandle handle) {}

  /**
   * A message that came in.
   *
   * @param status one of SnmpConstants' SNMP_MP and SNMPv3_USM codes
   * @param reply null if the message could not be read; unchecked unless the status is OK
   */
  record Received(int status, @Nullable Reply reply) {}

  private final DirectUserTarget<UdpAddress> user;
  private final OctetString engineId;
  private final OctetString context;
  private final TransportStateReference transport;

  /** The engine and clock that the last message named, checked or not. */
  @Nullable UsmTimeEntry lastNamed;

  /** For discovery: no user, on any engine. */
  UsmEngine() {
    this(
        new DirectUserTarget<>(ANY_ADDRESS, new OctetString(), new byte[0], null, null, null, null),
        new OctetString(),
        newUsm());
  }

  /** Starts from the clock that discovery gave. Only signed messages move it, and only forward. */
  UsmEngine(DirectUserTarget<UdpAddress> user, OctetString context, UsmTimeEntry discovered) {
    this(user, context, newUsm());
    ((USM) getSecurityModel(user.getSecurityModel())).getTimeTable().addEntry(discovered);
    addEngineID(ANY_ADDRESS, engineId, false);
  }

  private UsmEngine(DirectUserTarget<UdpAddress> user, OctetString context, USM usm) {
    super(
        OWN_ENGINE_ID.getValue(),
        LEAN_PDUS,
        PROTOCOLS,
        new SecurityModels().addSecurityModel(usm),
        CounterSupport.getInstance());
    this.user = user;
    this.context = context;
    engineId = new OctetString(user.getAuthoritativeEngineID());
    SecurityLevel level = SecurityLevel.get(user.getSecurityLevel());
    transport =
        new TransportStateReference(
            null, ANY_ADDRESS, user.getSecurityName(), level, level, false, null, user);
  }

  private static USM newUsm() {
    return new USM(PROTOCOLS, OWN_ENGINE_ID, 0);
  }

  Sent send(Request request, int id) throws IOException {
    PduHandle handle = new PduHandle(id);
    BEROutputStream message = new BEROutputStream();
    setCurrentMsgID(id);
    int status =
        prepareOutgoingMessage(
            ANY_ADDRESS,
            MAX_MESSAGE_BYTES,
            getID(),
            user.getSecurityModel(),
            user.getSecurityName().getValue(),
            user.getSecurityLevel(),
            new LeanScopedPdu(request, id, engineId, context),
            true,
            handle,
            message,
            transport);
    if (status != SNMP_MP_OK) {
      throw new IOException(SnmpConstants.mpErrorMessage(status));
    }
    return new Sent(message.getBuffer().array(), handle);
  }

  Received receive(Sent sent, byte[] datagram) {
    MutablePDU pdu = new MutablePDU();
    PduHandle handle = new PduHandle();
    int status;
    try {
      status =
          prepareDataElements(
              SENDS_NOTHING,
              ANY_ADDRESS,
              new BERInputStream(ByteBuffer.wrap(datagram)),
              transport,
              new Integer32(),
              new Integer32(),
              new OctetString(),
              new Integer32(),
              pdu,
              handle,
              new Integer32(),
              new StatusInformation(),
              new MutableStateReference<>());
    } catch (RuntimeException e) {
      // SNMP4J lets some damaged lengths and versions through to unchecked exceptions.
      status = SNMP_MP_PARSE_ERROR;
    }
    return new Received(
        status == SNMP_MP_OK && !handle.equals(sent.handle()) ? SNMP_MP_MATCH_ERROR : status,
        pdu.getPdu() instanceof LeanScopedPdu lean ? lean.reply : null);
  }

  @Override
  public int extractScopedPDU(
      BERInputStream message,
      SecurityModel model,
      TransportStateReference from,
      HeaderData header,
      Integer32 level,
      Integer32 maxResponseBytes,
      StatusInformation information,
      OctetString name,
      OctetString namedEngineId,
      Integer32 version,
      SecurityParameters parameters,
      BEROutputStream scopedPdu,
      SecurityStateReference state)
      throws IOException {
    UsmSecurityParameters named = (UsmSecurityParameters) parameters;
    lastNamed =
        new UsmTimeEntry(
            new OctetString(named.getAuthoritativeEngineID()),
            named.getAuthoritativeEngineBoots(),
            named.getAuthoritativeEngineTime());
    // SNMP4J would write another user's name into the request's state, and then refuse the true
    // reply.
    UsmSecurityStateReference copy = new UsmSecurityStateReference();
    copy.applyTargetSecurityInformation(user);
    return super.extractScopedPDU(
        message,
        model,
        from,
        header,
        level,
        maxResponseBytes,
        information,
        name,
        namedEngineId,
        version,
        parameters,
        scopedPdu,
        copy);
  }

  /**
   * Adds two checks. SNMP4J would let an unsigned report end a signed request, and would take any
   * context in place of the default one.
   */
  @Override
  public <A extends Address> Integer validatePreparedPDU(
      OctetString name,
      Integer32 level,
      ScopedPDU pdu,
      HeaderData header,
      OctetString namedEngineId,
      SecurityModel model,
      StateReference<A> state,
      SecurityStateReference securityState,
      PduHandle handle,
      MutableStateReference<A> mutableState,
      StatusInformation information) {
    boolean isUnsigned =
        level.getValue() == SecurityLevel.NOAUTH_NOPRIV
            && user.getSecurityLevel() != SecurityLevel.NOAUTH_NOPRIV;
    if (isUnsigned || (pdu.getType() == PDU.RESPONSE && !pdu.getContextName().equals(context))) {
      return SNMP_MP_MATCH_ERROR;
    }
    return super.validatePreparedPDU(
        name,
        level,
        pdu,
        header,
        namedEngineId,
        model,
        state,
        securityState,
        handle,
        mutableState,
        information);
  }
}
