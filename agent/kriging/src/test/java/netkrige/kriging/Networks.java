package netkrige.kriging;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.network.NodeKind;
import netkrige.network.Readings;
import netkrige.network.Topology;

/** Networks for tests. */
public final class Networks {
  private Networks() {}

  /** Cables such as "a-b" or "a-b:3" or "a-b:3:7", with metrics; a capital letter is in transit. */
  public static Topology of(String... cables) {
    List<String> names =
        Stream.of(cables)
            .flatMap(cable -> Stream.of(cable.substring(0, 1), cable.substring(2, 3)))
            .distinct()
            .sorted(String.CASE_INSENSITIVE_ORDER)
            .toList();
    List<Topology.Link> links = new ArrayList<>();
    for (String cable : cables) {
      String[] parts = (cable + (cable.contains(":") ? "" : ":1")).split("[-:]", -1);
      addCable(
          links,
          names.indexOf(parts[0]),
          names.indexOf(parts[1]),
          Long.parseLong(parts[2]),
          Long.parseLong(parts[parts.length - 1]));
    }
    return new Topology(
        names.stream()
            .map(
                name ->
                    new Topology.Node(
                        name,
                        Character.isUpperCase(name.charAt(0)) ? NodeKind.TRANSIT : NodeKind.ROUTER))
            .toList(),
        links,
        List.of());
  }

  public static Topology withTypical(Topology topology, int link, double bps) {
    List<Topology.Link> links = new ArrayList<>(topology.links());
    Topology.Link old = links.get(link);
    links.set(
        link,
        new Topology.Link(old.name(), old.from(), old.to(), old.capacityBps(), old.metric(), bps));
    return new Topology(topology.nodes(), links, List.of());
  }

  /** The same network with other capacities, one for each cable. */
  public static Topology sized(Topology topology, double... capacitiesBps) {
    List<Topology.Link> links = new ArrayList<>();
    for (Topology.Link old : topology.links()) {
      double capacityBps = capacitiesBps[topology.cableOf(links.size())];
      links.add(
          new Topology.Link(
              old.name(), old.from(), old.to(), capacityBps, old.metric(), old.typicalBps()));
    }
    return new Topology(topology.nodes(), links, topology.pinnedPaths());
  }

  /** Connected, with parallel cables, transit routers, and small metrics that often tie. */
  public static Topology random(Random random) {
    int count = 3 + random.nextInt(7);
    List<Topology.Link> links = new ArrayList<>();
    for (int cable = 1; cable < count + random.nextInt(count); cable++) {
      int to = cable < count ? cable : 1 + random.nextInt(count - 1);
      addCable(links, random.nextInt(to), to, 1 + random.nextInt(3), 1 + random.nextInt(3));
    }
    return new Topology(
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new Topology.Node(
                        "r" + i,
                        i > 1 && random.nextInt(4) == 0 ? NodeKind.TRANSIT : NodeKind.ROUTER))
            .toList(),
        links,
        List.of());
  }

  private static void addCable(
      List<Topology.Link> links, int from, int to, long metric, long reverseMetric) {
    links.add(
        new Topology.Link(
            from + "->" + to + "#" + links.size() / 2, from, to, 1e10, metric, Double.NaN));
    links.add(
        new Topology.Link(
            to + "->" + from + "#" + links.size() / 2, to, from, 1e10, reverseMetric, Double.NaN));
  }

  public static double[] randomFlows(Topology topology, Random random) {
    return random.doubles(topology.flowCount(), 1e7, 1e8).toArray();
  }

  /** The loads of the given rows as readings, with the rest missing. */
  public static Readings readings(long epochSecond, double[] loads, BitSet measured) {
    double[] bps = new double[loads.length];
    Arrays.setAll(bps, row -> measured.get(row) ? loads[row] : Double.NaN);
    return new Readings(Instant.ofEpochSecond(epochSecond), bps, new BitSet());
  }

  public static BitSet rows(int... rows) {
    BitSet set = new BitSet();
    IntStream.of(rows).forEach(set::set);
    return set;
  }
}
