package netkrige.daemon.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import netkrige.config.Cable;
import netkrige.config.Demand;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.text.Spelling;
import netkrige.kriging.flows.FlowMoments;
import netkrige.kriging.routing.Topology;
import org.jspecify.annotations.Nullable;

/** Turns the config's names into the model's positions. */
public final class Topologies {
  private Topologies() {}

  public static Topology of(NetworkConfig network) {
    List<Topology.Node> nodes =
        network.routers().stream()
            .map(router -> new Topology.Node(router.name(), router.transit()))
            .toList();
    ToIntFunction<String> position = positions(nodes);
    List<Topology.Link> links = new ArrayList<>();
    for (Cable cable : network.cables()) {
      int from = position.applyAsInt(cable.from().router());
      int to = position.applyAsInt(cable.to().router());
      links.add(
          new Topology.Link(
              cable.forwardName(),
              from,
              to,
              cable.capacityBps(),
              cable.from().metric(),
              cable.from().typicalBps()));
      links.add(
          new Topology.Link(
              cable.reverseName(),
              to,
              from,
              cable.capacityBps(),
              cable.to().metric(),
              cable.to().typicalBps()));
    }
    return new Topology(
        nodes,
        List.copyOf(links),
        network.routes().stream()
            .map(route -> route.path().stream().map(position::applyAsInt).toList())
            .toList());
  }

  /** The position of a link that an option names. */
  public static int link(Topology topology, String option, String name) {
    List<String> names = topology.links().stream().map(Topology.Link::name).toList();
    if (!names.contains(name)) {
      throw new InputException(
          option + " " + Spelling.quote(name) + ": unknown link; " + Spelling.advice(name, names));
    }
    return names.indexOf(name);
  }

  /** The surveyed flows, with zero for a pair that is left out; null if there is no survey. */
  public static @Nullable FlowMoments survey(Topology topology, List<Demand> demands) {
    if (demands.isEmpty()) {
      return null;
    }
    ToIntFunction<String> position = positions(topology.nodes());
    FlowMoments survey =
        new FlowMoments(new double[topology.flowCount()], new double[topology.flowCount()]);
    for (Demand demand : demands) {
      int flow =
          topology.flow(
              position.applyAsInt(demand.source()), position.applyAsInt(demand.destination()));
      survey.meanBps()[flow] = demand.meanBps();
      survey.variance()[flow] = demand.stddevBps() * demand.stddevBps();
    }
    return survey;
  }

  private static ToIntFunction<String> positions(List<Topology.Node> nodes) {
    Map<String, Integer> positions = new HashMap<>();
    nodes.forEach(node -> positions.put(node.name(), positions.size()));
    return name -> requireNonNull(positions.get(name));
  }
}
