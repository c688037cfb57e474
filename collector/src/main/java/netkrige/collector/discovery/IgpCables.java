package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import netkrige.collector.discovery.NetworkMap.FoundCable;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.Circuit;
import netkrige.collector.linkstate.Circuit.Attachment;
import netkrige.collector.linkstate.CircuitMatching;
import netkrige.collector.linkstate.CircuitMatching.CircuitMatch;
import netkrige.collector.linkstate.Clue;
import netkrige.collector.linkstate.PlannedCircuit;
import netkrige.collector.linkstate.PlannedCircuit.PlannedEnd;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import netkrige.config.text.Spelling;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/**
 * Turns one protocol's circuits into cables. A LAN with two routers is one cable. With more it is a
 * segment, and each router's port is a cable to it.
 */
final class IgpCables {
  final List<FoundCable> cables = new ArrayList<>();
  final Set<String> segments = new LinkedHashSet<>();

  /** The polled routers with a link on an interface that is not known. */
  final Set<String> unlocated = new HashSet<>();

  private final Igp igp;
  private final Set<Attachment> unpaired;
  private final NetworkConfig network;
  private final Map<String, RouterReport> reports;
  private final PolledPorts polled;
  private final Set<String> notes;
  private final boolean hasAreas;
  private final Map<List<?>, Integer> linksOnPort = new HashMap<>();

  /**
   * Takes circuits with the routers' names and interfaces.
   *
   * @param unpaired the ends that may belong to a parallel cable instead
   * @param segmentNames gives a new name for a LAN's ID
   */
  IgpCables(
      Igp igp,
      List<Circuit> circuits,
      Set<Attachment> unpaired,
      List<PlannedCircuit> planned,
      NetworkConfig network,
      Map<String, RouterReport> reports,
      UnaryOperator<String> segmentNames,
      Set<String> notes) {
    this.igp = igp;
    this.unpaired = unpaired;
    this.network = network;
    this.reports = reports;
    this.notes = notes;
    polled = new PolledPorts(reports);
    List<Attachment> ends = circuits.stream().flatMap(each -> each.ends().stream()).toList();
    ends.forEach(end -> linksOnPort.merge(List.of(end.router(), end.ifIndex()), 1, Integer::sum));
    hasAreas =
        network.hasAreas()
            || ends.stream().map(Attachment::area).distinct().count() > 1
            || (igp == Igp.OSPF && network.cables().isEmpty());
    CircuitMatching matching =
        new CircuitMatching(
            planned, circuits, (mine, circuit, found) -> polled.compare(mine.end(), found));
    matching.matches().forEach(this::addPlanned);
    for (Circuit circuit : matching.unplanned()) {
      if (circuit.ends().size() > 2) {
        String segment = segmentNames.apply(Objects.requireNonNull(circuit.lan()));
        segments.add(segment);
        circuit.ends().forEach(end -> addPort(segment, end, null));
      } else if (!isOverSegment(circuit, matching.matches())) {
        addCable(circuit.ends().get(0), circuit.ends().get(1), null);
      }
    }
  }

  private void addPlanned(CircuitMatch match) {
    Circuit found = match.found();
    String segment = match.planned().segment();
    if (found == null) {
      return;
    }
    if (segment == null) {
      addCable(
          Objects.requireNonNull(match.ends().get(0)),
          Objects.requireNonNull(match.ends().get(1)),
          match.planned().ends().get(0));
      return;
    }
    segments.add(segment);
    List<@Nullable Attachment> paired = new ArrayList<>(match.ends());
    for (Attachment end : found.ends()) {
      int at = paired.indexOf(end);
      addPort(segment, end, at < 0 ? null : match.planned().ends().get(at));
      if (at >= 0) {
        paired.set(at, null);
      }
    }
  }

  /** Point-to-multipoint shows a LAN as links between its routers, which the config has joined. */
  private boolean isOverSegment(Circuit circuit, List<CircuitMatch> matches) {
    for (CircuitMatch match : matches) {
      String segment = match.planned().segment();
      if (segment == null || !match.planned().routers().containsAll(circuit.routers())) {
        continue;
      }
      for (PlannedEnd port : match.planned().ends()) {
        if (circuit.ends().stream().anyMatch(end -> isSame(port.end(), end))) {
          segments.add(segment);
          circuit.ends().forEach(end -> addPortOnce(match.planned(), segment, end));
          return true;
        }
      }
    }
    return false;
  }

  private boolean isSame(Cable.End planned, Attachment end) {
    return planned.router().equals(end.router())
        && Clue.comparing(planned.address(), end.address()).or(polled.compare(planned, end))
            == Clue.SAME;
  }

  private void addPortOnce(PlannedCircuit planned, String segment, Attachment end) {
    planned.ends().stream()
        .filter(port -> port.router().equals(end.router()))
        .filter(port -> cables.stream().noneMatch(each -> each.position() == port.position()))
        .limit(1)
        .forEach(port -> addPort(segment, end, port));
  }

  private void addCable(Attachment near, Attachment far, @Nullable PlannedEnd planned) {
    Cable mine = planned == null ? null : planned.outward();
    add(
        end(near, far.router(), mine == null ? null : mine.from()),
        end(far, near.router(), mine == null ? null : mine.to()),
        capacityBps(near, far),
        near.area().equals(RoutingArea.BOTH_LEVELS) ? far.area() : near.area(),
        planned);
  }

  private void addPort(String segment, Attachment port, @Nullable PlannedEnd planned) {
    add(
        end(port, segment, planned == null ? null : planned.end()),
        new Cable.End(segment, null, 0, Double.NaN, null),
        capacityBps(port, port),
        port.area(),
        planned);
  }

  private void add(
      Cable.End from, Cable.End to, double bps, RoutingArea area, @Nullable PlannedEnd planned) {
    Cable cable = new Cable(from, to, "", bps, bps, area, List.of());
    if (planned == null) {
      cables.add(new FoundCable(cable, -1, igp, hasAreas, bps == 0));
      return;
    }
    Cable mine = network.cables().get(planned.position());
    // A printout may lack one of the two levels.
    boolean isCovered = igp == Igp.ISIS && mine.area().equals(RoutingArea.BOTH_LEVELS);
    cables.add(
        new FoundCable(
            mine.from().router().equals(from.router()) ? cable : cable.reversed(),
            planned.position(),
            igp,
            hasAreas && !isCovered,
            bps == 0));
  }

  /** The config's way to name the same port, such as by a bundle's members, stays. */
  private Cable.End end(Attachment end, String towards, Cable.@Nullable End planned) {
    if (planned != null && polled.compare(planned, end) == Clue.SAME) {
      return new Cable.End(
          end.router(), planned.ports(), end.metric(), Double.NaN, end.address(), null);
    }
    RouterReport report = reports.get(end.router());
    String port = report == null ? null : report.interfaces().name(end.ifIndex());
    String reason = report == null ? null : whyUnmeasured(report.interfaces(), end);
    if (reason != null && (planned == null || planned.ports().isEmpty())) {
      notes.add(
          "The end of %s towards %s is not measured, since %s."
              .formatted(end.router(), towards, reason));
      if (port == null) {
        unlocated.add(end.router());
      }
    }
    return new Cable.End(
        end.router(), reason == null ? port : null, end.metric(), Double.NaN, end.address());
  }

  private @Nullable String whyUnmeasured(Interfaces interfaces, Attachment end) {
    String port = interfaces.name(end.ifIndex());
    if (port == null) {
      return end.address() == null
          ? "nothing shows on which interface it is"
          : "the router does not say which interface has " + end.address();
    }
    int links = linksOnPort.getOrDefault(List.of(end.router(), end.ifIndex()), 0);
    if (links > 1) {
      return "%s carries %d links, and counts them together".formatted(Spelling.quote(port), links);
    }
    if (unpaired.contains(end)) {
      return "nothing shows which ports of the parallel cables face each other";
    }
    String reason = interfaces.whyUnmeasured(end.ifIndex());
    return reason == null ? null : "its interface is " + Spelling.quote(port) + " and " + reason;
  }

  /** The slower end's speed; else what traffic engineering announces; else 0. */
  private double capacityBps(Attachment near, Attachment far) {
    double polledBps = least(Stream.of(near, far).map(this::speedBps));
    return polledBps > 0 ? polledBps : least(Stream.of(near, far).map(Attachment::bandwidthBps));
  }

  private static double least(Stream<Double> speedsBps) {
    return speedsBps.filter(bps -> bps >= 1).min(Double::compare).orElse(0.0);
  }

  private double speedBps(Attachment end) {
    RouterReport report = reports.get(end.router());
    return report == null || whyUnmeasured(report.interfaces(), end) != null
        ? 0
        : report.interfaces().speedBps(end.ifIndex());
  }
}
