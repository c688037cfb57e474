package netkrige.config.yaml;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import netkrige.config.Cable;
import netkrige.config.PortPattern;
import netkrige.config.Router;
import netkrige.config.text.Spelling;
import netkrige.network.NodeKind;
import netkrige.network.RoutingArea;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/** Reads {@code links}, and checks the cables against each other and against the routers. */
final class CableReader {
  /** Below this, a plain number was far more likely meant as Mbit/s or Gbit/s. */
  private static final double MIN_PLAIN_CAPACITY_BPS = 1e6;

  private static final double MIN_PLAIN_TYPICAL_BPS = 1e3;

  /** A rate that was meant as Mbit/s is at most a millionth of the capacity. */
  private static final double MIN_PLAIN_TYPICAL_SHARE = 1e-5;

  private static final long MAX_METRIC = 0xFFFF_FFFFL;

  /** LibreNMS, Cacti and MRTG are started by cron. */
  private static final Duration LEAST_RRD_STEP = Duration.ofMinutes(1);

  private static final List<String> PORT_WORDS =
      List.of("interface", "interfaces", "iface", "if", "ifname", "ifName", "port", "ports");

  private record Declared(Cable cable, Value value) {}

  private final Map<String, Router> routers;
  private final Duration interval;
  private final Map<String, Map<PortPattern, Value>> usedPorts = new HashMap<>();
  private final Map<Set<String>, List<Declared>> byEnds = new HashMap<>();

  CableReader(Map<String, Router> routers, Duration interval) {
    this.interval = interval;
    this.routers = routers;
  }

  List<Cable> read(List<Value> items) {
    return items.stream().flatMap(item -> cable(item).stream()).toList();
  }

  private Optional<Cable> cable(Value value) {
    Section section = value.section();
    Optional<String> from = section.get("from").required().reference(routers.keySet(), "router");
    Optional<String> to = section.get("to").required().reference(routers.keySet(), "router");
    adviseOnEnds(section, from, to);
    String name = section.get("name").parse(NameRules::composed).orElse("");
    if (!name.isEmpty()) {
      NameRules.check(name, section.get("name"));
    }
    Value capacity = section.get("capacity").required();
    double capacityBps =
        capacity.parse(CableReader::parseCapacity).orElse(Double.POSITIVE_INFINITY);
    double reverseCapacityBps =
        section.get("reverse_capacity").parse(CableReader::parseCapacity).orElse(capacityBps);
    Optional<Long> given = metric(from, section.get("metric"));
    Optional<Long> reverse = metric(to, section.get("reverse_metric"));
    // A line whose two directions differ in speed still has one metric, unless it is told another.
    long metric = given.orElse(Cable.defaultMetric(capacityBps));
    Cable.End near =
        end(section, "from", from, metric, typicalBps(section.get("typical"), capacityBps));
    Cable.End far =
        end(
            section,
            "to",
            to,
            reverse.orElse(metric),
            typicalBps(section.get("reverse_typical"), reverseCapacityBps));
    RoutingArea area = Areas.ofLink(section).orElse(RoutingArea.BACKBONE);
    List<String> risks =
        section.get("risks").items().stream().flatMap(item -> risk(item).stream()).toList();
    if (from.isEmpty() || to.isEmpty()) {
      return Optional.empty();
    }
    if (from.equals(to)) {
      value.problem("from and to are the same router");
      return Optional.empty();
    }
    if (is(NodeKind.SEGMENT, from) && is(NodeKind.SEGMENT, to)) {
      value.problem("joins two segments; switches with a cable between them are one segment");
    } else if (is(NodeKind.UPSTREAM, from) && is(NodeKind.UPSTREAM, to)) {
      value.problem("joins two upstreams, which carry nothing to each other");
    }
    Cable cable = new Cable(near, far, name, capacityBps, reverseCapacityBps, area, risks);
    checkParallel(cable, value);
    return Optional.of(cable);
  }

  /** For a key that belongs to one end of a cable, but was written without its side. */
  private void adviseOnEnds(Section section, Optional<String> from, Optional<String> to) {
    boolean isFromRead = from.map(routers::get).filter(Router::isRead).isPresent();
    boolean isToRead = to.map(routers::get).filter(Router::isRead).isPresent();
    String advice =
        isFromRead == isToRead
            ? eitherEnd("interface", from, to)
            : "did you mean '%s_interface'? %s is the end that is read"
                .formatted(isFromRead ? "from" : "to", (isFromRead ? from : to).orElseThrow());
    PORT_WORDS.forEach(word -> section.advise(word, advice));
    section.advise("address", eitherEnd("address", from, to));
    section.advise("rrd", eitherEnd("rrd", from, to));
  }

  private static String eitherEnd(String key, Optional<String> from, Optional<String> to) {
    return "write 'from_%1$s' for %2$s, or 'to_%1$s' for %3$s"
        .formatted(key, from.orElse("the first router"), to.orElse("the second"));
  }

  private boolean is(NodeKind kind, Optional<String> router) {
    return router.map(routers::get).filter(each -> each.kind() == kind).isPresent();
  }

  /** Routers print 0 for the way out of a segment, where routing takes no metric anyway. */
  private Optional<Long> metric(Optional<String> router, Value value) {
    return value
        .wholeNumber(is(NodeKind.SEGMENT, router) ? 0 : 1, MAX_METRIC)
        .filter(metric -> metric > 0);
  }

  private Cable.End end(
      Section section, String side, Optional<String> router, long metric, double typicalBps) {
    Value ports = section.get(side + "_interface");
    return new Cable.End(
        router.orElse(""),
        ports(router, ports),
        metric,
        typicalBps,
        RouterReader.dottedQuad(section.get(side + "_address")),
        rrd(router, section.get(side + "_rrd"), ports));
  }

  /** {@code what-if --fail} takes routers, links and risks alike, so their names must differ. */
  private Optional<String> risk(Value value) {
    Optional<String> name = value.parse(NameRules::composed);
    name.ifPresent(text -> NameRules.check(text, value));
    if (name.filter(routers::containsKey).isPresent()) {
      value.problem("a router has this name; give the risk another");
    }
    return name;
  }

  private static double parseCapacity(String text) {
    double bps = Units.parseBps(text);
    if (bps < MIN_PLAIN_CAPACITY_BPS && isPlainNumber(text)) {
      throw new IllegalArgumentException(
          "the unit is missing; write %sM or %sG, or %sbps if that is meant"
              .formatted(text, text, text));
    }
    if (bps < 1) {
      throw new IllegalArgumentException("expected a capacity above zero");
    }
    return bps;
  }

  private static boolean isPlainNumber(String text) {
    return Character.isDigit(text.charAt(text.length() - 1));
  }

  private static double typicalBps(Value value, double capacityBps) {
    return value.parse(text -> parseTypical(text, value, capacityBps)).orElse(Double.NaN);
  }

  private static double parseTypical(String text, Value value, double capacityBps) {
    double bps = Units.parseBps(text);
    // An idle link's rate is truly this small, so it cannot be refused as a capacity is.
    double leastBps = Math.max(MIN_PLAIN_TYPICAL_BPS, MIN_PLAIN_TYPICAL_SHARE * capacityBps);
    if (bps > 0 && bps < leastBps && isPlainNumber(text)) {
      value.warning("read as " + text + " bit/s; is a unit missing?");
    }
    if (bps > capacityBps) {
      value.warning("more than the link's capacity");
    }
    return bps;
  }

  /** None if the port is read through its router, which is the fresher way. */
  private Cable.@Nullable RrdFile rrd(Optional<String> router, Value value, Value port) {
    Path path = value.path().orElse(null);
    if (path == null || router.isEmpty()) {
      return null;
    }
    if (!port.isPresent()) {
      claim(router.get(), new PortPattern(String.valueOf(path.getFileName())), value);
    } else if (requireNonNull(routers.get(router.get())).isRead()) {
      return null;
    } else if (port.items().size() > 1) {
      value.problem("a file holds one port; name the bundle's own interface, or none");
    }
    return new Cable.RrdFile(path, interval.compareTo(LEAST_RRD_STEP) < 0);
  }

  private List<PortPattern> ports(Optional<String> router, Value value) {
    if (value.isPresent() && value.items().isEmpty()) {
      value.problem("the value is empty");
    }
    List<PortPattern> ports = new ArrayList<>();
    for (Value item : value.items()) {
      item.parse(PortPattern::new)
          .ifPresent(
              port -> {
                router.ifPresent(name -> claim(name, port, item));
                ports.add(port);
              });
    }
    return List.copyOf(ports);
  }

  private void claim(String router, PortPattern port, Value value) {
    Map<PortPattern, Value> used =
        usedPorts.computeIfAbsent(router, unused -> new LinkedHashMap<>());
    String described = "port " + Spelling.quote(port.text()) + " of " + router;
    Value first = used.putIfAbsent(port, value);
    if (first != null) {
      value.problem(described + " is already used at " + first.place());
    }
    used.forEach(
        (other, place) -> {
          if (!other.equals(port) && overlap(port, other)) {
            value.warning(described + " is also counted by the link at " + place.place());
          }
        });
    List<PortPattern> edge = requireNonNull(routers.get(router)).edge();
    String onEdge = " also matches its edge, which must hold only customer and peering ports";
    if (edge.stream().anyMatch(pattern -> pattern.matches(port.text()))) {
      value.problem(described + onEdge);
    } else if (edge.stream().anyMatch(pattern -> overlap(port, pattern))) {
      value.warning(described + onEdge);
    }
  }

  private static boolean overlap(PortPattern one, PortPattern other) {
    return one.matches(other.text()) || other.matches(one.text());
  }

  private void checkParallel(Cable cable, Value value) {
    List<Declared> parallel = byEnds.computeIfAbsent(cable.routers(), unused -> new ArrayList<>());
    for (Declared other : parallel) {
      String name = other.cable().name();
      if (cable.name().isEmpty() || name.isEmpty() || cable.name().equals(name)) {
        value.problem(
            "joins the same routers as "
                + other.value().place()
                + "; one entry covers both directions, and parallel cables each need a name of their own");
        break;
      }
    }
    parallel.add(new Declared(cable, value));
  }
}
