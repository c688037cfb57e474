package netkrige.daemon.command;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.config.text.Spelling;
import netkrige.kriging.planning.Failure;
import netkrige.network.NodeKind;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import picocli.CommandLine.Option;

/** The options that say how {@code what-if} changes the routing. */
final class ChangeOptions {
  /** Splits at the last equals sign, since a link's name may hold one too. */
  private static final Pattern LINK_AND_METRIC = Pattern.compile("(.+)=(\\+?\\d{1,18})");

  @Option(
      names = "--fail",
      parameterConsumer = NameArgument.class,
      paramLabel = "LINK|ROUTER|RISK",
      description =
          "Take down a link's cable, such as 'a->b', a router, or all cables of a risk. May be repeated.")
  private List<String> failures = new ArrayList<>();

  @Option(
      names = "--metric",
      parameterConsumer = NameArgument.class,
      paramLabel = "LINK=N",
      description = "Give one direction another metric. May be repeated.")
  private List<String> metrics = new ArrayList<>();

  @Option(
      names = "--overload",
      parameterConsumer = NameArgument.class,
      paramLabel = "ROUTER",
      description = "Set a router's overload bit, so that it carries only its own traffic.")
  private List<String> overloads = new ArrayList<>();

  boolean isEmpty() {
    return failures.isEmpty() && metrics.isEmpty() && overloads.isEmpty();
  }

  RoutingState applyTo(RoutingState now, NetworkConfig network) {
    Topology topology = network.topology();
    List<Long> changedMetrics = new ArrayList<>(now.metrics());
    metrics.forEach(change -> setMetric(change, topology, changedMetrics));
    BitSet overloaded = (BitSet) now.overloadedLinks().clone();
    overloads.forEach(name -> linksLeaving(name, topology).forEach(overloaded::set));
    return new RoutingState(now.downLinks(), changedMetrics, overloaded)
        .without(failures.stream().flatMapToInt(name -> failedLinks(name, network, topology)));
  }

  private static void setMetric(String change, Topology topology, List<Long> metrics) {
    Matcher parts = LINK_AND_METRIC.matcher(change);
    long metric = parts.matches() ? Long.parseLong(parts.group(2)) : 0;
    if (metric < 1 || metric > Integer.MAX_VALUE) {
      throw new InputException(
          "--metric %s: expected a metric from 1 to %s, as LINK=N"
              .formatted(Spelling.quote(change), Integer.MAX_VALUE));
    }
    String name = parts.group(1);
    int link = LinkOption.link(topology, "--metric", name);
    if (topology.kindOf(topology.nodeOf(link)) == NodeKind.SEGMENT) {
      throw new InputException(
          "--metric %s: the way out of a segment has no metric; name the other direction"
              .formatted(Spelling.quote(name)));
    }
    metrics.set(link, metric);
  }

  private static IntStream linksLeaving(String name, Topology topology) {
    int node = topology.node(name);
    if (node >= 0 && !topology.kindOf(node).isOwnRouter()) {
      throw new InputException(
          "--overload %s: a segment or an upstream has no overload bit; use --fail"
              .formatted(Spelling.quote(name)));
    }
    if (node < 0) {
      List<String> routers =
          topology.nodes().stream()
              .filter(each -> each.kind().isOwnRouter())
              .map(Topology.Node::name)
              .toList();
      throw new InputException(
          "--overload %s: unknown router; %s"
              .formatted(Spelling.quote(name), Spelling.advice(name, routers)));
    }
    return topology.linksLeaving(node);
  }

  private static IntStream failedLinks(String name, NetworkConfig network, Topology topology) {
    if (topology.node(name) >= 0) {
      return Failure.ofNode(topology, topology.node(name)).downLinks();
    }
    Map<String, List<Integer>> risks = network.cablesByRisk();
    List<Integer> cables = risks.get(name);
    if (cables != null) {
      return cables.stream().flatMapToInt(topology::linksOf);
    }
    if (name.contains(">")) {
      return topology.linksOf(topology.cableOf(LinkOption.link(topology, "--fail", name)));
    }
    List<String> known =
        Stream.concat(topology.nodes().stream().map(Topology.Node::name), risks.keySet().stream())
            .toList();
    // A shell takes the > of a link's name for a redirection.
    throw new InputException(
        "--fail "
            + Spelling.quote(name)
            + ": "
            + (name.endsWith("-")
                ? "put a link's name in quotes"
                : "unknown router%s; %s"
                    .formatted(risks.isEmpty() ? "" : " or risk", Spelling.advice(name, known))));
  }
}
