package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Standing;

/** A random network, for printing in each vendor's way. */
final class DrawnNetwork {
  /** One router's end of a cable or LAN. */
  record DrawnPort(DrawnNode far, int metric, int subnet, int host) {
    String address() {
      return "10.%d.%d.%d".formatted(subnet / 250, subnet % 250, host);
    }

    String network() {
      return "10.%d.%d.0".formatted(subnet / 250, subnet % 250);
    }
  }

  /** A router, or with a circuit a LAN for which it is the designated router. */
  static final class DrawnNode {
    final List<DrawnPort> ports = new ArrayList<>();
    String name = "";
    String systemId = "";
    String ospfId = "";
    int circuit;
    boolean isOverloaded;

    String isisId() {
      return circuit == 0 ? name : "%s.%02x".formatted(name, circuit);
    }
  }

  /** In the order of their system IDs. */
  final List<DrawnNode> nodes = new ArrayList<>();

  private int subnets;

  DrawnNetwork(Random random, int routerCount, int lanCount, String namePrefix, int maxMetric) {
    for (int i = 0; i < routerCount; i++) {
      DrawnNode router = new DrawnNode();
      router.name = namePrefix + i;
      router.systemId = "%04x.%04x.%04x".formatted(random.nextInt(65_536), random.nextInt(9), i);
      router.ospfId = "10.255.%d.%d".formatted(i / 250, i % 250 + 1);
      router.isOverloaded = random.nextInt(6) == 0;
      nodes.add(router);
    }
    for (int i = 1; i < routerCount * 3 / 2; i++) {
      int from = i < routerCount ? i : 1 + random.nextInt(routerCount - 1);
      DrawnNode near = nodes.get(from);
      DrawnNode far = nodes.get(random.nextInt(from));
      near.ports.add(new DrawnPort(far, 1 + random.nextInt(maxMetric), ++subnets, 1));
      far.ports.add(new DrawnPort(near, 1 + random.nextInt(maxMetric), subnets, 2));
    }
    for (int circuit = 1; circuit <= lanCount; circuit++) {
      int first = random.nextInt(routerCount - 2);
      DrawnNode lan = new DrawnNode();
      lan.name = nodes.get(first).name;
      lan.systemId = nodes.get(first).systemId;
      lan.circuit = 9 + circuit;
      subnets++;
      for (int host : IntStream.rangeClosed(1, 3).toArray()) {
        DrawnNode member = nodes.get(first + host - 1);
        member.ports.add(new DrawnPort(lan, 1 + random.nextInt(maxMetric), subnets, host));
        lan.ports.add(new DrawnPort(member, 0, subnets, host));
      }
      lan.ospfId = lan.ports.get(0).address();
      nodes.add(lan);
    }
    nodes.sort(Comparator.comparing(node -> node.systemId));
  }

  /** Its neighbours drop it, and its own entry lingers. */
  void switchOff(DrawnNode router) {
    nodes.forEach(node -> node.ports.removeIf(port -> port.far.equals(router)));
  }

  /** As {@link #describe} words it. */
  List<String> expected(boolean isIsis) {
    return nodes.stream()
        .map(
            node ->
                (isIsis ? node.isisId() : node.ospfId)
                    + (isIsis && node.isOverloaded ? " OVERLOADED " : " ")
                    + node.ports.stream()
                        .map(
                            port ->
                                (isIsis ? port.far.isisId() : port.far.ospfId) + "=" + port.metric)
                        .sorted()
                        .toList())
        .sorted()
        .toList();
  }

  /** Each announcement as in "a OVERLOADED [b=10, c=20]", sorted. */
  static List<String> describe(Printout printout) {
    return printout.announcements().stream().map(DrawnNetwork::describe).sorted().toList();
  }

  static String describe(Announcement entry) {
    return entry.origin().id()
        + (entry.standing() == Standing.CURRENT ? " " : " " + entry.standing() + " ")
        + entry.reaches().stream()
            .map(reach -> reach.neighbour().id() + "=" + reach.metric())
            .sorted()
            .toList();
  }
}
