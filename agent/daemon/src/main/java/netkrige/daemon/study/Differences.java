package netkrige.daemon.study;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import netkrige.collector.discovery.NetworkMap;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.daemon.report.Report;
import netkrige.daemon.report.Table;
import netkrige.network.NodeKind;
import netkrige.network.RoutingArea;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/** How the network differs from the config. */
public final class Differences {
  private final Table table = new Table("subject what config network");
  private int count;

  public Differences(NetworkConfig network, NetworkMap map) {
    Map<String, NetworkMap.FoundRouter> found = new LinkedHashMap<>();
    map.routers().forEach(node -> found.put(node.name(), node));
    for (Router router : network.routers()) {
      NetworkMap.FoundRouter node = found.remove(router.name());
      if (node != null) {
        compare(router, node.igp());
      } else if (router.kind() != NodeKind.UPSTREAM) {
        add(router.name(), kind(router.kind() == NodeKind.SEGMENT), "present", "not seen");
      }
    }
    found.forEach((name, node) -> add(name, kind(node.isSegment()), "absent", "present"));
    BitSet seen = new BitSet();
    for (NetworkMap.FoundCable link : map.links()) {
      if (link.position() < 0) {
        add(link.cable().forwardName(), "link", "absent", "present");
      } else {
        seen.set(link.position());
        compare(network.cables().get(link.position()), link);
      }
    }
    IntStream.range(0, network.cables().size())
        .filter(position -> !seen.get(position))
        .filter(position -> !network.leadsUpstream(network.cables().get(position)))
        .forEach(
            position ->
                add(network.cables().get(position).forwardName(), "link", "present", "not seen"));
  }

  private static String kind(boolean isSegment) {
    return isSegment ? "segment" : "router";
  }

  private void compare(Router mine, NetworkMap.IgpFacts now) {
    if (mine.addressing().routerId() != null) {
      compare(mine.name(), "router_id", mine.addressing().routerId(), now.routerId());
    }
    compare(mine.name(), "overload", mine.isOverloaded(), now.isOverloaded());
    RoutingArea home = Objects.requireNonNullElse(mine.addressing().area(), RoutingArea.BACKBONE);
    if (now.homeArea() != null) {
      compare(mine.name(), "area", home.ospfText(), now.homeArea().ospfText());
    }
  }

  private void compare(Cable mine, NetworkMap.FoundCable link) {
    Cable now = link.cable();
    if (now.from().metric() > 0) {
      compare(mine.forwardName(), "metric", mine.from().metric(), now.from().metric());
    }
    if (now.to().metric() > 0) {
      compare(mine.reverseName(), "metric", mine.to().metric(), now.to().metric());
    }
    if (link.hasArea()) {
      compare(mine.forwardName(), link.areaKey(), link.text(mine.area()), link.text(now.area()));
    }
    // A port has one speed, so it says nothing of a line whose two directions differ.
    if (!link.isCapacityGuessed() && mine.capacityBps() == mine.reverseCapacityBps()) {
      compare(
          mine.forwardName(),
          "capacity",
          Units.formatBps(mine.capacityBps()),
          Units.formatBps(now.capacityBps()));
    }
    compare(mine.forwardName(), "from_interface", mine.from().port(), now.from().port());
    compare(mine.forwardName(), "to_interface", mine.to().port(), now.to().port());
  }

  /** What the network does not say is no difference. */
  private void compare(
      String subject, String what, @Nullable Object config, @Nullable Object network) {
    if (network != null && !network.equals(config)) {
      add(subject, what, config == null ? "absent" : config.toString(), network.toString());
    }
  }

  private void add(String subject, String what, String config, String network) {
    table.add(subject, what, config, network);
    count++;
  }

  public Report report() {
    return new Report()
        .table("differences", table)
        .note(
            count == 0
                ? "The network matches the config."
                : "Differences: "
                    + count
                    + ". Without --diff, discover prints the config completed.");
  }
}
