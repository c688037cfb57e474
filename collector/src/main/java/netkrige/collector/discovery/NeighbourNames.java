package netkrige.collector.discovery;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import netkrige.config.Cable;
import netkrige.config.NetworkConfig;
import org.jspecify.annotations.Nullable;

/**
 * Renames neighbours so that one name is one device. Many keep a default name such as "switch", and
 * only their chassis IDs tell them apart. Those get the end of that ID added to their name.
 */
final class NeighbourNames {
  private static final int SUFFIX_DIGITS = 6;

  private final NetworkConfig network;
  private final Map<String, RouterReport> reports;
  private final RouterNames names;
  private final Map<String, List<String>> polledByChassis = new HashMap<>();
  private final Map<String, Set<String>> chassisByName = new HashMap<>();
  private final Map<String, String> configuredByChassis = new HashMap<>();

  /** The same reports, by the names of their routers. */
  static Map<String, RouterReport> distinct(
      NetworkConfig network, Map<String, RouterReport> reports) {
    NeighbourNames devices = new NeighbourNames(network, reports);
    Map<String, RouterReport> renamed = new LinkedHashMap<>();
    reports.forEach(
        (router, report) ->
            renamed.put(
                router,
                report.with(
                    report.neighbours().stream()
                        .map(each -> each.named(devices.name(report, each)))
                        .toList())));
    return renamed;
  }

  private NeighbourNames(NetworkConfig network, Map<String, RouterReport> reports) {
    this.network = network;
    this.reports = reports;
    names = new RouterNames(network);
    reports.forEach(
        (router, report) -> {
          names.alias(report.systemName(), names.of(router));
          Set<String> own = new TreeSet<>(report.interfaces().macs());
          own.add(report.tables().chassis());
          own.forEach(
              id -> polledByChassis.computeIfAbsent(id, unused -> new ArrayList<>()).add(router));
        });
    polledByChassis.remove("");
    reports.forEach(
        (router, report) -> {
          for (Neighbour each : report.neighbours()) {
            String chassis = chassis(report, each);
            if (!chassis.isEmpty() && polled(each) == null) {
              chassisByName.computeIfAbsent(key(each), unused -> new TreeSet<>()).add(chassis);
              String configured = configuredFarEnd(router, report, each);
              if (configured != null) {
                configuredByChassis.putIfAbsent(chassis, configured);
              }
            }
          }
        });
  }

  private String name(RouterReport report, Neighbour neighbour) {
    String polled = polled(neighbour);
    if (polled != null) {
      return polled;
    }
    String chassis = chassis(report, neighbour);
    Set<String> alike = chassisByName.getOrDefault(key(neighbour), Set.of());
    RouterReport namesake = reports.get(names.known(neighbour.name()));
    // The agent of a polled namesake would have shown this chassis ID if it were its own.
    boolean isShared =
        alike.size() > 1 || (namesake != null && !namesake.tables().chassis().isEmpty());
    if (chassis.isEmpty() || !isShared) {
      return neighbour.name();
    }
    String end = chassis.substring(Math.max(0, chassis.length() - SUFFIX_DIGITS));
    boolean isEndUnique = alike.stream().filter(each -> each.endsWith(end)).count() == 1;
    String host = neighbour.name().substring(0, hostLength(neighbour.name()));
    return configuredByChassis.getOrDefault(chassis, host + "-" + (isEndUnique ? end : chassis));
  }

  private static int hostLength(String name) {
    return Math.min(name.length(), Neighbour.host(name).length());
  }

  private String key(Neighbour neighbour) {
    return Objects.requireNonNullElse(names.known(neighbour.name()), neighbour.name())
        .toLowerCase(Locale.ROOT);
  }

  /** The polled router that has the neighbour's chassis ID, or its name and its address. */
  private @Nullable String polled(Neighbour neighbour) {
    List<String> owners = polledByChassis.getOrDefault(neighbour.chassis(), List.of());
    String namesake = names.known(neighbour.name());
    // Virtual routers in one chassis have one ID.
    if (!owners.isEmpty()) {
      return owners.size() == 1 && !isOtherName(owners.get(0), neighbour)
          ? owners.get(0)
          : owners.stream().filter(owner -> owner.equals(namesake)).findFirst().orElse(null);
    }
    RouterReport report = reports.get(namesake);
    boolean hasAddress =
        report != null
            && neighbour.addresses().stream()
                .anyMatch(address -> report.interfaces().addresses().ifIndex(address) != 0);
    return hasAddress && !report(namesake).neighbours().contains(neighbour) ? namesake : null;
  }

  private boolean isOtherName(String polled, Neighbour neighbour) {
    String own = report(polled).systemName();
    return !own.isEmpty()
        && !neighbour.name().equals(neighbour.chassis())
        && !Neighbour.host(own).equals(Neighbour.host(neighbour.name()))
        && names.known(neighbour.name()) != null
        && !polled.equals(names.known(neighbour.name()));
  }

  private RouterReport report(@Nullable String router) {
    return Objects.requireNonNull(reports.get(router));
  }

  /** Namesakes on the members of one bundle are one device, such as a stack. */
  private static String chassis(RouterReport report, Neighbour neighbour) {
    long bundle = report.interfaces().bundleOf(neighbour.localIndex());
    return bundle == neighbour.localIndex()
        ? neighbour.chassis()
        : report.neighboursAt(bundle).stream()
            .filter(each -> each.name().equals(neighbour.name()))
            .map(Neighbour::chassis)
            .sorted()
            .findFirst()
            .orElse(neighbour.chassis());
  }

  private @Nullable String configuredFarEnd(
      String router, RouterReport report, Neighbour neighbour) {
    long index = report.interfaces().bundleOf(neighbour.localIndex());
    for (Cable cable : network.cables()) {
      for (Cable facing : List.of(cable, cable.reversed())) {
        String port = facing.from().port();
        if (facing.from().router().equals(router)
            && port != null
            && index != 0
            && report.interfaces().find(port) == index) {
          return facing.to().router();
        }
      }
    }
    return null;
  }
}
