package netkrige.daemon;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.kriging.routing.NextHops;
import netkrige.network.NodeKind;
import netkrige.network.RoutingState;
import netkrige.network.Topology;
import netkrige.testbed.RouterLab;

/**
 * The next hops between all pairs of a lab's routers, as the kernels have them and as we do. A pair
 * is written "a>d", and a hop as the next router and the port to it, such as "c by lan".
 */
final class KernelRoutes {
  private final RouterLab lab;
  private final List<String> routers;
  private final Map<String, String> routerByAddress = new HashMap<>();
  private final Map<String, String> portByAddress = new HashMap<>();

  private final boolean showsAddresses;

  /** Where the database shows no addresses, parallel cables can only be counted. */
  KernelRoutes(RouterLab lab, List<String> routers, boolean showsAddresses) throws IOException {
    this.showsAddresses = showsAddresses;
    this.lab = lab;
    this.routers = routers;
    for (String router : routers) {
      for (JsonNode port : ip(router, "address")) {
        for (String address : port.findValuesAsText("local")) {
          routerByAddress.put(address, router);
          portByAddress.put(address, port.get("ifname").asText());
        }
      }
    }
  }

  private String port(String name) {
    return showsAddresses ? name : name.replaceFirst("\\d$", "");
  }

  private JsonNode ip(String router, String table) throws IOException {
    return new ObjectMapper().readTree(lab.run("ip", "-n", router, "-4", "-json", table));
  }

  /** Towards the host behind each router. */
  Map<String, List<String>> ofKernels() throws IOException {
    Map<String, List<String>> hops = new TreeMap<>();
    for (String from : routers) {
      Map<String, JsonNode> routes = new HashMap<>();
      ip(from, "route").forEach(route -> routes.put(route.get("dst").asText(), route));
      for (String to : routers) {
        String network = "10." + (routers.indexOf(to) + 1) + ".0.0/24";
        JsonNode route = routes.getOrDefault(network, routes.get("default"));
        List<String> found = new ArrayList<>();
        for (JsonNode hop : route == null ? List.<JsonNode>of() : route.findParents("gateway")) {
          found.add(
              routerByAddress.get(hop.get("gateway").asText())
                  + " by "
                  + port(hop.get("dev").asText()));
        }
        hops.put(from + ">" + to, found.stream().sorted().toList());
      }
    }
    return hops;
  }

  Map<String, List<String>> ours(NetworkConfig network, RoutingState state) {
    Topology topology = network.topology();
    Map<String, List<String>> hops = new TreeMap<>();
    for (Router to : network.routers()) {
      for (Router from : network.routers()) {
        if (from.kind() == NodeKind.SEGMENT || to.kind() == NodeKind.SEGMENT) {
          continue;
        }
        List<String> found = new ArrayList<>();
        for (NextHops.Hop hop :
            NextHops.towards(topology.node(to.name()), topology, state)
                .from(topology.node(from.name()))) {
          String next = labName(network.routers().get(hop.router()));
          Cable cable = network.cables().get(topology.cableOf(hop.link()));
          Cable.End near = cable.from().router().equals(from.name()) ? cable.from() : cable.to();
          String port = port(portByAddress.getOrDefault(near.address(), "to-" + next));
          found.add(next + " by " + (hop.segmentLink() < 0 ? port : "lan"));
        }
        hops.put(labName(from) + ">" + labName(to), found.stream().sorted().toList());
      }
    }
    return hops;
  }

  /** OSPF knows a router only by its ID. */
  private String labName(Router router) {
    return routerByAddress.getOrDefault(router.name(), router.name());
  }
}
