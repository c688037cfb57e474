import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.IntFunction;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Simulated switches on 127.1.x.y, for the collector benchmark. Arguments: how many, their UDP
 * port, every how manieth is silent (0 for none), and the delay of replies in ms.
 *
 * <p>They answer v2c, and v3 with SHA-256 and AES-128 without checking the signature, each as an
 * engine of its own. Port n counts n Mbit/s. For each burst of requests to a device, a line gives
 * the times of its first and last.
 */
public final class Devices {
  private static final int PORTS = 48;
  private static final long BURST_GAP_MILLIS = 4000;
  private static final long START_MILLIS = System.currentTimeMillis();

  private record Cell(byte[] oid, int port, IntFunction<byte[]> value) {}

  private record Delayed(long dueMillis, DatagramChannel channel, byte[] reply, SocketAddress to) {}

  private record Device(
      long[] burst, byte[] engine, SecretKeySpec authKey, SecretKeySpec privacyKey) {}

  private static Cell[] cells = {};
  private static final Map<ByteBuffer, Integer> POSITIONS = new HashMap<>();
  private static long nowMillis;
  private static Mac mac;
  private static Cipher cipher;

  public static void main(String[] arguments) throws Exception {
    int[] numbers = Arrays.stream(arguments).mapToInt(Integer::parseInt).toArray();
    buildMib();
    mac = Mac.getInstance("HmacSHA256");
    cipher = Cipher.getInstance("AES/CFB/NoPadding");
    byte[] masterKey =
        MessageDigest.getInstance("SHA-256").digest("password".repeat(1 << 17).getBytes(UTF_8));
    Selector selector = Selector.open();
    for (int i = 0; i < numbers[0]; i++) {
      DatagramChannel channel = DatagramChannel.open(java.net.StandardProtocolFamily.INET);
      channel.bind(new InetSocketAddress("127.1." + i / 250 + "." + (i % 250 + 1), numbers[1]));
      boolean isSilent = numbers[2] > 0 && i % numbers[2] == 0;
      channel
          .configureBlocking(false)
          .register(selector, isSilent ? 0 : SelectionKey.OP_READ, device(i, masterKey));
    }
    System.out.println("ready");
    serve(selector, numbers[3]);
  }

  private static void serve(Selector selector, int delayMillis) throws Exception {
    Queue<Delayed> delayed = new ArrayDeque<>();
    ByteBuffer buffer = ByteBuffer.allocate(65_536);
    while (true) {
      selector.select(delayed.isEmpty() ? 0 : 1);
      for (SelectionKey key : selector.selectedKeys()) {
        DatagramChannel channel = (DatagramChannel) key.channel();
        SocketAddress from = channel.receive(buffer.clear());
        nowMillis = System.currentTimeMillis();
        if (from != null) {
          Device device = (Device) key.attachment();
          note(device.burst(), nowMillis + delayMillis);
          delayed.add(
              new Delayed(nowMillis + delayMillis, channel, answer(buffer.flip(), device), from));
        }
        sendDue(delayed);
      }
      selector.selectedKeys().clear();
      sendDue(delayed);
    }
  }

  private static void sendDue(Queue<Delayed> delayed) throws Exception {
    while (!delayed.isEmpty() && delayed.peek().dueMillis() <= System.currentTimeMillis()) {
      Delayed due = delayed.remove();
      due.channel().send(ByteBuffer.wrap(due.reply()), due.to());
    }
  }

  private static void note(long[] burst, long replyMillis) {
    if (nowMillis - burst[1] > BURST_GAP_MILLIS) {
      if (burst[0] > 0) {
        System.out.println(burst[0] + " " + burst[1]);
      }
      burst[0] = nowMillis;
    }
    burst[1] = replyMillis;
  }

  private static void buildMib() {
    IntFunction<byte[]> octets =
        port -> number(0x46, 5_000_000_000_000L + 125L * port * (nowMillis - START_MILLIS));
    IntFunction<byte[]> lowOctets =
        port -> number(0x41, 125L * port * (nowMillis - START_MILLIS) & 0xFFFF_FFFFL);
    column(0, port -> number(0x43, (nowMillis - START_MILLIS) / 10), 1, 3);
    column(PORTS, port -> element(4, ("GigabitEthernet0/" + port).getBytes(UTF_8)), 2, 2, 1, 2);
    column(PORTS, port -> number(2, 6), 2, 2, 1, 3);
    column(PORTS, port -> number(0x42, 1_000_000_000), 2, 2, 1, 5);
    column(PORTS, port -> number(2, 1), 2, 2, 1, 8);
    column(PORTS, lowOctets, 2, 2, 1, 10);
    column(PORTS, lowOctets, 2, 2, 1, 16);
    column(PORTS, port -> element(4, ("Gi0/" + port).getBytes(UTF_8)), 31, 1, 1, 1, 1);
    column(PORTS, octets, 31, 1, 1, 1, 6);
    column(PORTS, octets, 31, 1, 1, 1, 10);
    column(PORTS, port -> number(0x42, 1000), 31, 1, 1, 1, 15);
    column(PORTS, port -> element(4, ("customer " + port).getBytes(UTF_8)), 31, 1, 1, 1, 18);
    column(PORTS, port -> number(0x43, 0), 31, 1, 1, 1, 19);
    column(0, port -> number(0x43, 0), 31, 1, 5);
  }

  private static void column(int rows, IntFunction<byte[]> value, int... underMib2) {
    for (int port = Math.min(1, rows); port <= rows; port++) {
      ByteArrayOutputStream oid = new ByteArrayOutputStream();
      oid.writeBytes(new byte[] {0x2b, 6, 1, 2, 1});
      Arrays.stream(underMib2).forEach(oid::write);
      oid.write(port);
      POSITIONS.put(ByteBuffer.wrap(oid.toByteArray()), cells.length);
      cells = Arrays.copyOf(cells, cells.length + 1);
      cells[cells.length - 1] = new Cell(oid.toByteArray(), port, value);
    }
  }

  private static Device device(int number, byte[] masterKey) throws GeneralSecurityException {
    byte[] engine = ("switch " + number).getBytes(UTF_8);
    MessageDigest sha = MessageDigest.getInstance("SHA-256");
    sha.update(masterKey);
    sha.update(engine);
    byte[] key = sha.digest(masterKey);
    return new Device(
        new long[2],
        engine,
        new SecretKeySpec(key, "HmacSHA256"),
        new SecretKeySpec(key, 0, 16, "AES"));
  }

  private static byte[] answer(ByteBuffer datagram, Device device) throws GeneralSecurityException {
    ByteBuffer message = next(datagram);
    if (integer(message) != 3) {
      return element(0x30, number(2, 1), element(4, bytes(next(message))), respond(message));
    }
    long id = integer(next(message));
    ByteBuffer security = next(next(message));
    boolean isDiscovery = !next(security).hasRemaining();
    ByteBuffer iv =
        ByteBuffer.allocate(16).putInt((int) integer(security)).putInt((int) integer(security));
    byte[] user = bytes(next(security));
    next(security);
    byte[] salt = bytes(next(security));
    byte[] data;
    if (isDiscovery) {
      data =
          scoped(device, element(0xa8, number(2, id), number(2, 0), number(2, 0), element(0x30)));
    } else {
      cipher.init(
          Cipher.DECRYPT_MODE, device.privacyKey(), new IvParameterSpec(iv.put(salt).array()));
      ByteBuffer request = next(ByteBuffer.wrap(cipher.doFinal(bytes(next(message)))));
      next(request);
      next(request);
      cipher.init(
          Cipher.ENCRYPT_MODE,
          device.privacyKey(),
          new IvParameterSpec(iv.putInt(0, 1).putInt(4, 1).array()));
      data = element(4, cipher.doFinal(scoped(device, respond(request))));
    }
    byte[] flags = {(byte) (isDiscovery ? 0 : 3)};
    byte[] digest = new byte[isDiscovery ? 0 : 24];
    byte[] reply =
        element(
            0x30,
            number(2, 3),
            element(0x30, number(2, id), number(2, 65_507), element(4, flags), number(2, 3)),
            element(
                4,
                element(
                    0x30,
                    element(4, device.engine()),
                    number(2, 1),
                    number(2, 1),
                    element(4, user),
                    element(4, digest),
                    element(4, salt))),
            data);
    mac.init(device.authKey());
    System.arraycopy(
        mac.doFinal(reply),
        0,
        reply,
        reply.length - data.length - 2 - salt.length - digest.length,
        digest.length);
    return reply;
  }

  private static byte[] scoped(Device device, byte[] pdu) {
    return element(0x30, element(4, device.engine()), element(4), pdu);
  }

  private static byte[] respond(ByteBuffer message) {
    int type = message.get(message.position()) & 0xFF;
    ByteBuffer pdu = next(message);
    long id = integer(pdu);
    integer(pdu);
    long repetitions = Math.max(1, integer(pdu));
    ByteBuffer asked = next(pdu);
    ByteArrayOutputStream values = new ByteArrayOutputStream(1500);
    int[] positions = new int[asked.remaining()];
    int count = 0;
    while (asked.hasRemaining()) {
      ByteBuffer oid = next(next(asked));
      positions[count++] = type == 0xa0 ? POSITIONS.get(oid) : following(oid);
    }
    for (int i = 0; i < count * repetitions; i++) {
      int position = positions[i % count] + i / count;
      Cell cell = cells[Math.min(position, cells.length - 1)];
      byte[] value = position < cells.length ? cell.value().apply(cell.port()) : element(0x82);
      values.writeBytes(element(0x30, element(6, cell.oid()), value));
    }
    return element(
        0xa2, number(2, id), number(2, 0), number(2, 0), element(0x30, values.toByteArray()));
  }

  private static int following(ByteBuffer oid) {
    int found =
        Arrays.binarySearch(
            cells, new Cell(bytes(oid), 0, null), (a, b) -> Arrays.compare(a.oid(), b.oid()));
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** The content of the next element. */
  private static ByteBuffer next(ByteBuffer in) {
    in.get();
    int length = in.get() & 0xFF;
    if (length >= 0x80) {
      length = length == 0x81 ? in.get() & 0xFF : in.getShort() & 0xFFFF;
    }
    ByteBuffer content = in.slice(in.position(), length);
    in.position(in.position() + length);
    return content;
  }

  private static byte[] bytes(ByteBuffer content) {
    byte[] bytes = new byte[content.remaining()];
    content.get(0, bytes);
    return bytes;
  }

  private static long integer(ByteBuffer in) {
    return new BigInteger(bytes(next(in))).longValue();
  }

  private static byte[] number(int tag, long value) {
    return element(tag, BigInteger.valueOf(value).toByteArray());
  }

  private static byte[] element(int tag, byte[]... parts) {
    int length = 0;
    for (byte[] part : parts) {
      length += part.length;
    }
    ByteBuffer out = ByteBuffer.allocate(length + (length < 0x80 ? 2 : 4)).put((byte) tag);
    if (length < 0x80) {
      out.put((byte) length);
    } else {
      out.put((byte) 0x82).putShort((short) length);
    }
    for (byte[] part : parts) {
      out.put(part);
    }
    return out.array();
  }
}
