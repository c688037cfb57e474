package netkrige.collector.snmp.protocol;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.snmp4j.PDU;
import org.snmp4j.ScopedPDU;
import org.snmp4j.asn1.BERInputStream;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OctetString;

/**
 * A scoped PDU whose variable bindings stay encoded, so that SNMP4J secures it without making
 * objects of them, and loses no reply to one bad value.
 */
@SuppressWarnings("serial")
final class LeanScopedPdu extends ScopedPDU {
  private final byte[] encoded;

  /** Null unless a message was decoded into it. */
  @Nullable Reply reply;

  /** For a message that comes in. */
  LeanScopedPdu() {
    encoded = new byte[0];
  }

  LeanScopedPdu(Request request, int id, OctetString engineId, OctetString context) {
    setRequestID(new Integer32(id));
    setContextEngineID(engineId);
    setContextName(context);
    encoded =
        request.after(
            Ber.element(Ber.OCTETS, engineId.getValue()),
            Ber.element(Ber.OCTETS, context.getValue()),
            id);
  }

  @Override
  public int getBERLength() {
    return encoded.length;
  }

  @Override
  public void encodeBER(OutputStream out) throws IOException {
    out.write(encoded);
  }

  @Override
  public void decodeBER(BERInputStream in) throws IOException {
    byte[] data = new byte[in.available()];
    in.getBuffer().get(data);
    try {
      Ber ber = new Ber(data).expect(Ber.SEQUENCE).enter();
      setContextEngineID(new OctetString(ber.expect(Ber.OCTETS).bytes()));
      setContextName(new OctetString(ber.expect(Ber.OCTETS).bytes()));
      reply = new Reply(ber);
      setType(reply.isReport() ? PDU.REPORT : PDU.RESPONSE);
    } catch (SnmpException e) {
      throw new IOException(e);
    }
  }
}
