package netkrige.testbed;

import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.snmp4j.CommandResponder;
import org.snmp4j.CommandResponderEvent;
import org.snmp4j.MessageDispatcherImpl;
import org.snmp4j.MessageException;
import org.snmp4j.PDU;
import org.snmp4j.ScopedPDU;
import org.snmp4j.TransportStateReference;
import org.snmp4j.mp.CounterSupport;
import org.snmp4j.mp.DefaultCounterListener;
import org.snmp4j.mp.MPv3;
import org.snmp4j.mp.StatusInformation;
import org.snmp4j.security.AuthSHA;
import org.snmp4j.security.PrivacyProtocol;
import org.snmp4j.security.SecurityModels;
import org.snmp4j.security.SecurityProtocols;
import org.snmp4j.security.USM;
import org.snmp4j.security.UsmUser;
import org.snmp4j.smi.Address;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.UdpAddress;
import org.snmp4j.transport.AbstractTransportMapping;

/**
 * The v3 side of a {@link ScriptedAgent}. It knows the user u, with SHA-1, password1 and password2,
 * and ignores every context but blue.
 */
public final class ScriptedEngine {
  private static final UdpAddress PEER = new UdpAddress(InetAddress.getLoopbackAddress(), 0);

  /** Keeps the datagram that the engine sends. */
  private static final class Outbox extends AbstractTransportMapping<UdpAddress> {
    byte @Nullable [] sent;

    @Override
    public Class<? extends Address> getSupportedAddressClass() {
      return UdpAddress.class;
    }

    @Override
    public void sendMessage(
        UdpAddress to, byte[] message, TransportStateReference state, long timeout, int retries) {
      sent = message;
    }

    @Override
    public UdpAddress getListenAddress() {
      return PEER;
    }

    @Override
    public void listen() {}

    @Override
    public void close() {}
  }

  private final MessageDispatcherImpl dispatcher = new MessageDispatcherImpl();

  public ScriptedEngine(String id, int boots, PrivacyProtocol privacy) {
    SecurityProtocols protocols = new SecurityProtocols(SecurityProtocols.SecurityProtocolSet.none);
    protocols.addAuthenticationProtocol(new AuthSHA());
    protocols.addPrivacyProtocol(privacy);
    CounterSupport counters = new CounterSupport() {};
    counters.addCounterListener(new DefaultCounterListener());
    OctetString engineId = new OctetString(id);
    USM usm = new USM(protocols, engineId, boots, counters);
    usm.addUser(
        new UsmUser(
            new OctetString("u"),
            AuthSHA.ID,
            new OctetString("password1"),
            privacy.getID(),
            new OctetString("password2")),
        engineId);
    dispatcher.addMessageProcessingModel(
        new MPv3(
            engineId.getValue(),
            null,
            protocols,
            new SecurityModels().addSecurityModel(usm),
            counters));
  }

  /** The reply to a datagram, or null for silence. */
  byte @Nullable [] answer(ByteBuffer datagram, Function<PDU, @Nullable PDU> agent) {
    CommandResponder responder =
        new CommandResponder() {
          @Override
          public <A extends Address> void processPdu(CommandResponderEvent<A> event) {
            respond(event, agent);
          }
        };
    Outbox outbox = new Outbox();
    dispatcher.addCommandResponder(responder);
    dispatcher.processMessage(
        outbox,
        PEER,
        datagram,
        new TransportStateReference(outbox, PEER, null, null, null, false, null));
    dispatcher.removeCommandResponder(responder);
    return outbox.sent;
  }

  private <A extends Address> void respond(
      CommandResponderEvent<A> event, Function<PDU, @Nullable PDU> agent) {
    ScopedPDU request = (ScopedPDU) event.getPDU();
    PDU answer = request.getContextName().toString().equals("blue") ? agent.apply(request) : null;
    if (answer == null) {
      return;
    }
    ScopedPDU response = new ScopedPDU(request);
    response.setType(PDU.RESPONSE);
    response.setVariableBindings(answer.getVariableBindings());
    response.setErrorStatus(answer.getErrorStatus());
    response.setErrorIndex(answer.getErrorIndex());
    try {
      dispatcher.returnResponsePdu(
          event.getMessageProcessingModel(),
          event.getSecurityModel(),
          event.getSecurityName(),
          event.getSecurityLevel(),
          response,
          event.getMaxSizeResponsePDU(),
          event.getStateReference(),
          new StatusInformation());
    } catch (MessageException e) {
      throw new UncheckedIOException(e);
    }
  }
}
