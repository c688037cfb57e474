package netkrige.collector.linkstate;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import netkrige.collector.linkstate.Announcement.Identity;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.config.Prefix;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * An OSPFv2 router or network advertisement, read from its bytes (RFC 2328, A.4.2 and A.4.3).
 *
 * @param problem why it is unreadable; else null
 */
record Advertisement(Announcement announcement, boolean isAreaBorder, @Nullable String problem) {
  static final int ROUTER_TYPE = 1;
  static final int NETWORK_TYPE = 2;
  static final int MAX_AGE_SECONDS = 3600;

  private static final int HEADER_AND_FIRST_WORD_BYTES = 24;
  private static final int POINT_TO_POINT = 1;
  private static final int TRANSIT = 2;
  private static final int STUB = 3;
  private static final int VIRTUAL = 4;

  /** A row of the database. Addresses are ints. */
  record LsaKey(int area, int type, int id, int advertiser) {
    private Announcement announce(
        long sequence, Standing standing, List<Reach> reaches, List<Prefix> networks) {
      return new Announcement(
          new Origin(Igp.OSPF, dotted(id), type == NETWORK_TYPE),
          RoutingArea.ospf(Integer.toUnsignedLong(area)),
          sequence,
          standing,
          new Identity(null, dotted(advertiser), null, List.of()),
          reaches,
          networks,
          false);
    }
  }

  static Advertisement unreadable(LsaKey key, String reason) {
    return new Advertisement(
        key.announce(0, Standing.UNREADABLE, List.of(), List.of()),
        false,
        "the advertisement of %s %s in area %s: %s"
            .formatted(
                key.type() == ROUTER_TYPE ? "router" : "network",
                dotted(key.id()),
                dotted(key.area()),
                reason));
  }

  /**
   * Reads what an agent gave for a row. Never throws.
   *
   * @param isFlushed whether the table gives it the maximum age, which its bytes need not show
   */
  static Advertisement parse(byte[] bytes, LsaKey key, boolean isFlushed) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int length = bytes.length < 20 ? HEADER_AND_FIRST_WORD_BYTES : in.getChar(18);
    if (bytes.length < length) {
      return unreadable(key, "it is cut off after " + bytes.length + " bytes");
    }
    if (length < HEADER_AND_FIRST_WORD_BYTES
        || bytes[3] != key.type()
        || in.getInt(4) != key.id()) {
      return unreadable(key, "its header is malformed");
    }
    long sequence = (long) in.getInt(12) - Integer.MIN_VALUE;
    // The top bit of the age only says that it does not grow.
    if (isFlushed || (in.getChar(0) & 0x7FFF) >= MAX_AGE_SECONDS) {
      return new Advertisement(
          key.announce(sequence, Standing.WITHDRAWN, List.of(), List.of()), false, null);
    }
    in.limit(length).position(HEADER_AND_FIRST_WORD_BYTES);
    try {
      return key.type() == ROUTER_TYPE
          ? parseRouter(in, key, sequence)
          : parseNetwork(in, key, sequence);
    } catch (BufferUnderflowException e) {
      return unreadable(key, "it lists more than it holds");
    }
  }

  private static Advertisement parseRouter(ByteBuffer in, LsaKey key, long sequence) {
    List<Reach> reaches = new ArrayList<>();
    List<Prefix> networks = new ArrayList<>();
    for (int count = in.getChar(22); count > 0; count--) {
      int id = in.getInt();
      int data = in.getInt();
      int type = in.get();
      int otherMetrics = in.get() & 0xFF;
      int metric = Math.max(1, in.getChar());
      for (int i = 0; i < otherMetrics; i++) {
        in.getInt();
      }
      if (type == STUB) {
        networks.add(Prefix.ipv4(id).shortened(Integer.bitCount(data)));
      } else if (type == POINT_TO_POINT || type == TRANSIT || type == VIRTUAL) {
        // An interface without an address of its own is given by its ifIndex.
        boolean isUnnumbered = data >>> 24 == 0;
        reaches.add(
            new Reach(
                new Origin(Igp.OSPF, dotted(id), type == TRANSIT),
                metric,
                isUnnumbered ? null : dotted(data),
                null,
                isUnnumbered ? data : 0,
                0,
                type == VIRTUAL));
      }
    }
    return new Advertisement(
        key.announce(sequence, Standing.CURRENT, reaches, networks), (in.get(20) & 1) != 0, null);
  }

  private static Advertisement parseNetwork(ByteBuffer in, LsaKey key, long sequence) {
    List<Reach> reaches = new ArrayList<>();
    while (in.hasRemaining()) {
      Origin router = new Origin(Igp.OSPF, dotted(in.getInt()), false);
      reaches.add(new Reach(router, 0, null, null, 0, 0, false));
    }
    return new Advertisement(
        key.announce(sequence, Standing.CURRENT, reaches, List.of()), false, null);
  }

  private static String dotted(int address) {
    return Prefix.ipv4(address).toString();
  }
}
