package netkrige.config.yaml;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import netkrige.network.RoutingArea;

/** Reads OSPF areas and IS-IS levels. */
final class Areas {
  private static final long MAX_ID = 0xFFFF_FFFFL;

  private Areas() {}

  /** From a link's {@code area} or {@code level}; empty if it has neither. */
  static Optional<RoutingArea> ofLink(Section section) {
    Value area = section.get("area");
    Value level = section.get("level");
    if (area.isPresent() && level.isPresent()) {
      level.problem("area is for OSPF and level for IS-IS; remove one of the two keys");
    }
    return area.parse(Areas::ospf).or(() -> level.parse(Areas::levels));
  }

  /** From a number, or from four with dots between them. */
  static RoutingArea ospf(String text) {
    if (text.matches("\\d{1,10}") && Long.parseLong(text) <= MAX_ID) {
      return RoutingArea.ospf(Long.parseLong(text));
    }
    if (text.matches("\\d{1,3}(\\.\\d{1,3}){3}")) {
      List<Long> octets = Stream.of(text.split("\\.")).map(Long::valueOf).toList();
      if (octets.stream().allMatch(octet -> octet <= 255)) {
        return RoutingArea.ospf(octets.stream().reduce(0L, (id, octet) -> id << 8 | octet));
      }
    }
    throw new IllegalArgumentException("expected an OSPF area, such as 1 or 0.0.0.1");
  }

  private static RoutingArea levels(String text) {
    return switch (text) {
      case "1" -> RoutingArea.LEVEL_1;
      case "2" -> RoutingArea.BACKBONE;
      case "1-2" -> RoutingArea.BOTH_LEVELS;
      default -> throw new IllegalArgumentException("expected 1, 2 or 1-2");
    };
  }
}
