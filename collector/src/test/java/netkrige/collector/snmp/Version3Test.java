package netkrige.collector.snmp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import netkrige.testbed.ScriptedAgent;
import org.junit.jupiter.api.Test;
import org.snmp4j.CommandResponder;
import org.snmp4j.CommandResponderEvent;
import org.snmp4j.MessageDispatcherImpl;
import org.snmp4j.MessageException;
import org.snmp4j.PDU;
import org.snmp4j.ScopedPDU;
import org.snmp4j.Snmp;
import org.snmp4j.mp.MPv3;
import org.snmp4j.mp.StatusInformation;
import org.snmp4j.security.AuthSHA;
import org.snmp4j.security.Priv3DES;
import org.snmp4j.security.SecurityModels;
import org.snmp4j.security.SecurityProtocols;
import org.snmp4j.security.USM;
import org.snmp4j.security.UsmUser;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.UdpAddress;
import org.snmp4j.transport.DefaultUdpTransportMapping;

/** What net-snmp cannot show: 3DES, contexts, and an engine that ignores a stale client. */
class Version3Test extends PollerRig {
  /** Serves the scripted agent's table over v3, in the context "blue" only. */
  private final class Engine implements CommandResponder {
    private final Snmp snmp;
    private final int port;

    Engine(String id, int wantedPort) throws IOException {
      SecurityProtocols protocols =
          new SecurityProtocols(SecurityProtocols.SecurityProtocolSet.none);
      protocols.addAuthenticationProtocol(new AuthSHA());
      protocols.addPrivacyProtocol(new Priv3DES());
      USM usm = new USM(protocols, new OctetString(id), 1);
      usm.addUser(
          new UsmUser(
              new OctetString("u"),
              AuthSHA.ID,
              new OctetString("password1"),
              Priv3DES.ID,
              new OctetString("password2")));
      MPv3 model = new MPv3(new OctetString(id).getValue());
      model.setSecurityModels(new SecurityModels().addSecurityModel(usm));
      model.setSecurityProtocols(protocols);
      MessageDispatcherImpl dispatcher = new MessageDispatcherImpl();
      dispatcher.addMessageProcessingModel(model);
      DefaultUdpTransportMapping transport =
          new DefaultUdpTransportMapping(
              new UdpAddress(InetAddress.getLoopbackAddress(), wantedPort));
      snmp = new Snmp(dispatcher, transport);
      snmp.addCommandResponder(this);
      snmp.listen();
      port = transport.getListenAddress().getPort();
      toClose.add(snmp);
    }

    @Override
    public <A extends org.snmp4j.smi.Address> void processPdu(CommandResponderEvent<A> event) {
      ScopedPDU request = (ScopedPDU) event.getPDU();
      if (!request.getContextName().toString().equals("blue") || isDeaf) {
        clock.advance(ScriptedAgent.TIMEOUT);
        return;
      }
      ScopedPDU response = new ScopedPDU(request);
      response.setVariableBindings(agent.respond(request).getVariableBindings());
      response.setType(PDU.RESPONSE);
      response.setErrorIndex(0);
      try {
        event
            .getMessageDispatcher()
            .returnResponsePdu(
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

  private volatile boolean isDeaf;

  private void start(String context) throws Exception {
    addPorts(3);
    start(
        network(
            """
            credentials:
              c: {version: 3, user: u, auth: SHA, auth_password: password1, privacy: 3DES, privacy_password: password2, context: %s}
            routers: {r: {address: '127.0.0.1:%d', timeout: 100ms, interfaces: ['*']}}
            """
                .formatted(context, new Engine("engine-one", 0).port)));
  }

  @Test
  void readsAContextAndLooksForTheEngineAgainAfterThreeSilentCycles() throws Exception {
    start("blue");
    assertAllRight();
    isDeaf = true;
    nextMbps("e1", 2);
    assertThat(log()).doesNotContain("engine");
    nextMbps("e1", 7);
    isDeaf = false;
    nextIn();
    assertAllRight();
    assertThat(log()).containsOnlyOnce("looking for its SNMP engine again");
  }

  @Test
  void aWrongContextIsToldFromADeadAgent() throws Exception {
    start("red");
    assertThat(status().error()).contains("the agent is there", "context");
  }
}
