package netkrige.collector.snmp.protocol;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The UDP sockets that all agents share. On a grid all replies come at once, and a host may grant
 * one socket only 212 KB, so there are as many as it takes to hold the replies in flight.
 */
final class Sockets implements Closeable {
  private static final int WANTED_BUFFER_BYTES = 4 << 20;

  /** What the kernel may charge for one full-size datagram. */
  private static final int BYTES_PER_REPLY = 4096;

  private static final int MAX_SOCKETS = 16;

  /** Far more than the window, since slow agents leave that and may then all answer at once. */
  private static final int WANTED_REPLIES = 4096;

  /** Keeps a flood from starving the timers. */
  private static final int MAX_RECEIVED_AT_ONCE = 2048;

  private final Selector selector;
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
  private List<DatagramChannel> channels = List.of();
  private int capacity;
  private int turn;

  Sockets() throws IOException {
    selector = Selector.open();
    reopen();
  }

  /** Moves to new source ports, since a firewall's state for the old ones may have gone bad. */
  void reopen() throws IOException {
    List<DatagramChannel> opened = new ArrayList<>();
    int room = 0;
    try {
      while (room < WANTED_REPLIES && opened.size() < MAX_SOCKETS) {
        DatagramChannel channel = DatagramChannel.open();
        opened.add(channel);
        channel.setOption(StandardSocketOptions.SO_RCVBUF, WANTED_BUFFER_BYTES);
        channel.setOption(StandardSocketOptions.SO_SNDBUF, WANTED_BUFFER_BYTES);
        channel.bind(null).configureBlocking(false).register(selector, SelectionKey.OP_READ);
        room += Math.max(1, channel.getOption(StandardSocketOptions.SO_RCVBUF) / BYTES_PER_REPLY);
      }
    } catch (IOException e) {
      closeAll(opened);
      throw e;
    }
    closeAll(channels);
    channels = opened;
    capacity = room;
  }

  /** How many replies can wait unread. */
  int capacity() {
    return capacity;
  }

  /** Takes turns among as few sockets as hold the replies. A full one drops the datagram. */
  void send(byte[] datagram, InetSocketAddress to, int inFlight) throws IOException {
    turn = (turn + 1) % Math.min(channels.size(), 1 + inFlight * channels.size() / capacity);
    channels.get(turn).send(buffer.clear().put(datagram).flip(), to);
  }

  /** Waits for datagrams, from whatever address: routers often reply from another of theirs. */
  void receive(long waitMillis, Consumer<byte[]> receiver) throws IOException {
    if (waitMillis == 0) {
      selector.selectNow();
    } else {
      selector.select(waitMillis);
    }
    for (SelectionKey key : selector.selectedKeys()) {
      DatagramChannel channel = (DatagramChannel) key.channel();
      for (int i = 0; i < MAX_RECEIVED_AT_ONCE && channel.receive(buffer.clear()) != null; i++) {
        byte[] datagram = new byte[buffer.flip().remaining()];
        buffer.get(datagram);
        receiver.accept(datagram);
      }
    }
    selector.selectedKeys().clear();
  }

  /** Ends the wait in {@link #receive}. For any thread. */
  void wake() {
    selector.wakeup();
  }

  private static void closeAll(List<DatagramChannel> open) throws IOException {
    for (DatagramChannel channel : open) {
      channel.close();
    }
  }

  @Override
  public void close() throws IOException {
    closeAll(channels);
    selector.close();
  }
}
