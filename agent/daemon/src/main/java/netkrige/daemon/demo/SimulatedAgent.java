package netkrige.daemon.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import org.snmp4j.CommandResponder;
import org.snmp4j.CommandResponderEvent;
import org.snmp4j.MessageException;
import org.snmp4j.PDU;
import org.snmp4j.Snmp;
import org.snmp4j.mp.SnmpConstants;
import org.snmp4j.mp.StatusInformation;
import org.snmp4j.smi.Address;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Gauge32;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.Null;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.UdpAddress;
import org.snmp4j.smi.Variable;
import org.snmp4j.smi.VariableBinding;
import org.snmp4j.transport.DefaultUdpTransportMapping;

/** A real SNMP v2c agent on loopback, which serves a simulated router's interface table. */
final class SimulatedAgent implements CommandResponder, AutoCloseable {
  private static final int MAX_REPETITIONS = 50;

  /** One interface, as it is now. */
  record Interface(
      String name, String alias, double speedBps, boolean isUp, long inOctets, long outOctets) {}

  private final Snmp snmp;
  private final int port;
  private final Supplier<List<Interface>> interfaces;

  /** While the router has no interfaces to show, the agent stays silent. */
  SimulatedAgent(Supplier<List<Interface>> interfaces) throws IOException {
    this.interfaces = interfaces;
    DefaultUdpTransportMapping transport =
        new DefaultUdpTransportMapping(new UdpAddress(InetAddress.getLoopbackAddress(), 0));
    snmp = new Snmp(transport);
    snmp.addCommandResponder(this);
    snmp.listen();
    port = transport.getListenAddress().getPort();
  }

  int port() {
    return port;
  }

  @Override
  public <A extends Address> void processPdu(CommandResponderEvent<A> event) {
    List<Interface> now = interfaces.get();
    if (now.isEmpty()) {
      return;
    }
    PDU response = answer(event.getPDU(), mib(now));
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
      LoggerFactory.getLogger(SimulatedAgent.class)
          .warn("a simulated router cannot answer: {}", e.getMessage());
    }
  }

  private static PDU answer(PDU request, NavigableMap<OID, Variable> mib) {
    List<VariableBinding> answers = new ArrayList<>();
    for (VariableBinding asked : request.getVariableBindings()) {
      answers.add(
          request.getType() == PDU.GET
              ? new VariableBinding(
                  asked.getOid(), mib.getOrDefault(asked.getOid(), Null.noSuchInstance))
              : next(mib, asked));
    }
    if (request.getType() == PDU.GETBULK) {
      int repeaters = Math.max(0, request.size() - request.getNonRepeaters());
      for (int i = repeaters;
          i < repeaters * Math.min(request.getMaxRepetitions(), MAX_REPETITIONS);
          i++) {
        answers.add(next(mib, answers.get(answers.size() - repeaters)));
      }
    }
    PDU response = new PDU(PDU.RESPONSE, answers);
    response.setRequestID(request.getRequestID());
    return response;
  }

  private static VariableBinding next(NavigableMap<OID, Variable> mib, VariableBinding after) {
    Map.Entry<OID, Variable> next = mib.higherEntry(after.getOid());
    return next == null
        ? new VariableBinding(after.getOid(), Null.endOfMibView)
        : new VariableBinding(next.getKey(), next.getValue());
  }

  private static NavigableMap<OID, Variable> mib(List<Interface> interfaces) {
    NavigableMap<OID, Variable> mib = new TreeMap<>();
    mib.put(SnmpConstants.sysDescr, new OctetString("netkrige simulated router"));
    for (int index = 1; index <= interfaces.size(); index++) {
      Interface each = interfaces.get(index - 1);
      String row = "." + index;
      BiConsumer<String, Variable> put =
          (column, value) -> mib.put(new OID("1.3.6.1.2.1." + column + row), value);
      put.accept("2.2.1.2", new OctetString(each.name())); // ifDescr
      put.accept("2.2.1.8", new Integer32(each.isUp() ? 1 : 2)); // ifOperStatus
      put.accept("31.1.1.1.1", new OctetString(each.name())); // ifName
      put.accept("31.1.1.1.6", new Counter64(each.inOctets())); // ifHCInOctets
      put.accept("31.1.1.1.10", new Counter64(each.outOctets())); // ifHCOutOctets
      put.accept("31.1.1.1.15", new Gauge32(Math.round(each.speedBps() / 1e6))); // ifHighSpeed
      put.accept("31.1.1.1.18", new OctetString(each.alias())); // ifAlias
    }
    return mib;
  }

  @Override
  public void close() throws IOException {
    snmp.close();
  }
}
