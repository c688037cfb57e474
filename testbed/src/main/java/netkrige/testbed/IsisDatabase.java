package netkrige.testbed;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** One level of a made-up IS-IS database, printed in the way of IOS, which shows no addresses. */
public final class IsisDatabase {
  private final int level;
  private final Map<String, List<String>> lines = new TreeMap<>();
  private final Map<String, Integer> sequences = new TreeMap<>();
  private final Set<String> overloaded = new HashSet<>();

  public IsisDatabase(int level) {
    this.level = level;
  }

  public IsisDatabase cable(String first, String second, int metric, int reverseMetric) {
    return list(first, second, metric).list(second, first, reverseMetric);
  }

  /** A LAN's name is that of its designated router with a circuit, as in a.01. */
  public IsisDatabase lan(String lan, int metric, String... routers) {
    for (String router : routers) {
      cable(router, lan, metric, 0);
    }
    return this;
  }

  public IsisDatabase list(String near, String far, int metric) {
    return line(near, "Metric: " + metric + " IS-Extended " + node(far));
  }

  /** Adds to a router's LSP, such as "Metric: 10 IP 10.1.0.0/24". */
  public IsisDatabase line(String router, String line) {
    changed(router).add(line);
    return this;
  }

  /** One end stops listing the other; of parallel cables, the first. */
  public IsisDatabase withdraw(String near, String far) {
    List<String> own = changed(near);
    own.stream().filter(line -> line.endsWith(" " + node(far))).findFirst().ifPresent(own::remove);
    return this;
  }

  public IsisDatabase overload(String router) {
    changed(router);
    overloaded.add(node(router));
    return this;
  }

  /** The LSP is gone, whoever still lists it. */
  public IsisDatabase expire(String router) {
    lines.remove(node(router));
    return this;
  }

  private List<String> changed(String router) {
    sequences.merge(node(router), 1, Integer::sum);
    return lines.computeIfAbsent(node(router), unused -> new ArrayList<>());
  }

  private static String node(String name) {
    return name.contains(".") ? name : name + ".00";
  }

  public String print() {
    StringBuilder text = new StringBuilder("IS-IS Level-" + level + " Link State Database:\n");
    text.append("LSPID  LSP Seq Num  LSP Checksum  LSP Holdtime/Rcvd  ATT/P/OL\n");
    lines.forEach(
        (node, own) -> {
          text.append(
              "%s-00  0x%08X  0x1234  900/1200  0/0/%d\n"
                  .formatted(node, sequences.get(node), overloaded.contains(node) ? 1 : 0));
          if (node.endsWith(".00")) {
            text.append("  Area Address: 49.0001\n  Hostname: " + node.replace(".00", "") + "\n");
          }
          own.forEach(line -> text.append("  ").append(line).append('\n'));
        });
    return text.toString();
  }
}
