package netkrige.config.yaml;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import netkrige.config.Cable;
import netkrige.config.Router;
import netkrige.config.text.Spelling;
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

  private record Declared(Cable cable, Value value) {}

  private final Map<String, Router> routers;
  private final Duration interval;
  private final Map<List<String>, Value> usedPorts = new HashMap<>();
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
    String name = section.get("name").parse(NameRules::composed).orElse("");
    if (!name.isEmpty()) {
      NameRules.check(name, section.get("name"));
    }
    Value capacity = section.get("capacity").required();
    double capacityBps =
        capacity.parse(CableReader::parseCapacity).orElse(Double.POSITIVE_INFINITY);
    long metric =
        section.get("metric").wholeNumber(1, MAX_METRIC).orElse(Cable.defaultMetric(capacityBps));
    long reverseMetric = section.get("reverse_metric").wholeNumber(1, MAX_METRIC).orElse(metric);
    Cable.End near =
        new Cable.End(
            from.orElse(""),
            port(from, section.get("from_interface")),
            metric,
            typicalBps(section.get("typical"), capacityBps),
            RouterReader.dottedQuad(section.get("from_address")),
            rrd(from, section.get("from_rrd"), section.get("from_interface")));
    Cable.End far =
        new Cable.End(
            to.orElse(""),
            port(to, section.get("to_interface")),
            reverseMetric,
            typicalBps(section.get("reverse_typical"), capacityBps),
            RouterReader.dottedQuad(section.get("to_address")),
            rrd(to, section.get("to_rrd"), section.get("to_interface")));
    if (from.isEmpty() || to.isEmpty()) {
      return Optional.empty();
    }
    if (from.equals(to)) {
      value.problem("from and to are the same router");
      return Optional.empty();
    }
    Cable cable = new Cable(near, far, name, capacityBps);
    checkParallel(cable, value);
    return Optional.of(cable);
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
      claim(router, String.valueOf(path.getFileName()), value);
    } else if (requireNonNull(routers.get(router.get())).isRead()) {
      return null;
    }
    return new Cable.RrdFile(path, interval.compareTo(LEAST_RRD_STEP) < 0);
  }

  private @Nullable String port(Optional<String> router, Value value) {
    String port = value.text().orElse(null);
    claim(router, port, value);
    return port;
  }

  private void claim(Optional<String> router, @Nullable String port, Value value) {
    if (port != null && router.isPresent()) {
      Value first = usedPorts.putIfAbsent(List.of(router.get(), port), value);
      String described = "port " + Spelling.quote(port) + " of " + router.get();
      if (first != null) {
        value.problem(described + " is already used at " + first.place());
      }
      if (requireNonNull(routers.get(router.get())).edge().stream()
          .anyMatch(pattern -> pattern.matches(port))) {
        value.problem(
            described + " also matches its edge, which must hold only customer and peering ports");
      }
    }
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
