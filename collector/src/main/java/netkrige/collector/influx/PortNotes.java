package netkrige.collector.influx;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.config.NetworkConfig;
import netkrige.config.PortPattern;
import netkrige.network.series.Field;
import netkrige.storage.slot.Block;
import netkrige.storage.slot.Layout;
import org.jspecify.annotations.Nullable;

/**
 * What a collector tells an estimator besides rates: which interface a description or an alias in
 * the config stands for, which ports an edge total must leave out, and that a router's list of
 * ports broke off. Most routers need none of these. For one thread.
 */
public final class PortNotes {
  static final String MEASUREMENT = "netkrige_port";
  static final String FOUND = "found";

  /** The name in a note which says that not all ports were found. */
  static final String ALL_PORTS = "*";

  /** The name in a note which says that other ports of the edge count this one's traffic. */
  static final String COUNTED_BY_OTHERS = "*overlap";

  private record Noted(List<Port> ports, boolean hasAllPorts, @Nullable Block block) {}

  private final Map<String, List<PortPattern>> wanted;
  private final Map<String, Noted> noted = new HashMap<>();

  public PortNotes(NetworkConfig network) {
    wanted = network.recordedPorts();
  }

  public List<Block> blocks(List<RouterRates> routers) {
    List<Block> blocks = new ArrayList<>();
    for (RouterRates rates : routers) {
      Noted last = noted.get(rates.router());
      if (last == null
          || !last.ports().equals(rates.ports())
          || last.hasAllPorts() != rates.hasAllPorts()) {
        last = new Noted(rates.ports(), rates.hasAllPorts(), block(rates));
        noted.put(rates.router(), last);
      }
      if (last.block() != null) {
        blocks.add(last.block());
      }
    }
    return blocks;
  }

  private @Nullable Block block(RouterRates rates) {
    List<List<String>> series = new ArrayList<>();
    for (PortPattern pattern :
        new LinkedHashSet<>(wanted.getOrDefault(rates.router(), List.of()))) {
      int port = pattern.isLiteral() ? Port.find(rates.ports(), pattern.text()) : -1;
      if (port >= 0 && !rates.ports().get(port).name().equals(pattern.text())) {
        series.add(List.of(rates.router(), pattern.text(), rates.ports().get(port).name()));
      }
    }
    rates.ports().stream()
        .filter(Port::isCountedByOthers)
        .forEach(port -> series.add(List.of(rates.router(), COUNTED_BY_OTHERS, port.name())));
    if (!rates.hasAllPorts()) {
      series.add(List.of(rates.router(), ALL_PORTS, ""));
    }
    Block block =
        Block.blank(
            new Layout(
                MEASUREMENT,
                List.of("router", "name", "interface"),
                List.of(Field.bool(FOUND)),
                series));
    for (int i = 0; i < series.size(); i++) {
      block.set(i, 0, series.get(i).get(1).equals(ALL_PORTS) ? 0 : 1);
    }
    return series.isEmpty() ? null : block;
  }
}
