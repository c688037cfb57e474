package netkrige.datasource.query;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import netkrige.datasource.source.LinkState;
import netkrige.datasource.source.NetworkSource;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.datasource.source.NetworkSource.RouterSummary;
import netkrige.datasource.source.PortState;
import netkrige.network.Event;
import netkrige.network.PortStatus;
import netkrige.network.Units;
import org.jspecify.annotations.Nullable;

/** All that is wrong now, in one table. Findings are in it as the check that they fail. */
final class Trouble {
  /** Down, overloaded, at risk, the others by load, and last those of which little is known. */
  static final Comparator<LinkStatus> RANKING =
      Comparator.comparing((LinkStatus link) -> link.state() == LinkState.UNKNOWN)
          .thenComparing(LinkStatus::state)
          .thenComparingDouble(link -> link.state() == LinkState.UNKNOWN ? 0 : -link.utilization());

  private static final Set<LinkState> TROUBLED =
      Set.of(LinkState.DOWN, LinkState.OVERLOADED, LinkState.AT_RISK);

  private static final int MAX_PORTS = 200;

  private record Problem(
      String type, @Nullable String link, String detail, @Nullable Instant since) {}

  private Trouble() {}

  static Frame table(NetworkSource source) {
    // A failing part comes first, since the rows below it may then be old.
    List<Problem> problems = new ArrayList<>();
    source.health().stream()
        .filter(check -> !check.isOk())
        .map(check -> new Problem("failing", null, check.component() + ": " + check.detail(), null))
        .forEach(problems::add);
    problems.addAll(ofLinks(source));
    problems.addAll(ofRouters(source));
    problems.addAll(ofPorts(source));
    if (problems.isEmpty()) {
      // Grafana shows an empty table as it does a failed query.
      problems.add(new Problem("none", null, "nothing is known to be wrong", null));
    }
    return new TableFrame<>("trouble", problems)
        .text("problem", Problem::type)
        .text("link", Problem::link)
        .text("detail", Problem::detail)
        .time("since", Problem::since)
        .frame();
  }

  /** The silent ones, then those that answer with a fault, such as a port that they lack. */
  private static List<Problem> ofRouters(NetworkSource source) {
    List<Problem> silent = new ArrayList<>();
    List<Problem> faulty = new ArrayList<>();
    for (RouterSummary router : source.routers()) {
      String detail =
          router.name() + ": " + Objects.requireNonNullElse(router.problem(), "no answer");
      if (router.state().equals("down")) {
        silent.add(new Problem("silent", null, detail, router.lastAnswer()));
      } else if (router.state().equals("up") && router.problem() != null) {
        faulty.add(new Problem("warning", null, detail, null));
      }
    }
    silent.addAll(faulty);
    return silent;
  }

  /** Leaves out those whose link already shows that they are down or full. */
  private static List<Problem> ofPorts(NetworkSource source) {
    Set<String> shown =
        source.links().stream()
            .filter(link -> link.isDown() || link.state() == LinkState.OVERLOADED)
            .map(LinkStatus::name)
            .collect(Collectors.toCollection(HashSet::new));
    FirstRows<PortStatus> worst = new FirstRows<>(MAX_PORTS, PortOrder.named("state"));
    source
        .ports()
        .filter(port -> PortState.of(port).isTrouble())
        .filter(
            port ->
                PortState.of(port) == PortState.ERRORS
                    || !(shown.contains(port.link()) || shown.contains(port.reverseLink())))
        .forEachOrdered(worst::offer);
    List<Problem> problems = new ArrayList<>();
    for (PortStatus port : worst.rows()) {
      problems.add(new Problem(PortState.of(port).label(), port.link(), describe(port), null));
    }
    if (worst.offered() > MAX_PORTS) {
      String detail = (worst.offered() - MAX_PORTS) + " more ports are in trouble";
      problems.add(new Problem("warning", null, detail, null));
    }
    return problems;
  }

  private static String describe(PortStatus port) {
    String figure =
        switch (PortState.of(port)) {
          case OVERLOADED -> ": " + shareOf(port.utilization(), port.speedBps());
          case ERRORS -> String.format(Locale.ROOT, ": %.3g errors/s", port.errorsPs());
          default -> "";
        };
    String description = port.description() == null ? "" : " (" + port.description() + ")";
    return "port " + port.router() + " " + port.name() + description + figure;
  }

  private static String shareOf(double share, double capacityBps) {
    return String.format(Locale.ROOT, "%.0f%% of %s", 100 * share, Units.formatBps(capacityBps));
  }

  /** A link that is down takes the start of its event, which then needs no row. */
  private static List<Problem> ofLinks(NetworkSource source) {
    List<Event> events = new ArrayList<>(source.openEvents());
    List<Problem> problems = new ArrayList<>();
    for (LinkStatus link :
        source.links().stream()
            .filter(link -> TROUBLED.contains(link.state()))
            .sorted(RANKING)
            .toList()) {
      problems.add(
          new Problem(link.state().label(), link.name(), describe(link), takeStart(link, events)));
    }
    for (Event event : events) {
      problems.add(
          new Problem(event.type().label(), event.link(), Tables.describe(event), event.start()));
    }
    return problems;
  }

  private static @Nullable Instant takeStart(LinkStatus link, List<Event> events) {
    for (int i = 0; link.isDown() && i < events.size(); i++) {
      if (events.get(i).type() == Event.Type.LINK_DOWN
          && events.get(i).link().equals(link.name())) {
        return events.remove(i).start();
      }
    }
    return null;
  }

  private static String describe(LinkStatus link) {
    if (link.isDown()) {
      return "carries nothing";
    }
    return link.isMeasured()
        ? shareOf(link.utilization(), link.capacityBps())
        : String.format(
            Locale.ROOT,
            "estimated at %.0f%% to %.0f%% of %s",
            100 * link.lower() / link.capacityBps(),
            100 * link.upper() / link.capacityBps(),
            Units.formatBps(link.capacityBps()));
  }
}
