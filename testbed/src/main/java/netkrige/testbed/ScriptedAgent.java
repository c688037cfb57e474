package netkrige.testbed;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snmp4j.PDU;
import org.snmp4j.PDUv1;
import org.snmp4j.asn1.BER;
import org.snmp4j.asn1.BERInputStream;
import org.snmp4j.smi.Counter32;
import org.snmp4j.smi.Counter64;
import org.snmp4j.smi.Gauge32;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.Null;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.TimeTicks;
import org.snmp4j.smi.Variable;
import org.snmp4j.smi.VariableBinding;

/**
 * An agent on loopback that misbehaves on demand. SNMP4J reads and writes its PDUs, so it shares no
 * such code with our client. When it ignores a request it moves the clock past the timeout, so no
 * test waits.
 */
public final class ScriptedAgent implements AutoCloseable {
  public static final String IF = "1.3.6.1.2.1.2.2.1.";
  public static final String IFX = "1.3.6.1.2.1.31.1.1.1.";
  public static final String UP_TIME = "1.3.6.1.2.1.1.3.0";
  public static final Duration TIMEOUT = Duration.ofMillis(100);

  /** A port whose counters grow steadily, the outward one twice as fast. */
  public static final class Link {
    public volatile long index;
    public volatile long speedBps = 1_000_000_000;
    public volatile long offset = 1_000_000;

    /** How often its counters are refreshed; 0 for always. */
    public volatile double refreshSeconds;

    public final String name;
    public final double inBps;

    Link(long index, String name, double inBps) {
      this.index = index;
      this.name = name;
      this.inBps = inBps;
    }

    /** Moves its counters without traffic. */
    public synchronized void step(long octets) {
      offset += octets;
    }
  }

  public final List<Link> links = new CopyOnWriteArrayList<>();
  public final List<PDU> requests = new CopyOnWriteArrayList<>();
  public final AtomicInteger largestReplyBytes = new AtomicInteger();
  public final Set<Integer> sourcePorts = ConcurrentHashMap.newKeySet();

  /** From the time to when the counters were last refreshed. */
  public volatile DoubleUnaryOperator refreshedAt = seconds -> seconds;

  public volatile Consumer<NavigableMap<OID, Variable>> editMib = mib -> {};

  /** From the request and the right response to what is sent; null for silence. */
  public volatile BinaryOperator<PDU> editResponse = (request, response) -> response;

  public volatile UnaryOperator<byte[]> editBytes = bytes -> bytes;

  /** With one it speaks v3, and without v1 and v2c. */
  public volatile @Nullable ScriptedEngine engine;

  /** Makes a datagram to send ahead of each reply, or null. */
  public volatile Function<byte[], byte @Nullable []> precede = bytes -> null;

  public volatile Runnable afterReply = () -> {};
  public volatile DatagramSocket replyFrom;

  /** How long the next reply is held, until {@link #sendDue} finds it due. */
  public volatile Supplier<Duration> replyDelay = () -> Duration.ZERO;

  /** The requests that have been answered, held or ignored. */
  public final AtomicInteger handled = new AtomicInteger();

  private record HeldReply(long dueNanos, DatagramPacket packet) {}

  private final Queue<HeldReply> held =
      new PriorityBlockingQueue<>(1, Comparator.comparingLong(HeldReply::dueNanos));

  private final LongSupplier nanos;
  private final Consumer<Duration> timePasses;
  private final DatagramSocket socket;

  public ScriptedAgent(InetSocketAddress address, LongSupplier nanos, Consumer<Duration> timePasses)
      throws IOException {
    this.nanos = nanos;
    this.timePasses = timePasses;
    socket = new DatagramSocket(address);
    replyFrom = socket;
    Thread thread = new Thread(this::serve, "scripted-agent");
    thread.setDaemon(true);
    thread.start();
  }

  public int port() {
    return socket.getLocalPort();
  }

  public Link add(long index, String name, double inBps) {
    links.add(new Link(index, name, inBps));
    return links.get(links.size() - 1);
  }

  public static void put(Map<OID, Variable> mib, String oid, Variable value) {
    mib.put(new OID(oid), value);
  }

  public static void remove(Map<OID, Variable> mib, String... prefixes) {
    Stream.of(prefixes)
        .forEach(prefix -> mib.keySet().removeIf(oid -> oid.startsWith(new OID(prefix))));
  }

  private NavigableMap<OID, Variable> mib() {
    double seconds = (double) nanos.getAsLong() / 1e9;
    NavigableMap<OID, Variable> mib = new TreeMap<>();
    put(mib, UP_TIME, new TimeTicks(1_000_000 + (long) (100 * seconds)));
    for (Link link : links) {
      double cached = link.refreshSeconds == 0 ? seconds : seconds - seconds % link.refreshSeconds;
      long in = link.offset + (long) (link.inBps / 8 * refreshedAt.applyAsDouble(cached));
      String at = "." + link.index;
      put(mib, IF + 2 + at, new OctetString("port " + link.name));
      put(mib, IF + 5 + at, new Gauge32(Math.min(link.speedBps, 0xFFFF_FFFFL)));
      put(mib, IF + 8 + at, new Integer32(1));
      put(mib, IF + 10 + at, new Counter32(in & 0xFFFF_FFFFL));
      put(mib, IF + 16 + at, new Counter32((2 * in - link.offset) & 0xFFFF_FFFFL));
      put(mib, IFX + 1 + at, new OctetString(link.name));
      put(mib, IFX + 6 + at, new Counter64(in));
      put(mib, IFX + 10 + at, new Counter64(2 * in - link.offset));
      put(mib, IFX + 15 + at, new Gauge32(link.speedBps / 1_000_000));
      put(mib, IFX + 19 + at, new TimeTicks(0));
    }
    editMib.accept(mib);
    return mib;
  }

  private void serve() {
    DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
    try {
      while (true) {
        socket.receive(packet);
        sourcePorts.add(packet.getPort());
        ByteBuffer datagram = ByteBuffer.wrap(packet.getData(), 0, packet.getLength());
        ScriptedEngine used = engine;
        byte[] reply =
            used == null
                ? answer(new BERInputStream(datagram))
                : used.answer(datagram, this::answer);
        if (reply == null) {
          timePasses.accept(TIMEOUT);
        } else {
          largestReplyBytes.accumulateAndGet(reply.length, Math::max);
          byte[] ahead = precede.apply(reply.clone());
          if (ahead != null) {
            replyFrom.send(new DatagramPacket(ahead, ahead.length, packet.getSocketAddress()));
          }
          send(new DatagramPacket(reply, reply.length, packet.getSocketAddress()));
        }
        handled.incrementAndGet();
      }
    } catch (IOException e) {
      if (!socket.isClosed()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void send(DatagramPacket reply) throws IOException {
    Duration delay = replyDelay.get();
    if (delay.isZero()) {
      replyFrom.send(reply);
      afterReply.run();
    } else {
      held.add(new HeldReply(nanos.getAsLong() + delay.toNanos(), reply));
    }
  }

  /** Sends the held replies whose time has come, and says whether there were any. */
  public boolean sendDue() throws IOException {
    boolean hasSent = false;
    while (!held.isEmpty() && held.element().dueNanos() <= nanos.getAsLong()) {
      replyFrom.send(held.remove().packet());
      hasSent = true;
    }
    return hasSent;
  }

  private byte @Nullable [] answer(BERInputStream in) throws IOException {
    BER.decodeHeader(in, new BER.MutableByte());
    Integer32 version = new Integer32();
    version.decodeBER(in);
    OctetString community = new OctetString();
    community.decodeBER(in);
    PDU request = version.getValue() == 0 ? new PDUv1() : new PDU();
    request.decodeBER(in);
    PDU response = answer(request);
    if (response == null) {
      return null;
    }
    response.setRequestID(request.getRequestID());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    BER.encodeHeader(
        out,
        BER.SEQUENCE,
        version.getBERLength() + community.getBERLength() + response.getBERLength());
    version.encodeBER(out);
    community.encodeBER(out);
    response.encodeBER(out);
    return editBytes.apply(out.toByteArray());
  }

  private @Nullable PDU answer(PDU request) {
    requests.add(request);
    return editResponse.apply(request, respond(request));
  }

  private PDU respond(PDU request) {
    NavigableMap<OID, Variable> mib = mib();
    if (request instanceof PDUv1) {
      mib.values().removeIf(Counter64.class::isInstance);
    }
    List<VariableBinding> values = new ArrayList<>();
    for (VariableBinding asked : request.getVariableBindings()) {
      values.add(
          request.getType() == PDU.GET
              ? new VariableBinding(
                  asked.getOid(), mib.getOrDefault(asked.getOid(), Null.noSuchInstance))
              : next(mib, asked));
      if (request instanceof PDUv1 && values.get(values.size() - 1).isException()) {
        return error(request, PDU.noSuchName, values.size());
      }
    }
    while (request.getType() == PDU.GETBULK
        && values.size() < request.size() * request.getMaxRepetitions()) {
      values.add(next(mib, values.get(values.size() - request.size())));
    }
    return new PDU(PDU.RESPONSE, values);
  }

  public static PDU error(PDU request, int status, int index) {
    PDU response = new PDU(PDU.RESPONSE, request.getVariableBindings());
    response.setErrorStatus(status);
    response.setErrorIndex(index);
    return response;
  }

  private static VariableBinding next(NavigableMap<OID, Variable> mib, VariableBinding after) {
    Map.Entry<OID, Variable> next = mib.higherEntry(after.getOid());
    return next == null
        ? new VariableBinding(after.getOid(), Null.endOfMibView)
        : new VariableBinding(next.getKey(), next.getValue());
  }

  @Override
  public void close() {
    socket.close();
  }
}
