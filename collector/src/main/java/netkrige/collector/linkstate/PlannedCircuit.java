package netkrige.collector.linkstate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.network.NodeKind;
import org.jspecify.annotations.Nullable;

/**
 * A circuit as the config has it: a cable between two routers, or a segment with all of its cables.
 *
 * @param segment its name; null for a cable
 */
public record PlannedCircuit(@Nullable String segment, List<PlannedEnd> ends) {
  /**
   * One router's port.
   *
   * @param position that of its cable in the config
   * @param outward that cable, turned so that it starts at this port
   */
  public record PlannedEnd(int position, Cable outward) {
    public Cable.End end() {
      return outward.from();
    }

    public String router() {
      return outward.from().router();
    }
  }

  /** All but the cables to upstreams, which are outside the IGP. */
  public static List<PlannedCircuit> of(NetworkConfig network) {
    Map<String, NodeKind> kinds = new HashMap<>();
    network.routers().forEach(router -> kinds.put(router.name(), router.kind()));
    List<PlannedCircuit> planned = new ArrayList<>();
    Map<String, List<PlannedEnd>> segments = new LinkedHashMap<>();
    for (int position = 0; position < network.cables().size(); position++) {
      Cable cable = network.cables().get(position);
      if (cable.routers().stream().anyMatch(name -> kinds.get(name) == NodeKind.UPSTREAM)) {
        continue;
      }
      Cable outward =
          Stream.of(cable, cable.reversed())
              .filter(each -> kinds.get(each.to().router()) == NodeKind.SEGMENT)
              .findFirst()
              .orElse(null);
      if (outward == null) {
        planned.add(direct(position, cable));
      } else {
        segments
            .computeIfAbsent(outward.to().router(), unused -> new ArrayList<>())
            .add(new PlannedEnd(position, outward));
      }
    }
    segments.forEach((name, ends) -> planned.add(new PlannedCircuit(name, ends)));
    return planned;
  }

  /** One cable, whatever its ends are. */
  public static PlannedCircuit direct(int position, Cable cable) {
    return new PlannedCircuit(
        null, List.of(new PlannedEnd(position, cable), new PlannedEnd(position, cable.reversed())));
  }

  public Set<String> routers() {
    return ends.stream().map(PlannedEnd::router).collect(Collectors.toSet());
  }
}
