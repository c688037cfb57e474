package netkrige.datasource.query;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import netkrige.datasource.source.LinkState;
import netkrige.datasource.source.NetworkSource;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.network.Event;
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
    source.routers().stream()
        .filter(router -> router.state().equals("down"))
        .map(
            router ->
                new Problem(
                    "silent",
                    null,
                    router.name()
                        + ": "
                        + Objects.requireNonNullElse(router.problem(), "no answer"),
                    router.lastAnswer()))
        .forEach(problems::add);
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
    String capacity = Units.formatBps(link.capacityBps());
    return link.isMeasured()
        ? String.format(Locale.ROOT, "%.0f%% of %s", 100 * link.utilization(), capacity)
        : String.format(
            Locale.ROOT,
            "estimated at %.0f%% to %.0f%% of %s",
            100 * link.lower() / link.capacityBps(),
            100 * link.upper() / link.capacityBps(),
            capacity);
  }
}
