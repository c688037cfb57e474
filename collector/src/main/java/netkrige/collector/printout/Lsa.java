package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Identity;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Reach;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.config.Prefix;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/** An OSPFv2 LSA while its lines are read. The numbers of types are those of RFC 2328, A.4. */
final class Lsa {
  static final int ROUTER = 1;
  static final int NETWORK = 2;
  static final int OTHER = -1;

  static final int POINT_TO_POINT = 1;
  static final int TRANSIT = 2;
  static final int STUB = 3;
  static final int VIRTUAL = 4;

  private static final int HEADER_AND_MASK_BYTES = 24;

  private final List<Reach> reaches = new ArrayList<>();
  private final Set<Prefix> networks = new LinkedHashSet<>();
  private final Set<String> addresses = new LinkedHashSet<>();
  private int links;

  int type;
  @Nullable String id;
  @Nullable String advertiser;
  long sequence;
  int lengthBytes;
  int linkCount = -1;
  boolean isStarted;
  boolean isFlushed;
  boolean isDamaged;

  int linkType;
  @Nullable String linkId;
  @Nullable String linkData;

  void startLink(int type) {
    linkType = type;
    linkId = null;
    linkData = null;
  }

  /** The metric is a link's last line. */
  void endLink(long metric) {
    if (linkType != 0 && linkId != null && linkData != null) {
      links++;
      if (linkType == STUB) {
        addNetwork(linkId, linkData);
      } else {
        // In place of an address, an unnumbered link has its ifIndex.
        boolean isUnnumbered = linkData.startsWith("0.");
        if (!isUnnumbered) {
          addresses.add(linkData);
        }
        reaches.add(
            new Reach(
                new Origin(Igp.OSPF, linkId, linkType == TRANSIT),
                Math.max(1, metric),
                isUnnumbered ? null : linkData,
                null,
                isUnnumbered ? Spellings.bits(linkData) : 0,
                0,
                linkType == VIRTUAL));
      }
    }
    startLink(0);
  }

  void addNetwork(String address, String mask) {
    Prefix network = Spellings.network(address, mask);
    if (network != null) {
      networks.add(network);
    }
  }

  void attach(String routerId) {
    reaches.add(new Reach(new Origin(Igp.OSPF, routerId, false), 0, null, null, 0, 0, false));
  }

  /** What is missing of it, or null. */
  @Nullable String lack() {
    if (isDamaged) {
      return "has an incomplete line";
    }
    if (type == ROUTER ? linkCount < 0 : reaches.isEmpty() && !isFlushed) {
      return "ends before its links";
    }
    if (type == ROUTER) {
      return links == linkCount || isFlushed
          ? null
          : "has %d links, but shows %d".formatted(linkCount, links);
    }
    int routers = (lengthBytes - HEADER_AND_MASK_BYTES) / Integer.BYTES;
    return lengthBytes > 0 && reaches.size() != routers && !isFlushed
        ? "has %d routers, but shows %d".formatted(routers, reaches.size())
        : null;
  }

  Announcement announcement(String id, RoutingArea area) {
    return new Announcement(
        new Origin(Igp.OSPF, id, type == NETWORK),
        area,
        sequence,
        Standing.CURRENT,
        new Identity(null, type == ROUTER ? id : advertiser, null, List.copyOf(addresses)),
        List.copyOf(reaches),
        List.copyOf(networks),
        false);
  }
}
