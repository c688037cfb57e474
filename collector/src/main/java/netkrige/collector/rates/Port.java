package netkrige.collector.rates;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import netkrige.config.PortPattern;

/** An interface, by the names that a config may use for it. Its series is called {@code name}. */
public record Port(String name, String description, String alias) {
  /** The position of the one port with this name, else description, else alias; -1 if none. */
  public static int find(List<Port> ports, String wanted) {
    for (Function<Port, String> naming :
        List.<Function<Port, String>>of(Port::name, Port::description, Port::alias)) {
      int[] found =
          IntStream.range(0, ports.size())
              .filter(i -> naming.apply(ports.get(i)).equals(wanted))
              .toArray();
      if (found.length > 0) {
        return found.length == 1 ? found[0] : -1;
      }
    }
    return -1;
  }

  /** The positions of the ports that a pattern stands for. */
  public static IntStream matching(List<Port> ports, PortPattern pattern) {
    if (pattern.isLiteral()) {
      return IntStream.of(find(ports, pattern.text())).filter(i -> i >= 0);
    }
    return IntStream.range(0, ports.size()).filter(i -> pattern.matches(ports.get(i).name()));
  }
}
