package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import netkrige.collector.discovery.NetworkMap.FoundCable;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.collector.linkstate.CircuitMatching;
import netkrige.collector.linkstate.Clue;
import netkrige.collector.linkstate.PlannedCircuit;
import netkrige.collector.linkstate.PlannedCircuit.PlannedEnd;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.network.RoutingArea;

/** Pairs the cables that only LLDP or CDP shows with those of the config. */
final class LldpMatching {
  private final NetworkConfig network;
  private final Map<String, RouterReport> reports;
  private final PolledPorts polled;
  private final IdentityHashMap<Attachment, Cable.End> ends = new IdentityHashMap<>();
  private final IdentityHashMap<Circuit, Cable> cables = new IdentityHashMap<>();

  LldpMatching(NetworkConfig network, Map<String, RouterReport> reports) {
    this.network = network;
    this.reports = reports;
    polled = new PolledPorts(reports);
  }

  /** The open positions are those of the config's cables that the IGP does not show. */
  List<FoundCable> match(List<Cable> seen, List<Integer> open) {
    List<PlannedCircuit> planned =
        open.stream().map(at -> PlannedCircuit.direct(at, network.cables().get(at))).toList();
    List<Circuit> circuits =
        seen.stream().map(cable -> circuit(towardsPlanned(cable, planned))).toList();
    CircuitMatching matching =
        new CircuitMatching(planned, circuits, (mine, circuit, found) -> compare(mine, found));
    List<FoundCable> found = new ArrayList<>();
    for (CircuitMatching.CircuitMatch match : matching.matches()) {
      if (match.found() != null) {
        List<PlannedEnd> mine = match.planned().ends();
        Cable cable =
            new Cable(
                end(mine.get(0), Objects.requireNonNull(match.ends().get(0))),
                end(mine.get(1), Objects.requireNonNull(match.ends().get(1))),
                "",
                Objects.requireNonNull(cables.get(match.found())).capacityBps());
        found.add(found(cable, mine.get(0).position()));
      }
    }
    matching
        .unplanned()
        .forEach(each -> found.add(found(Objects.requireNonNull(cables.get(each)), -1)));
    return found;
  }

  private static FoundCable found(Cable cable, int position) {
    return new FoundCable(cable, position, null, false, cable.capacityBps() == 0);
  }

  /** A segment's switch or an upstream's router has a name of its own, which the config ignores. */
  private Cable towardsPlanned(Cable cable, List<PlannedCircuit> planned) {
    Attachment near = attachment(cable.from());
    return planned.stream()
        .flatMap(circuit -> circuit.ends().stream())
        .filter(mine -> mine.router().equals(near.router()) && compare(mine, near) == Clue.SAME)
        .map(mine -> network.router(mine.outward().to().router()))
        .filter(far -> !far.kind().isOwnRouter())
        .filter(far -> !far.name().equals(cable.to().router()))
        .map(far -> new Cable.End(far.name(), null, 0, Double.NaN, null))
        .map(far -> new Cable(cable.from(), far, "", cable.capacityBps()))
        .findFirst()
        .orElse(cable);
  }

  private Circuit circuit(Cable cable) {
    Circuit circuit = new Circuit(null, cable.ends().stream().map(this::attachment).toList());
    cables.put(circuit, cable);
    return circuit;
  }

  private Attachment attachment(Cable.End end) {
    RouterReport report = reports.get(end.router());
    String port = end.port();
    long index = report == null || port == null ? 0 : report.interfaces().find(port);
    Attachment attachment =
        new Attachment(end.router(), RoutingArea.BACKBONE, 0, null, index, 0, true);
    ends.put(attachment, end);
    return attachment;
  }

  private Clue compare(PlannedEnd mine, Attachment found) {
    String port = Objects.requireNonNull(ends.get(found)).port();
    boolean hasSameName =
        port != null && mine.end().ports().stream().anyMatch(each -> each.matches(port));
    return polled.compare(mine.end(), found).or(hasSameName ? Clue.SAME : Clue.NONE);
  }

  private Cable.End end(PlannedEnd mine, Attachment found) {
    return compare(mine, found) == Clue.SAME
        ? new Cable.End(found.router(), mine.end().ports(), 0, Double.NaN, null, null)
        : Objects.requireNonNull(ends.get(found));
  }
}
