package netkrige.daemon;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Sends UDP over the loopback interface at a steady rate, as that interface counts it. */
public final class LoopbackTraffic implements AutoCloseable {
  private static final int PAYLOAD_BYTES = 60_000;
  private static final int PACKET_BITS = 8 * (PAYLOAD_BYTES + 28);

  private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  public LoopbackTraffic(double bps) throws IOException {
    DatagramPacket packet =
        new DatagramPacket(new byte[PAYLOAD_BYTES], PAYLOAD_BYTES, socket.getLocalSocketAddress());
    var unused =
        timer.scheduleAtFixedRate(
            () -> {
              try {
                socket.send(packet);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            },
            0,
            Math.round(1e9 * PACKET_BITS / bps),
            TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
    socket.close();
  }
}
