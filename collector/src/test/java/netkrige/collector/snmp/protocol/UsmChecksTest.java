package netkrige.collector.snmp.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import netkrige.config.Address;
import netkrige.config.Credentials;
import netkrige.config.Secret;
import netkrige.config.SnmpAgent;
import netkrige.testbed.ManualClock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.snmp4j.PDU;
import org.snmp4j.mp.SnmpConstants;
import org.snmp4j.security.AuthSHA;
import org.snmp4j.security.ByteArrayWindow;
import org.snmp4j.security.DecryptParams;
import org.snmp4j.security.PrivAES128;
import org.snmp4j.smi.Counter32;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.VariableBinding;

/** The test plays a v3 agent, one datagram at a time, and breaks one rule in each. */
@Timeout(20)
class UsmChecksTest {
  private static final byte[] ENGINE = "engine-one".getBytes(UTF_8);
  private static final byte[] KEY =
      new AuthSHA().passwordToKey(new OctetString("password"), ENGINE);
  private static final int DIGEST_BYTES = 12;

  /** A right answer, until it is changed. */
  private static final class Message {
    int flags = 3;
    int boots = 5;
    int seconds = 5000;
    byte[] engine = ENGINE;
    byte[] key = KEY;
    String user = "u";
    String context = "";
    int type = PDU.RESPONSE;
    OID oid = SnmpConstants.sysUpTime;
    long value = 42;

    void report(OID cause) {
      flags = 0;
      type = PDU.REPORT;
      oid = cause;
    }

    byte[] encode(long id) throws IOException {
      ByteArrayOutputStream pdu = new ByteArrayOutputStream();
      new PDU(type, List.of(new VariableBinding(oid, new Counter32(value)))).encodeBER(pdu);
      byte[] data =
          Ber.element(
              Ber.SEQUENCE, octets(engine), octets(context.getBytes(UTF_8)), pdu.toByteArray());
      DecryptParams salt = new DecryptParams(new byte[0], 0, 0);
      if (flags == 3) {
        data =
            octets(
                new PrivAES128()
                    .encrypt(data, 0, data.length, Arrays.copyOf(KEY, 16), boots, seconds, salt));
      }
      byte[] security =
          Ber.element(
              Ber.SEQUENCE,
              octets(engine),
              Ber.integer(boots),
              Ber.integer(seconds),
              octets(user.getBytes(UTF_8)),
              octets(new byte[flags == 0 ? 0 : DIGEST_BYTES]),
              octets(salt.array));
      byte[] header =
          Ber.element(
              Ber.SEQUENCE,
              Ber.integer((int) id),
              Ber.integer(1400),
              octets(new byte[] {(byte) flags}),
              Ber.integer(3));
      byte[] whole = Ber.element(Ber.SEQUENCE, Ber.integer(3), header, octets(security), data);
      if (flags != 0) {
        int at = whole.length - data.length - 2 - salt.array.length - DIGEST_BYTES;
        new AuthSHA()
            .authenticate(
                key, whole, 0, whole.length, new ByteArrayWindow(whole, at, DIGEST_BYTES));
      }
      return whole;
    }

    private static byte[] octets(byte[] content) {
      return Ber.element(Ber.OCTETS, content);
    }
  }

  private record Fault(String name, String reason, Consumer<Message> change) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static Stream<Fault> faults() {
    String mismatch = "another security level, user, engine or context";
    return Stream.of(
        new Fault("plaintext", mismatch, message -> message.flags = 1),
        new Fault("unsigned", mismatch, message -> message.flags = 0),
        new Fault("another user", mismatch, message -> message.user = "v"),
        new Fault("another context", mismatch, message -> message.context = "x"),
        new Fault("another engine", mismatch, message -> message.engine = new byte[9]),
        new Fault("another key", "not signed", message -> message.key = new byte[20]),
        new Fault("an earlier boot", "stale", message -> message.boots = 4),
        new Fault("an earlier time", "stale", message -> message.seconds = 4000),
        new Fault("a request", "malformed", message -> message.type = PDU.GET),
        new Fault(
            "an unsigned refusal",
            "auth_password",
            message -> message.report(SnmpConstants.usmStatsWrongDigests)),
        new Fault(
            "an unsigned clock",
            "not signed",
            message -> {
              message.report(SnmpConstants.usmStatsNotInTimeWindows);
              message.boots = 77;
            }),
        new Fault(
            "an unsigned engine ID",
            "engine ID",
            message -> {
              message.report(SnmpConstants.usmStatsUnknownEngineIDs);
              message.engine = new byte[9];
            }));
  }

  private final ManualClock clock = new ManualClock(Instant.EPOCH);
  private final DatagramPacket asked = new DatagramPacket(new byte[2000], 2000);
  private DatagramSocket socket;
  private Client client;
  private Session session;

  @BeforeEach
  void discoverAndAskOnce() throws Exception {
    socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    socket.setSoTimeout(15_000);
    client = new Client(clock);
    Secret password = new Secret("password");
    Credentials user =
        new Credentials.User(
            "u",
            new Credentials.Key<>(Credentials.Auth.SHA1, password),
            new Credentials.Key<>(Credentials.Privacy.AES128, password),
            "");
    Address address = new Address("127.0.0.1", socket.getLocalPort());
    Duration timeout = Duration.ofMillis(100);
    session =
        new Session(
            client, new SnmpAgent(address, "", user, null, timeout, 0, 9, null, Set.of()), timeout);
    assertThat(askAfterDiscovery(5)).isEqualTo("42");
  }

  @AfterEach
  void close() {
    client.close();
    socket.close();
  }

  private String askAfterDiscovery(int boots) throws Exception {
    CompletableFuture<String> outcome = ask();
    answer(
        message -> {
          message.report(SnmpConstants.usmStatsUnknownEngineIDs);
          message.user = "";
          message.boots = boots;
        });
    socket.receive(asked);
    answer(message -> message.boots = boots);
    return outcome.get();
  }

  /** Completes with the value that was accepted, or the reason for having none. */
  private CompletableFuture<String> ask() throws IOException {
    CompletableFuture<String> outcome =
        client
            .call(session::ping)
            .handle(
                (reply, failure) ->
                    reply != null && reply.next()
                        ? "" + reply.number()
                        : SnmpException.of(failure).getMessage());
    socket.receive(asked);
    return outcome;
  }

  private byte[] encode(Consumer<Message> change) throws IOException {
    Message message = new Message();
    change.accept(message);
    return message.encode(Envelope.idOf(asked.getData()));
  }

  private void answer(Consumer<Message> change) throws IOException {
    send(encode(change));
  }

  private void send(byte[] datagram) throws IOException {
    socket.send(new DatagramPacket(datagram, datagram.length, asked.getSocketAddress()));
  }

  private void timeOut() throws Exception {
    Clients.awaitQuiet(client, () -> true);
    clock.advance(Duration.ofMillis(100));
  }

  private long askedBoots() {
    Ber ber = new Ber(asked.getData()).expect(Ber.SEQUENCE).enter().expect(Ber.INTEGER);
    ber.expect(Ber.SEQUENCE).expect(Ber.OCTETS).enter().expect(Ber.SEQUENCE).enter();
    return ber.expect(Ber.OCTETS).expect(Ber.INTEGER).unsigned();
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aBadDatagramAloneFailsTheRequestAndSaysWhy(Fault fault) throws Exception {
    CompletableFuture<String> outcome = ask();
    answer(fault.change());
    timeOut();
    assertThat(outcome.get()).contains(fault.reason());
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aBadDatagramAheadOfTheTrueReplyChangesNothing(Fault fault) throws Exception {
    CompletableFuture<String> outcome = ask();
    answer(fault.change().andThen(message -> message.value = 7));
    answer(message -> {});
    assertThat(outcome.get()).isEqualTo("42");
    var unused = ask();
    assertThat(askedBoots()).isEqualTo(5);
  }

  @Test
  void damagedDatagramsAheadOfTheTrueReplyChangeNothing() throws Exception {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      CompletableFuture<String> outcome = ask();
      byte[] right = encode(message -> {});
      byte[] unsigned = encode(message -> message.flags = 0);
      for (int i = 0; i < 10; i++) {
        send(LeanCodecTest.damage(i % 2 == 0 ? right : unsigned, random));
      }
      send(right);
      assertThat(outcome.get()).isEqualTo("42");
    }
  }

  @Test
  void aSignedReportMovesTheClockForward() throws Exception {
    CompletableFuture<String> outcome = ask();
    answer(
        message -> {
          message.report(SnmpConstants.usmStatsNotInTimeWindows);
          message.flags = 1;
          message.boots = 6;
        });
    socket.receive(asked);
    assertThat(askedBoots()).isEqualTo(6);
    answer(message -> message.boots = 6);
    assertThat(outcome.get()).isEqualTo("42");
  }

  @Test
  void anEngineWhoseBootsHaveFallenIsFoundAgain() throws Exception {
    CompletableFuture<String> outcome = ask();
    answer(message -> message.boots = 1);
    timeOut();
    assertThat(outcome.get()).contains("stale");
    assertThat(askAfterDiscovery(1)).isEqualTo("42");
  }
}
