package netkrige.collector.snmp.protocol;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import netkrige.config.Credentials;
import netkrige.config.Secret;
import org.snmp4j.PDU;
import org.snmp4j.asn1.BEROutputStream;
import org.snmp4j.mp.MPv2c;
import org.snmp4j.security.SecurityLevel;
import org.snmp4j.security.SecurityModel;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.TimeTicks;
import org.snmp4j.smi.Variable;
import org.snmp4j.smi.VariableBinding;

/** What it costs to write a request for twelve ports and read its reply, in two ways. */
public final class CodecBenchmark {
  private static final int PORTS = 12;
  private static final int ROUNDS = 20_000;
  private static final List<String> COLUMNS =
      List.of("31.1.1.1.6", "31.1.1.1.10", "31.1.1.1.1", "2.2.1.8", "31.1.1.1.19");
  private static final Oid[] LEAN_COLUMNS =
      COLUMNS.stream().map(column -> Oid.of("1.3.6.1.2.1." + column)).toArray(Oid[]::new);

  private final Envelope envelope =
      new CommunityEnvelope(new Credentials.Community(false, new Secret("public")));
  private final PDU asked = new PDU();
  private final byte[] message;

  private CodecBenchmark() throws IOException {
    PDU reply = new PDU(PDU.RESPONSE, List.of());
    for (int port = 1; port <= PORTS; port++) {
      Variable count = new Counter64(5_000_000_000_000L + port);
      List<Variable> values =
          List.of(count, count, new OctetString("Gi0/" + port), new Integer32(1), new TimeTicks());
      for (int i = 0; i < COLUMNS.size(); i++) {
        OID oid = new OID("1.3.6.1.2.1." + COLUMNS.get(i) + "." + port);
        asked.add(new VariableBinding(oid));
        reply.add(new VariableBinding(oid, values.get(i)));
      }
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    reply.encodeBER(out);
    message = Ber.element(Ber.SEQUENCE, Ber.integer(1), Ber.element(Ber.OCTETS), out.toByteArray());
  }

  public static void main(String[] arguments) throws Exception {
    CodecBenchmark benchmark = new CodecBenchmark();
    System.out.println("| Codec | Microseconds |\n|---|---|");
    print("our own", benchmark::lean);
    print("SNMP4J's, with its PDU built once", benchmark::snmp4j);
  }

  private static void print(String name, Callable<Long> work) throws Exception {
    double[] micros = new double[9];
    for (int run = 0; run < micros.length; run++) {
      long sum = 0;
      long startNanos = System.nanoTime();
      for (int round = 0; round < ROUNDS; round++) {
        sum += work.call();
      }
      micros[run] = (double) (System.nanoTime() - startNanos) / 1e3 / ROUNDS;
      if (sum < ROUNDS * 10_000_000_000_000L * PORTS) {
        throw new IllegalStateException(name + " has misread the reply");
      }
    }
    Arrays.sort(micros);
    System.out.printf("| %s | %.1f |%n", name, micros[micros.length / 2]);
  }

  private long lean() throws IOException {
    Request request = Request.get(asked.size());
    for (int i = 0; i < asked.size(); i++) {
      request.add(LEAN_COLUMNS[i % LEAN_COLUMNS.length], 1 + i / LEAN_COLUMNS.length);
    }
    Reply reply =
        ((Envelope.Answered) envelope.wrap(request, 7).unwrapper().apply(message)).reply();
    long sum = 0;
    for (int i = 0; reply.next(); i++) {
      if (reply.isAt(LEAN_COLUMNS[i % LEAN_COLUMNS.length], 1 + i / LEAN_COLUMNS.length)) {
        sum += reply.bits() == 0 ? reply.textHash() & 1 : reply.number();
      }
    }
    return sum;
  }

  private long snmp4j() throws IOException {
    new MPv2c()
        .prepareOutgoingMessage(
            null,
            65_507,
            MPv2c.ID,
            SecurityModel.SECURITY_MODEL_SNMPv2c,
            new byte[6],
            SecurityLevel.NOAUTH_NOPRIV,
            asked,
            true,
            null,
            new BEROutputStream(),
            null);
    PDU reply = LeanCodecTest.decode(message, new OctetString());
    long sum = 0;
    for (int i = 0; i < reply.size(); i++) {
      if (reply.get(i).getOid().equals(asked.get(i).getOid())) {
        Variable value = reply.get(i).getVariable();
        sum += value instanceof OctetString ? value.hashCode() & 1 : value.toLong();
      }
    }
    return sum;
  }
}
