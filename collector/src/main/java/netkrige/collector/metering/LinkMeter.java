package netkrige.collector.metering;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.rates.SlowRates;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.Router;
import netkrige.network.Disagreement;
import netkrige.network.Event;
import netkrige.network.FindingType;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.network.SlowReading;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/**
 * Turns interface rates into readings of links and edge totals. Either end of a cable measures both
 * directions; where both answer, their mean is one reading. Not thread-safe.
 */
public final class LinkMeter {
  /** The kinds of disagreement that it reports. */
  public static final Set<FindingType> DISAGREEMENT_TYPES =
      Set.of(FindingType.ENDS_DISAGREE, FindingType.PORT_SPEED);

  /** A cable, its meter, and the rows of its two links. */
  private record Metered(Cable cable, CableMeter meter, int forwardRow, int reverseRow) {}

  /** A cable's name, and the router or file and the port of each end that is read. */
  private record Wiring(String cable, List<List<String>> ends) {
    Wiring(Cable cable, List<Cable.End> readEnds) {
      this(
          cable.forwardName(),
          readEnds.stream()
              .map(end -> List.of(end.ratesKey(), requireNonNull(end.seriesName())))
              .toList());
    }
  }

  private record Edge(PortGroup ports, int ingressRow, int egressRow) {}

  private final int rowCount;
  private final Map<Wiring, Metered> cables = new LinkedHashMap<>();
  private final Map<String, List<Metered>> cablesOfRouter = new HashMap<>();
  private final Map<Integer, Metered> cableOfRow = new HashMap<>();
  private final Map<String, Edge> edges = new LinkedHashMap<>();
  private long lastSlotMillis = Long.MIN_VALUE;

  /** Cables that keep their wiring keep what {@code previous} knew, such as that they are down. */
  public LinkMeter(NetworkConfig network, @Nullable LinkMeter previous) {
    Topology topology = network.topology();
    rowCount = topology.rowCount();
    for (int k = 0; k < network.cables().size(); k++) {
      Cable cable = network.cables().get(k);
      if (cable.ends().stream().anyMatch(end -> end.seriesName() != null)) {
        Wiring wiring = new Wiring(cable, network.readEnds(cable));
        Metered known = previous == null ? null : previous.cables.get(wiring);
        int row = topology.forwardLinkOf(k);
        Metered metered =
            new Metered(
                cable,
                known == null ? new CableMeter(cable) : known.meter(),
                row,
                topology.reverseOf(row));
        cables.put(wiring, metered);
        topology.linksOf(k).forEach(link -> cableOfRow.put(link, metered));
        for (Cable.End end : cable.ends()) {
          cablesOfRouter.computeIfAbsent(end.ratesKey(), key -> new ArrayList<>()).add(metered);
        }
      }
    }
    for (int node = 0; node < network.routers().size(); node++) {
      Router router = network.routers().get(node);
      if (!router.edge().isEmpty()) {
        PortGroup ports = new PortGroup(router.name(), router.edge(), false);
        edges.put(
            router.name(), new Edge(ports, topology.ingressRow(node), topology.egressRow(node)));
      }
    }
  }

  /** Takes the outages and lost capacity from before a restart, until the ends say otherwise. */
  public void resume(List<Event> openEvents) {
    Map<String, Metered> byName = new HashMap<>();
    cables.values().forEach(each -> byName.put(each.cable().forwardName(), each));
    for (Event event : openEvents) {
      Metered each = byName.get(event.link());
      if (each == null) {
        continue;
      }
      List<Cable.End> ends = each.cable().ends();
      if (event.type() == Event.Type.LINK_DOWN) {
        each.meter().resumeDown();
      } else if (event.type() == Event.Type.CAPACITY_DROP
          && ends.stream().anyMatch(Cable.End::isBundle)) {
        each.meter().resume(event.seenBps() / event.expectedBps());
      }
    }
  }

  /** Slots must come in order. */
  public Readings read(Instant time, List<RouterRates> rates, List<SlowRates> slowRates) {
    // These are older than the slot's own rates, so their states come first.
    List<SlowReading> read = slowRates.stream().flatMap(this::slowReadings).toList();
    // Only now, so that of two ends that are read together the first is judged as well.
    List<SlowReading> slow = read.stream().filter(this::isAdmitted).toList();
    Map<String, RouterRates> byRouter =
        rates.stream().collect(Collectors.toMap(RouterRates::router, Function.identity()));
    Readings readings = Readings.blank(time, rowCount);
    for (Metered cable : cables.values()) {
      cable
          .meter()
          .read(readings, lastSlotMillis, byRouter, cable.forwardRow(), cable.reverseRow());
    }
    edges.forEach(
        (router, edge) -> {
          RouterRates own = byRouter.get(router);
          readings.bps()[edge.ingressRow()] = edge.ports().sum(own, RouterRates.IN_BPS);
          readings.bps()[edge.egressRow()] = edge.ports().sum(own, RouterRates.OUT_BPS);
        });
    lastSlotMillis = time.toEpochMilli();
    return readings.plus(slow).with(new Overrides(Map.of(), Map.of(), reducedCapacitiesBps()));
  }

  private Map<Integer, Double> reducedCapacitiesBps() {
    Map<Integer, Double> capacitiesBps = new HashMap<>();
    for (Metered each : cables.values()) {
      double share = each.meter().capacityShare(each.cable());
      if (share < 1) {
        capacitiesBps.put(each.forwardRow(), share * each.cable().capacityBps());
        capacitiesBps.put(each.reverseRow(), share * each.cable().reverseCapacityBps());
      }
    }
    return capacitiesBps;
  }

  /** Where the ports disagree with each other or with the config, as of the last slot. */
  public List<Disagreement> disagreements() {
    List<Disagreement> disagreements = new ArrayList<>();
    cables.values().forEach(each -> each.meter().report(each.cable(), disagreements));
    return disagreements;
  }

  private boolean isAdmitted(SlowReading reading) {
    Metered cable = cableOfRow.get(reading.row());
    return cable == null || cable.meter().admitsSlow(reading.row() == cable.forwardRow());
  }

  /** A cable's ends that are both slow each give their own readings. */
  private Stream<SlowReading> slowReadings(SlowRates slow) {
    List<SlowReading> readings = new ArrayList<>();
    for (Metered cable : cablesOfRouter.getOrDefault(slow.rates().router(), List.of())) {
      readings.addAll(cable.meter().readSlow(slow, cable.forwardRow(), cable.reverseRow()));
    }
    Edge edge = edges.get(slow.rates().router());
    if (edge != null) {
      edge.ports()
          .slowReading(slow, RouterRates.IN_BPS, edge.ingressRow())
          .ifPresent(readings::add);
      edge.ports()
          .slowReading(slow, RouterRates.OUT_BPS, edge.egressRow())
          .ifPresent(readings::add);
    }
    return readings.stream();
  }
}
