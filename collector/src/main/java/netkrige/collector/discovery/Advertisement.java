package netkrige.collector.discovery;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** An OSPFv2 router or network advertisement (RFC 2328, A.4.2 and A.4.3). Addresses are ints. */
sealed interface Advertisement {
  int ROUTER_TYPE = 1;
  int NETWORK_TYPE = 2;

  /** What one router says of its interfaces. */
  record OfRouter(int routerId, boolean isAreaBorder, List<RouterLink> links)
      implements Advertisement {}

  /** The routers on a broadcast segment, as its designated router sees them. */
  record OfNetwork(Set<Integer> routerIds) implements Advertisement {}

  /** One that is being withdrawn. */
  record Flushed() implements Advertisement {}

  /** One that could not be read, which is not the same as one that lists nothing. */
  record Unreadable(String reason) implements Advertisement {}

  /**
   * One entry of a router's advertisement.
   *
   * @param id the neighbour, the segment's designated address, or a stub network
   * @param data the own address, or the ifIndex if it has none, or a stub network's mask
   */
  record RouterLink(int type, int id, int data, int metric) {
    static final int POINT_TO_POINT = 1;
    static final int TRANSIT = 2;
    static final int STUB = 3;
  }

  /** Reads what an agent gave for the row with this type and ID. Never throws. */
  static Advertisement parse(byte[] bytes, int type, int id) {
    int headerAndFirstWord = 24;
    int maxAgeSeconds = 3600;
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int length = bytes.length < 20 ? headerAndFirstWord : in.getChar(18);
    if (bytes.length < length) {
      return new Unreadable("it is cut off after " + bytes.length + " bytes");
    }
    if (length < headerAndFirstWord || bytes[3] != type || in.getInt(4) != id) {
      return new Unreadable("its header is malformed");
    }
    // The top bit of the age only says that it does not grow.
    if ((in.getChar(0) & 0x7FFF) >= maxAgeSeconds) {
      return new Flushed();
    }
    in.limit(length).position(headerAndFirstWord);
    try {
      return type == ROUTER_TYPE ? parseRouter(in, id) : parseNetwork(in);
    } catch (BufferUnderflowException e) {
      return new Unreadable("it lists more than it holds");
    }
  }

  private static Advertisement parseRouter(ByteBuffer in, int id) {
    List<RouterLink> links = new ArrayList<>();
    for (int count = in.getChar(22); count > 0; count--) {
      int linkId = in.getInt();
      int data = in.getInt();
      int type = in.get();
      int otherMetrics = in.get() & 0xFF;
      links.add(new RouterLink(type, linkId, data, Math.max(1, in.getChar())));
      for (int i = 0; i < otherMetrics; i++) {
        in.getInt();
      }
    }
    return new OfRouter(id, (in.get(20) & 1) != 0, links);
  }

  private static Advertisement parseNetwork(ByteBuffer in) {
    Set<Integer> routerIds = new HashSet<>();
    while (in.hasRemaining()) {
      routerIds.add(in.getInt());
    }
    return new OfNetwork(routerIds);
  }
}
