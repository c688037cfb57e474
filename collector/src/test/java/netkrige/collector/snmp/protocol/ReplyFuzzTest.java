package netkrige.collector.snmp.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.StringLength;
import netkrige.config.Credentials;
import netkrige.config.Secret;
import org.junit.jupiter.api.Test;
import org.snmp4j.PDU;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.VariableBinding;

/** The decoder against SNMP4J's encoder, and against damaged messages of every version. */
class ReplyFuzzTest {
  private static final String COLUMN = "1.3.6.1.2.1.31.1.1.1.6";
  private static final Credentials.Key<Credentials.Auth> AUTH =
      new Credentials.Key<>(Credentials.Auth.SHA1, new Secret("password1"));

  private static byte[] pdu(int type, VariableBinding... values) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new PDU(type, List.of(values)).encodeBER(out);
    return out.toByteArray();
  }

  private static byte[] communityMessage(VariableBinding... values) throws IOException {
    return Ber.element(
        Ber.SEQUENCE, Ber.integer(1), Ber.element(Ber.OCTETS), pdu(PDU.RESPONSE, values));
  }

  private static byte[] userMessage(int flags, int digestBytes, byte[] data) {
    byte[] engine = Ber.element(Ber.OCTETS, new byte[9]);
    return Ber.element(
        Ber.SEQUENCE,
        Ber.integer(3),
        Ber.element(
            Ber.SEQUENCE,
            Ber.integer(7),
            Ber.integer(1400),
            Ber.element(Ber.OCTETS, new byte[] {(byte) flags}),
            Ber.integer(3)),
        Ber.element(
            Ber.OCTETS,
            Ber.element(
                Ber.SEQUENCE,
                engine,
                Ber.integer(1),
                Ber.integer(2),
                Ber.element(Ber.OCTETS),
                Ber.element(Ber.OCTETS, new byte[digestBytes]),
                Ber.element(Ber.OCTETS, new byte[8]))),
        data);
  }

  private static byte[] scoped(byte[] pdu) {
    return Ber.element(Ber.SEQUENCE, Ber.element(Ber.OCTETS), Ber.element(Ber.OCTETS), pdu);
  }

  private static Envelope community() {
    return new CommunityEnvelope(new Credentials.Community(false, new Secret("x")));
  }

  private static Envelope discovered(UserKeys keys) throws IOException {
    Envelope envelope = new UserEnvelope(new Credentials.User("u", AUTH, null, ""), keys);
    assertThat(envelope.unwrap(userMessage(0, 0, scoped(pdu(PDU.REPORT))), 0)).isNull();
    return envelope;
  }

  @Property(seed = "1", tries = 300)
  void readsWhatAnotherEncoderWrote(
      @ForAll long count,
      @ForAll @LongRange(max = 0xFFFF_FFFFL) long index,
      @ForAll @AlphaChars @StringLength(max = 255) String text)
      throws IOException {
    OID cell = new OID(COLUMN + "." + index);
    Reply reply =
        community()
            .unwrap(
                communityMessage(
                    new VariableBinding(cell, new Counter64(count)),
                    new VariableBinding(cell, new OctetString(text))),
                0);
    assertThat(
            reply.next()
                && reply.isAt(Oid.of(COLUMN), index)
                && !reply.isAt(Oid.of(COLUMN), index ^ 128))
        .isTrue();
    assertThat(reply.indexIn(Oid.of(COLUMN))).containsExactly(index);
    assertThat(reply.bits()).isEqualTo(64);
    assertThat(reply.number()).isEqualTo(count);
    assertThat(reply.next()).isTrue();
    assertThat(reply.text()).isEqualTo(text);
    assertThat(reply.next()).isFalse();
  }

  @Test
  void aDamagedMessageIsRefusedOrReadInBoundedSteps() throws IOException {
    VariableBinding[] values = {
      new VariableBinding(new OID(COLUMN + ".4194316032"), new Counter64(-5)),
      new VariableBinding(new OID(COLUMN + ".2.7"), new OctetString("x".repeat(130))),
      new VariableBinding(new OID("1.3.6.1.6.3.15.1.1.4.0"))
    };
    List<byte[]> seeds =
        List.of(
            communityMessage(values),
            userMessage(0, 0, scoped(pdu(PDU.RESPONSE, values))),
            userMessage(0, 0, scoped(pdu(PDU.REPORT, values[2]))),
            userMessage(3, 12, Ber.element(Ber.OCTETS, new byte[40])));
    List<Envelope> envelopes =
        List.of(community(), discovered(null), discovered(new UserKeys(AUTH, null)));
    Random random = new Random(1);
    int read = 0;
    Set<String> causes = new TreeSet<>();
    for (int round = 0; round < 100_000; round++) {
      byte[] message = damage(seeds.get(random.nextInt(seeds.size())), random);
      Envelope.idOf(message);
      try {
        read +=
            drain(
                envelopes.get(random.nextInt(envelopes.size())).unwrap(message, 0), message.length);
      } catch (SnmpException refused) {
        causes.add(refused.getMessage());
      }
    }
    assertThat(read).as("values reached").isGreaterThan(10_000);
    assertThat(causes)
        .as("refusals reached")
        .contains("a malformed reply", "a reply that is not signed with our auth_password")
        .allMatch(
            cause -> cause.matches("[ -~]{10,100}"),
            "a short sentence, free of the message's bytes");
  }

  private static byte[] damage(byte[] seed, Random random) {
    byte[] message =
        Arrays.copyOf(seed, random.nextInt(8) == 0 ? random.nextInt(seed.length + 9) : seed.length);
    byte[] telling = {0, 0x30, 0x7F, (byte) 0x80, (byte) 0x81, (byte) 0x84, (byte) 0xFF};
    for (int flips = random.nextInt(5); flips > 0 && message.length > 0; flips--) {
      message[random.nextInt(message.length)] =
          random.nextBoolean() ? telling[random.nextInt(telling.length)] : (byte) random.nextInt();
    }
    return message;
  }

  private static int drain(Reply reply, int length) {
    int count = 0;
    for (Oid column = Oid.of(COLUMN); reply != null && reply.next(); count++) {
      assertThat(count).isLessThan(length);
      assertThat(reply.text().length()).isLessThanOrEqualTo(reply.bytes().length);
      assertThat(reply.bits() != 32 || reply.number() >>> 32 == 0).isTrue();
      if (reply.isIn(column) && reply.isAt(column, 4194316032L)) {
        assertThat(reply.indexIn(column)).containsExactly(4194316032L);
      }
    }
    return count;
  }

  @Test
  void aReplyThatIsUnsignedOrWronglySignedIsRefused() throws IOException {
    Envelope envelope = discovered(new UserKeys(AUTH, null));
    for (byte[] forged :
        List.of(
            userMessage(0, 0, scoped(pdu(PDU.RESPONSE))),
            userMessage(1, 0, scoped(pdu(PDU.RESPONSE))),
            userMessage(1, 12, scoped(pdu(PDU.RESPONSE))))) {
      assertThatThrownBy(() -> envelope.unwrap(forged, 0)).hasMessageContaining("not signed");
    }
  }
}
