package netkrige.collector.snmp.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import netkrige.config.Credentials;
import netkrige.config.Secret;
import org.junit.jupiter.api.Test;
import org.snmp4j.MutablePDU;
import org.snmp4j.PDU;
import org.snmp4j.asn1.BERInputStream;
import org.snmp4j.mp.MPv2c;
import org.snmp4j.mp.MutableStateReference;
import org.snmp4j.mp.PduHandle;
import org.snmp4j.smi.Counter32;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Gauge32;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.IpAddress;
import org.snmp4j.smi.Null;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.TimeTicks;
import org.snmp4j.smi.UnsignedInteger32;
import org.snmp4j.smi.Variable;
import org.snmp4j.smi.VariableBinding;

/** Our own encoder of requests and reader of replies, held to SNMP4J's decoder. */
class LeanCodecTest {
  private static final String COLUMN = "1.3.6.1.2.1.31.1.1.1.6";

  private static long anyBits(Random random, int width) {
    return random.nextLong() >>> (Long.SIZE - 1 - random.nextInt(width));
  }

  private static Variable anyValue(Random random) {
    byte[] text = new byte[random.nextInt(random.nextBoolean() ? 12 : 300)];
    random.nextBytes(text);
    return switch (random.nextInt(10)) {
      case 0 -> new Counter32(anyBits(random, 32));
      case 1 -> new Gauge32(anyBits(random, 32));
      case 2 -> new TimeTicks(anyBits(random, 32));
      case 3 -> new Integer32((int) anyBits(random, 31));
      case 4 -> new OctetString(text);
      case 5 -> new IpAddress(new byte[4]);
      case 6 -> new Null(Null.noSuchObject.getSyntax() + random.nextInt(3));
      case 7 -> new Null();
      default -> new Counter64(anyBits(random, 64));
    };
  }

  private static byte[] anyReply(Random random) throws IOException {
    PDU pdu = new PDU();
    pdu.setType(PDU.RESPONSE);
    pdu.setRequestID(new Integer32(random.nextInt(Integer.MAX_VALUE)));
    pdu.setErrorStatus(random.nextInt(4) == 0 ? random.nextInt(19) : 0);
    pdu.setErrorIndex(random.nextInt(4));
    for (int values = random.nextInt(12); values > 0; values--) {
      OID oid = new OID(COLUMN);
      for (int arcs = 1 + random.nextInt(3); arcs > 0; arcs--) {
        oid.append((int) anyBits(random, 32));
      }
      pdu.add(new VariableBinding(oid, anyValue(random)));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    pdu.encodeBER(out);
    return Ber.element(Ber.SEQUENCE, Ber.integer(1), Ber.element(Ber.OCTETS), out.toByteArray());
  }

  static PDU decode(byte[] message, OctetString community) throws IOException {
    MutablePDU pdu = new MutablePDU();
    new MPv2c()
        .prepareDataElements(
            null,
            null,
            new BERInputStream(ByteBuffer.wrap(message)),
            null,
            new Integer32(),
            new Integer32(),
            community,
            new Integer32(),
            pdu,
            new PduHandle(),
            null,
            null,
            new MutableStateReference<>());
    return pdu.getPdu();
  }

  private static void assertAgrees(Reply reply, PDU pdu, boolean isDamaged) {
    assertThat(reply.isError()).isEqualTo(pdu.getErrorStatus() != 0);
    for (VariableBinding binding : pdu.getVariableBindings()) {
      assertThat(reply.next()).isTrue();
      if (!isDamaged) {
        long[] index = reply.indexIn(Oid.of(COLUMN));
        assertThat(
                new OID(
                    COLUMN
                        + "."
                        + String.join(".", Arrays.stream(index).mapToObj(Long::toString).toList())))
            .isEqualTo(binding.getOid());
        assertThat(reply.isAt(Oid.of(COLUMN), index[0])).isEqualTo(index.length == 1);
        assertThat(reply.isAt(Oid.of(COLUMN), index[0] ^ 128)).isFalse();
      }
      Variable value = binding.getVariable();
      assertThat(reply.exists()).isEqualTo(!(value instanceof Null));
      int bits =
          value instanceof Counter64
              ? 64
              : value instanceof UnsignedInteger32 || value instanceof Integer32 ? 32 : 0;
      // A number that is too long or empty is dropped, where SNMP4J makes something of it.
      assertThat(reply.bits()).isIn(bits, isDamaged ? 0 : bits);
      // A number with its top bit set is unsigned, as agents that leave out the zero mean it.
      if (reply.bits() > 0 && (reply.bytes()[0] >= 0 || !isDamaged)) {
        assertThat(reply.number()).isEqualTo(value.toLong());
      } else if (value instanceof OctetString text) {
        assertThat(reply.bytes()).isEqualTo(text.getValue());
      }
    }
    assertThat(reply.next()).isFalse();
  }

  @Property(seed = "1", tries = 1000)
  void aReplyReadsAsInSnmp4j(@ForAll long seed) throws IOException {
    byte[] message = anyReply(new Random(seed));
    PDU pdu = decode(message, new OctetString());
    Reply reply = ((Envelope.Answered) CommunityEnvelope.unwrap(message)).reply();
    assertThat(Envelope.idOf(message)).isEqualTo(pdu.getRequestID().toLong());
    assertThat(reply.culprit(2)).isEqualTo(pdu.getErrorIndex() > 2 ? -1 : pdu.getErrorIndex() - 1);
    assertAgrees(reply, pdu, false);
  }

  @Property(seed = "2", tries = 300)
  void snmp4jReadsARequestAsItWasMeant(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    int repetitions = 1 + random.nextInt(200);
    int kind = random.nextInt(3);
    Request request =
        List.of(Request.get(1), Request.getNext(), Request.getBulk(repetitions)).get(kind);
    List<OID> oids = new ArrayList<>();
    for (long index :
        Stream.generate(() -> anyBits(random, 32)).limit(random.nextInt(100)).toList()) {
      request.add(Oid.of(COLUMN), index);
      oids.add(new OID(COLUMN + "." + index));
    }
    String text = "x".repeat(random.nextInt(200));
    int id = random.nextInt(Integer.MAX_VALUE);
    OctetString community = new OctetString();

    PDU pdu =
        decode(
            new CommunityEnvelope(new Credentials.Community(false, new Secret(text)))
                .wrap(request, id)
                .datagram(),
            community);

    assertThat(community).hasToString(text);
    assertThat(pdu.getType()).isEqualTo(List.of(PDU.GET, PDU.GETNEXT, PDU.GETBULK).get(kind));
    assertThat(pdu.getRequestID().getValue()).isEqualTo(id);
    assertThat(pdu.getMaxRepetitions()).isEqualTo(kind == 2 ? repetitions : 0);
    assertThat(pdu.getVariableBindings().stream().map(VariableBinding::getOid)).isEqualTo(oids);
  }

  @Test
  void aDamagedReplyIsReadInBoundedStepsAndAsSnmp4jReadsItIfItCan() throws IOException {
    Random random = new Random(1);
    int compared = 0;
    int salvaged = 0;
    for (int round = 0; round < 30_000; round++) {
      byte[] message = damage(anyReply(random), random);
      Envelope.idOf(message);
      if (CommunityEnvelope.unwrap(message) instanceof Envelope.Answered answered) {
        PDU pdu = decodeIfAble(message);
        if (pdu == null) {
          salvaged += drain(answered.reply(), message.length);
        } else {
          assertAgrees(answered.reply(), pdu, true);
          compared++;
        }
      }
    }
    assertThat(compared).isGreaterThan(5000);
    assertThat(salvaged).as("values in replies that SNMP4J loses").isGreaterThan(5000);
  }

  private static PDU decodeIfAble(byte[] message) {
    try {
      return decode(message, new OctetString());
    } catch (IOException | RuntimeException e) {
      return null;
    }
  }

  static byte[] damage(byte[] seed, Random random) {
    byte[] message =
        Arrays.copyOf(seed, random.nextInt(8) == 0 ? random.nextInt(seed.length + 9) : seed.length);
    byte[] telling = {0, 0x30, 0x7F, (byte) 0x80, (byte) 0x81, (byte) 0x84, (byte) 0xFF};
    for (int flips = 1 + random.nextInt(3); flips > 0 && message.length > 0; flips--) {
      message[random.nextInt(message.length)] =
          random.nextBoolean() ? telling[random.nextInt(telling.length)] : (byte) random.nextInt();
    }
    return message;
  }

  private static int drain(Reply reply, int length) {
    int count = 0;
    for (; reply.next(); count++) {
      assertThat(count).isLessThan(length);
      assertThat(reply.text().length()).isLessThanOrEqualTo(reply.bytes().length);
      assertThat(reply.bits() != 32 || reply.number() >>> 32 == 0).isTrue();
    }
    return count;
  }
}
